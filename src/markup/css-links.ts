import type parseValue from 'postcss-value-parser';
import { lazy } from '../runtime/libraries.js';

const valueParser = lazy<typeof parseValue>(() => require('postcss-value-parser'));

/** What sets a link apart from a plain one. */
export interface LinkUse {
  /**
   * - `embedded`: a bare fragment names an element of whichever page shows it, as in `url(#gradient)`.
   * - `optional`: it need not name a file.
   * - `prefix`: a folder, to which a browser adds the names of files.
   * - `scope`: a folder, with which a browser compares URLs.
   * - `source-map`: only a developer's tools ask for it.
   */
  role?: 'embedded' | 'optional' | 'prefix' | 'scope' | 'source-map';
  /** The digests of which the target must have one. */
  integrity?: string;
}

/** Gives a link's replacement, or the link itself to leave it. */
export type LinkMapper = (link: string, use?: LinkUse) => string;

export const EMBEDDED: LinkUse = { role: 'embedded' };

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** `edits` are in the order of the text, and do not overlap. */
export function withEdits(text: string, edits: Edit[]): string {
  let edited = '';
  let done = 0;
  for (const edit of edits) {
    edited += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return edited + text.slice(done);
}

const unescapeCss = (text: string) =>
  text.replace(/\\(?:([\da-f]{1,6})\s?|(.))/gi, (_, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : character!,
  );

/** In the order of the text. The parser's own walk recurses, so deep brackets would overflow the stack. */
function* nodesOf(css: string): Generator<parseValue.Node> {
  const pending = valueParser()(css).nodes.toReversed();
  for (let node; (node = pending.pop());) {
    yield node;
    if (node.type === 'function') for (const child of node.nodes.toReversed()) pending.push(child);
  }
}

/** Maps each `url()`, `@import` and `image-set()` link, leaving every other character as it is. */
export function mapCssLinks(css: string, map: LinkMapper): string {
  if (!/url\(|@import|image-set\(/i.test(css)) return css;
  const links: parseValue.Node[] = [];
  let importing = false;
  for (const node of nodesOf(css)) {
    if (node.type === 'space' || node.type === 'comment') continue;
    if (node.type === 'string' && importing) links.push(node);
    // The parser knows values, not rules, so a word may start with the end of what came before.
    importing = node.type === 'word' && /@import$/i.test(node.value);
    if (node.type !== 'function') continue;
    if (/(^|[^\w-])url$/i.test(node.value)) links.push(...node.nodes.slice(0, 1));
    else if (/image-set$/i.test(node.value)) links.push(...node.nodes.filter(({ type }) => type === 'string'));
  }

  const edits: Edit[] = [];
  for (const { type, value, sourceIndex } of links.sort((a, b) => a.sourceIndex - b.sourceIndex)) {
    const link = unescapeCss(value);
    const replacement = map(link, link.startsWith('#') ? EMBEDDED : undefined);
    if (replacement === link) continue;
    const start = sourceIndex + (type === 'string' ? 1 : 0);
    edits.push({ start, end: start + value.length, text: replacement.replace(/["'()\\ ]/g, '\\$&') });
  }
  return withEdits(css, edits);
}

export function cssLinks(css: string): string[] {
  const links = new Set<string>();
  mapCssLinks(css, (link) => (links.add(link), link));
  return [...links];
}
