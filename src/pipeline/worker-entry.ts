import { loadProgram } from '../runtime/program.js';

void loadProgram<{ worker: () => Promise<unknown> }>('build').worker();
