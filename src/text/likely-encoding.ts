import { lazy } from '../runtime/libraries.js';
import { orNothing } from '../runtime/or-nothing.js';

const chardet = lazy<typeof import('chardet')>(() => require('chardet'));

/** Fewer bytes than this outside ASCII fit too many encodings. */
const FEWEST_BYTES = 6;
const MOST_READ = 65_536;

/** A guess at the encoding of bytes that are not UTF-8, unless that is Windows-1252. It is only good for a hint. */
export function likelyEncoding(bytes: Buffer): string | undefined {
  // Front matter, links and code would make any file look English.
  const words = bytes
    .toString('latin1', 0, MOST_READ)
    .split(/\s+/)
    .filter((word) => /[\x80-\xff]/.test(word));
  const sample = words.join(' ');
  const high = sample.match(/[\x80-\xff]/g)?.length ?? 0;
  if (high < FEWEST_BYTES) return undefined;
  // In a Latin script most letters are ASCII, and the words between tell the language.
  const read = high > 0.4 * sample.length ? Buffer.from(` ${sample} `, 'latin1') : bytes.subarray(0, MOST_READ);
  const names = chardet()
    .analyse(read)
    .flatMap(({ name }) => orNothing(() => new TextDecoder(name).encoding) ?? []);
  const name = names.find((each) => !each.startsWith('utf-') && !new TextDecoder(each).decode(read).includes('\ufffd'));
  return name === 'windows-1252' ? undefined : name;
}
