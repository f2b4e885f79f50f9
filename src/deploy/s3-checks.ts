import { type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import { foldersOf } from '../manifest/obstacles.js';
import type { RecordEntry } from './record.js';
import { hasEndpoint } from './s3-client.js';
import { isStorable } from './s3-headers.js';

const MAX_KEY_BYTES = 1024;

const andMore = ({ length }: readonly unknown[]) => (length > 1 ? ` (and ${length - 1} more)` : '');

/** What S3 would refuse, drop or serve wrongly of `entries`, which are among `all` the files under `prefix`. */
export function checkForS3(prefix: string, entries: readonly RecordEntry[], all: readonly RecordEntry[]): Diagnostic[] {
  const found = entries
    .filter(({ key }) => Buffer.byteLength(prefix + key) > MAX_KEY_BYTES)
    .map(({ url }) =>
      error('target', `the key of ${url} is longer than S3’s ${MAX_KEY_BYTES} bytes`, { hint: 'Shorten its path.' }),
    );

  const headers = entries.flatMap((entry) => Object.entries(entry.headers));
  for (const name of new Set(headers.filter((header) => !isStorable(...header)).map(([one]) => one))) {
    const hint = 'Set it in the CDN before the bucket.';
    found.push(warning('s3-header', `S3 cannot store the header "${name}"`, { hint }));
  }

  const withPlus = entries.filter(({ url }) => url.includes('+'));
  if (withPlus.length > 0) {
    const message = `Amazon S3 reads "+" as a space, so it answers 404 for ${withPlus[0]!.url}${andMore(withPlus)}`;
    found.push(warning('s3-plus', message, { hint: 'Rename the file, or have the CDN send "+" as "%2B".' }));
  }

  const [sent, keys] = [new Set(entries.map(({ key }) => key)), new Set(all.map(({ key }) => key))];
  const clashes = (hasEndpoint() ? all : []).flatMap(({ key }) =>
    foldersOf(key)
      .filter((folder) => keys.has(folder) && (sent.has(folder) || sent.has(key)))
      .map((folder) => `"${folder}" beside "${key}"`),
  );
  if (clashes.length > 0) {
    const hint = 'If this one refuses or hides either, use the "urlStyle" "directory" or "file".';
    found.push(warning('s3-key', `some stores cannot hold the key ${clashes[0]}${andMore(clashes)}`, { hint }));
  }
  return found;
}
