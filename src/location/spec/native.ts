import { NATIVE_NAME, type PathSpec } from './path-spec.js';
import { unix } from './unix.js';
import { win32 } from './win32.js';

/** The spec of the machine this runs on. */
export const native: PathSpec = NATIVE_NAME === 'win32' ? win32 : unix;
