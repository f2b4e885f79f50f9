import { crc32 } from 'node:zlib';
import fs from 'fs-extra';
import { type Diagnostic, note } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { RELEASE } from '../runtime/installation.js';
import { librariesDigest } from '../runtime/versions.js';
import { unicodeEscape } from '../text/escape.js';

// What is stored follows from Pubmap's code and from its libraries, so a change to either starts afresh.
const OUR_RELEASE = `pubmap-store 1 ${RELEASE.version} ${RELEASE.digest} `;
export const ourKey = () => `${OUR_RELEASE}${librariesDigest()} `;

/**
 * A store is a row of frames: the whole state, then what each later build changed. A frame is a line that names the
 * format, the release, its libraries and a checksum, and a line of JSON. It is in Latin-1, the quickest to decode.
 */
export function encodeFrame(content: object): Buffer[] {
  const payload = Array.from(jsonPieces(content), (piece) =>
    Buffer.from(piece.replace(/[\u0100-\uffff]/g, unicodeEscape), 'latin1'),
  );
  const checksum = payload.reduce((sum, piece) => crc32(piece, sum), 0);
  return [Buffer.from(`${ourKey()}${checksum}\n`), ...payload, Buffer.from('\n')];
}

const ITEMS_IN_PIECE = 2000;

/** An object's JSON, with its long lists in pieces. A large site's is 100 MB, and each step would copy the whole. */
function* jsonPieces(content: object): Iterable<string> {
  for (const [index, [key, value]] of Object.entries(content).entries()) {
    yield `${index === 0 ? '{' : ','}${JSON.stringify(key)}:`;
    if (!Array.isArray(value) || value.length <= ITEMS_IN_PIECE) {
      yield JSON.stringify(value);
      continue;
    }
    for (let at = 0; at < value.length; at += ITEMS_IN_PIECE) {
      yield (at === 0 ? '[' : ',') + JSON.stringify(value.slice(at, at + ITEMS_IN_PIECE)).slice(1, -1);
    }
    yield ']';
  }
  yield '}';
}

/** A store that cannot be used is never an error, since everything in it can be made again. */
export function readFrames(file: string, diagnostics: Diagnostic[]): { content: unknown; size: number }[] {
  let problem = 'is damaged';
  try {
    const bytes = fs.readFileSync(file);
    const frames = decode(bytes);
    if (frames) return frames;
    const heading = bytes.toString('latin1', 0, ourKey().length);
    if (heading.startsWith('pubmap-store ') && heading !== ourKey()) {
      problem = `is from another version of ${heading.startsWith(OUR_RELEASE) ? 'a library that Pubmap uses' : 'Pubmap'}`;
    }
  } catch (thrown) {
    if (systemCode(thrown) === 'ENOENT') return [];
    problem = 'cannot be read';
  }
  diagnostics.push(note('cache', `the cache ${problem}, so everything was built again`));
  return [];
}

function decode(bytes: Buffer): ReturnType<typeof readFrames> | undefined {
  const frames: ReturnType<typeof readFrames> = [];
  for (let at = 0; at < bytes.length || frames.length === 0;) {
    const start = bytes.indexOf('\n', at) + 1;
    const end = bytes.indexOf('\n', start);
    const payload = bytes.subarray(start, end);
    if (start === 0 || end === -1 || bytes.toString('latin1', at, start) !== `${ourKey()}${crc32(payload)}\n`) {
      return undefined;
    }
    frames.push({ content: JSON.parse(payload.toString('latin1')), size: end + 1 - at });
    at = end + 1;
  }
  return frames;
}
