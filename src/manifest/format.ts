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
