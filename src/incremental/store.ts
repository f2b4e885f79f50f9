import fs from 'fs-extra';
import { type Diagnostic, note } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { digest } from '../digest.js';
import { RELEASE } from '../installation.js';

const FORMAT = 'pubmap-store 1';

// What is stored follows from Pubmap's code, so other code starts afresh.
const heading = (payload: Buffer) => `${FORMAT} ${RELEASE.version} ${RELEASE.digest} ${digest(payload)}\n`;

/** One line that names the format, the release and a checksum; then JSON. */
export function encodeStore(content: unknown): Buffer {
  const payload = Buffer.from(JSON.stringify(content));
  return Buffer.concat([Buffer.from(heading(payload)), payload]);
}

/** A store that cannot be used is never an error, since everything in it can be made again. */
export function readStore(file: string, diagnostics: Diagnostic[]): unknown {
  let problem = 'is damaged';
  try {
    const bytes = fs.readFileSync(file);
    const start = bytes.indexOf('\n') + 1;
    const written = bytes.toString('latin1', 0, Math.min(start, 200));
    const payload = bytes.subarray(start);
    if (written === heading(payload)) return JSON.parse(payload.toString());
    const isOurs = written.startsWith(`${FORMAT} ${RELEASE.version} ${RELEASE.digest} `);
    if (written.startsWith('pubmap-store ') && !isOurs) problem = 'is from another version of Pubmap';
  } catch (thrown) {
    if (systemCode(thrown) === 'ENOENT') return undefined;
    problem = 'cannot be read';
  }
  diagnostics.push(note('cache', `the cache ${problem}, so everything was built again`));
  return undefined;
}
