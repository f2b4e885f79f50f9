import { posix } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ServedFile } from './diff.js';
import { rootOf } from './locate.js';
import type { Manifest, ManifestFile } from './types.js';

/** An entry of an older manifest, or of a deploy record, which has no `root` or `source`. */
type OldEntry = ServedFile & Partial<Pick<ManifestFile, 'root' | 'source'>>;

/** Keys that a page tends to keep when it moves, the most reliable first. */
const MOVE_KEYS: ((file: OldEntry) => string | undefined)[] = [
  ({ root, source }) => source && `${root}/${source}`,
  ({ sha256 }) => sha256,
  ({ url }) => /\/(?!\d+$)([^/]+)$/.exec(url.replace(/\.html?$|\/$/, ''))?.[1],
  ({ lastmod }) => lastmod,
];

/** The most times that a page is assumed to contain its own URL or name. */
const MAX_MENTIONS = 8;

/** Whether the difference in two pages' sizes is explained by the lengths of their URLs alone. */
function differsByUrl(a: ServedFile, b: ServedFile): boolean {
  const mentions = (a.size - b.size) / (a.url.length - b.url.length);
  return a.size === b.size || (Number.isInteger(mentions) && mentions > 0 && mentions <= MAX_MENTIONS);
}

/** Indexes files by a key. A key that two files share identifies neither, and maps to `undefined`. */
function byUniqueKey<File extends OldEntry>(files: Iterable<File>, keyOf: (typeof MOVE_KEYS)[number]) {
  const found = new Map<string, File | undefined>();
  for (const file of files) {
    const key = keyOf(file);
    if (key) found.set(key, found.has(key) ? undefined : file);
  }
  return found;
}

function findMoves(lost: readonly OldEntry[], added: readonly ManifestFile[], next: Manifest) {
  const moves = new Map<OldEntry, ManifestFile | undefined>();
  const unmatchedLost = new Set(lost.filter(({ kind }) => kind === 'page'));
  const unmatchedAdded = new Set(added.filter(({ kind, source }) => kind === 'page' && source));
  for (const keyOf of MOVE_KEYS) {
    const candidates = byUniqueKey(unmatchedAdded, keyOf);
    for (const [key, from] of byUniqueKey(unmatchedLost, keyOf)) {
      const to = candidates.get(key);
      if (!from || !to) continue;
      moves.set(from, to);
      unmatchedLost.delete(from);
      unmatchedAdded.delete(to);
    }
  }
  const [[from], [to]] = [unmatchedLost, unmatchedAdded];
  if (unmatchedLost.size === 1 && unmatchedAdded.size === 1 && differsByUrl(from!, to!)) moves.set(from!, to);

  const pages = new Map(next.files.filter((file) => file.kind === 'page').map((file) => [file.url, file]));
  for (const [{ url }, page] of moves) pages.set(url, page!);
  for (const file of lost) if (file.redirect) moves.set(file, pages.get(file.redirect));
  return moves;
}

function hintFor(url: string, to: ManifestFile | undefined, next: Manifest): string {
  const matchingRoots = next.roots
    .filter((root) => url.startsWith(root.url))
    .sort((a, b) => b.url.length - a.url.length);
  if (matchingRoots.length === 0) return 'No root holds this URL now, so only its server can redirect it.';
  const newRoot = to ? rootOf(next, to) : matchingRoots[0]!;
  const isSameRoot = matchingRoots[0]!.url === newRoot.url;
  const aliases = `aliases: [${JSON.stringify(isSameRoot ? url.slice(newRoot.url.length - 1) : url)}]`;
  const redirects = (link: string | null) => `redirects: { ${JSON.stringify(url)}: ${JSON.stringify(link)} }`;
  if (!to) {
    const ifMoved = `If it moved, add to the front matter of the new page: ${aliases}`;
    return `${ifMoved}\nIf it is gone on purpose, add to the config: ${redirects(null)}`;
  }
  // An alias reaches into another root only by a full URL.
  if (!to.source || (!isSameRoot && url.startsWith('/'))) return `To keep it, add to the config: ${redirects(to.url)}`;
  return `To keep it, add to the front matter of ${posix.join(newRoot.source, to.source)}:\n${aliases}`;
}

/** A message for each lost URL, with the line that would keep it. */
export function describeLost(
  lost: readonly OldEntry[],
  added: readonly ManifestFile[],
  next: Manifest,
  severity: Diagnostic['severity'],
): Diagnostic[] {
  if (lost.length === 0) return [];
  const moves = findMoves(lost, added, next);
  return lost.map((file) => {
    const to = moves.get(file);
    const movedTo = !to ? '' : `; it ${file.redirect ? 'belongs' : 'seems to have moved'} to ${to.url}`;
    const message = `${file.url} is lost: it was live and would answer 404${movedTo}`;
    return { severity, code: 'lost-url', message, hint: hintFor(file.url, to, next) };
  });
}
