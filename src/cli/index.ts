#!/usr/bin/env node
import { loadProgram } from '../runtime/program.js';
import type * as Parts from './parts.js';

const words = process.argv.slice(2);
const use = words[0] === 'build' && !words.includes('--help') && !words.includes('-h') ? 'build' : 'other';
void loadProgram<typeof Parts>(use)
  .command()
  .then(({ main }) => main(words));
