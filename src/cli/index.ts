#!/usr/bin/env node
import { loadProgram } from '../runtime/program.js';
import type * as Parts from './parts.js';

const words = process.argv.slice(2);
const use = words[0] === 'build' && !words.includes('--help') && !words.includes('-h') ? 'build' : 'other';
// Node 20 has no middle compiler, and its top one would keep a core busy for longer than a small build lasts. So that one
// inlines nothing, and waits twice as long. This comes before the program loads, as compiled code is kept by its flags.
if (use === 'build' && process.version.startsWith('v20.')) {
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-turbo-inlining --interrupt-budget=150000');
}
void loadProgram<typeof Parts>(use)
  .command()
  .then(({ main }) => main(words));
