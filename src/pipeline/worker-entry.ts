import { loadProgram } from '../runtime/program.js';
import type * as Tasks from './worker.js';

export const { read, convert, write, build, warmUp } = await loadProgram<{ worker: () => Promise<typeof Tasks> }>(
  'build',
).worker();
