#!/usr/bin/env node
import { loadProgram } from '../runtime/program.js';
import type * as Parts from './parts.js';

const words = process.argv.slice(2);
const use = words[0] === 'build' && !words.includes('--help') && !words.includes('-h') ? 'build' : 'other';
// Node 20 has no middle compiler, and inlining keeps its top one busy for longer than a small build lasts. The flag is
// set before the program loads, as compiled code is kept for one set of flags.
if (use === 'build' && process.version.startsWith('v20.')) {
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-turbo-inlining');
}
void loadProgram<typeof Parts>(use)
  .command()
  .then(({ main }) => main(words));
