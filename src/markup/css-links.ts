import type parseValue from 'postcss-value-parser';
import { lazy } from '../runtime/libraries.js';

const valueParser = lazy<typeof parseValue>(() => require('postcss-value-parser'));

/** Gives a link's replacement, or the link itself to leave it. */
export type LinkMapper = (link: string) => string;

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

  let mapped = '';
  let done = 0;
  for (const { type, value, sourceIndex } of links.sort((a, b) => a.sourceIndex - b.sourceIndex)) {
    const link = unescapeCss(value);
    const replacement = map(link);
    if (replacement === link) continue;
    const start = sourceIndex + (type === 'string' ? 1 : 0);
    mapped += css.slice(done, start) + replacement.replace(/["'()\\ ]/g, '\\$&');
    done = start + value.length;
  }
  return mapped + css.slice(done);
}

export function cssLinks(css: string): string[] {
  const links = new Set<string>();
  mapCssLinks(css, (link) => (links.add(link), link));
  return [...links];
}
