#!/usr/bin/env node
import module from 'node:module';

// Node 22 and later. The cache serves only what is loaded after this line, hence the dynamic import.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();
void import('./main.js').then(({ main }) => main(process.argv.slice(2)));
