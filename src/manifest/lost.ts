import { posix } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Served } from './diff.js';
import { rootOf } from './locate.js';
import type { Manifest, ManifestFile } from './types.js';

/** A deploy record names no sources. */
type Former = Served & Partial<Pick<ManifestFile, 'root' | 'source'>>;

/** What a page keeps when it moves, the surest sign first. */
const SIGNS: ((file: Former) => string | undefined)[] = [
  ({ root, source }) => source && `${root}/${source}`,
  ({ sha256 }) => sha256,
  ({ url }) => /\/(?!\d+$)([^/]+)$/.exec(url.replace(/\.html?$|\/$/, ''))?.[1],
  ({ lastmod }) => lastmod,
];

/** How often a page may spell its own URL or name. */
const MOST_MENTIONS = 8;

/** Whether two pages differ in size by just what the one's URL, in place of the other's, would make. */
function differsByUrl(a: Served, b: Served): boolean {
  const mentions = (a.size - b.size) / (a.url.length - b.url.length);
  return a.size === b.size || (Number.isInteger(mentions) && mentions > 0 && mentions <= MOST_MENTIONS);
}

/** The files by their sign. A sign that two share tells nothing. */
function bySign<File extends Former>(files: Iterable<File>, signOf: (typeof SIGNS)[number]) {
  const found = new Map<string, File | undefined>();
  for (const file of files) {
    const sign = signOf(file);
    if (sign) found.set(sign, found.has(sign) ? undefined : file);
  }
  return found;
}

function findMoves(lost: readonly Former[], added: readonly ManifestFile[], next: Manifest) {
  const moves = new Map<Former, ManifestFile | undefined>();
  const left = new Set(lost.filter(({ kind }) => kind === 'page'));
  const arrived = new Set(added.filter(({ kind, source }) => kind === 'page' && source));
  for (const signOf of SIGNS) {
    const candidates = bySign(arrived, signOf);
    for (const [sign, from] of bySign(left, signOf)) {
      const to = candidates.get(sign);
      if (!from || !to) continue;
      moves.set(from, to);
      left.delete(from);
      arrived.delete(to);
    }
  }
  const [[from], [to]] = [left, arrived];
  if (left.size === 1 && arrived.size === 1 && differsByUrl(from!, to!)) moves.set(from!, to);

  const pages = new Map(next.files.filter((file) => file.kind === 'page').map((file) => [file.url, file]));
  for (const [{ url }, page] of moves) pages.set(url, page!);
  for (const file of lost) if (file.redirect) moves.set(file, pages.get(file.redirect));
  return moves;
}

function hintFor(url: string, to: ManifestFile | undefined, next: Manifest): string {
  const holders = next.roots.filter((root) => url.startsWith(root.url)).sort((a, b) => b.url.length - a.url.length);
  if (holders.length === 0) return 'No root holds this URL now, so only its server can redirect it.';
  const home = to ? rootOf(next, to) : holders[0]!;
  const isAtHome = holders[0]!.url === home.url;
  const aliases = `aliases: [${JSON.stringify(isAtHome ? url.slice(home.url.length - 1) : url)}]`;
  const redirects = (link: string | null) => `redirects: { ${JSON.stringify(url)}: ${JSON.stringify(link)} }`;
  if (!to) {
    const ifMoved = `If it moved, add to the front matter of the new page: ${aliases}`;
    return `${ifMoved}\nIf it is gone on purpose, add to the config: ${redirects(null)}`;
  }
  // An alias reaches into another root only by a full URL.
  if (!to.source || (!isAtHome && url.startsWith('/'))) return `To keep it, add to the config: ${redirects(to.url)}`;
  return `To keep it, add to the front matter of ${posix.join(home.source, to.source)}:\n${aliases}`;
}

/** A message for each lost URL, with the line that would keep it. */
export function describeLost(
  lost: readonly Former[],
  added: readonly ManifestFile[],
  next: Manifest,
  severity: Diagnostic['severity'],
): Diagnostic[] {
  if (lost.length === 0) return [];
  const moves = findMoves(lost, added, next);
  return lost.map((file) => {
    const to = moves.get(file);
    const whither = !to ? '' : `; it ${file.redirect ? 'belongs' : 'seems to have moved'} to ${to.url}`;
    const message = `${file.url} is lost: it was live and would answer 404${whither}`;
    return { severity, code: 'lost-url', message, hint: hintFor(file.url, to, next) };
  });
}
