import { orNothing } from '../../runtime/or-nothing.js';
import { asFields, asText } from '../project.js';

/** `:name`, with a pattern in brackets or a repeat after it, or such a pattern alone. */
const PART = /:(\w+)(?:\((.*?)\))?([*+?]?)|\((.*?)\)/g;

function compiled(from: string, to: string): (path: string) => string | undefined {
  let unnamed = 0;
  const source = from.replace(new RegExp(`${PART.source}|[.+^$|[\\]]`, 'g'), (text, name, own, repeat, bare) => {
    if (name === undefined) return bare === undefined ? `\\${text}` : `(?<_${unnamed++}>${bare})`;
    return `(?<_${name}>${own ?? (repeat === '*' || repeat === '+' ? '.*' : '[^/]+?')})`;
  });
  const pattern = orNothing(() => new RegExp(from.startsWith('^') ? from : `^${source}$`));
  return (path) => {
    const found = pattern?.exec(path);
    let at = 0;
    return found ? to.replace(PART, (_, name = at++) => found.groups?.[`_${name}`] ?? '') : undefined;
  };
}

/** VitePress's `rewrites`, a table or a function, as the path under which a source is published. */
export function rewriterOf(rewrites: unknown): (path: string) => string {
  if (typeof rewrites === 'function') return (path) => asText(rewrites(path)) ?? path;
  const rules = Object.entries(asFields(rewrites)).map(([from, to]) => compiled(from, String(to)));
  return (path) => rules.reduce<string | undefined>((found, rule) => found ?? rule(path), undefined) ?? path;
}
