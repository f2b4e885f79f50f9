import type { Manifest } from './types.js';

/** One file a line, so that the manifest reads well in a diff. `fileLines` are its files as JSON, in order. */
export function formatManifest(
  { version, ok, drafts, roots, gone }: Omit<Manifest, 'files'>,
  fileLines: string[],
): string {
  const list = (lines: string[]) => (lines.length > 0 ? `[\n    ${lines.join(',\n    ')}\n  ]` : '[]');
  const listOf = (items: unknown[]) => list(items.map((item) => JSON.stringify(item)));
  return `{
  "version": ${version},
  "ok": ${ok},
  "drafts": ${drafts},
  "roots": ${listOf(roots)},${gone?.length ? `\n  "gone": ${listOf(gone)},` : ''}
  "files": ${list(fileLines)}
}
`;
}

/** Replaces the line of `url` in a manifest that `formatManifest` wrote. The URL must already be listed. */
export function replaceLine(manifest: Buffer, url: string, line: string): Buffer {
  const start = manifest.indexOf(`{"url":${JSON.stringify(url)},`);
  const end = manifest.lastIndexOf('}', manifest.indexOf('\n', start)) + 1;
  return Buffer.concat([manifest.subarray(0, start), Buffer.from(line), manifest.subarray(end)]);
}
