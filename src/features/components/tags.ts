// JSX and Vue tags, as far as they need reading to be left out. Their code is never run.
import { fail } from '../../diagnostics/diagnostic.js';
import type { Part, Passage } from '../../markup/passage.js';
import { dedent, type Rewrite } from '../../markup/syntax.js';
import type { BodyHost } from '../../render/body-host.js';

export interface Tag {
  name: string;
  /** Each value as it is written, with its quotes or braces. */
  props: Map<string, string>;
  start: number;
  end: number;
  isEmpty: boolean;
}

/** No tag or expression is read further, so that many open ones cannot make a page slow. */
const LONGEST = 20_000;
const CODE_TOKEN = /[{}]|"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\*[^]*?\*\//g;

const MOST_STEPS = 1_000_000;
/** What a search that finds no end is charged. */
export const FAILED_SEARCH = 1000;
const stepsOf = new WeakMap<object, number>();

/** Each opening that is never closed searches on through the page, so very many would take minutes. */
export function spend({ expansion }: Passage<BodyHost>, steps: number): undefined {
  const total = (stepsOf.get(expansion) ?? 0) + steps;
  if (total <= MOST_STEPS) return void stepsOf.set(expansion, total);
  fail('limit', 'too many tags or brackets are never closed', { hint: 'Close them, or put them in a code block.' });
}

/** The offset after the brace that closes the one at `start`. */
export function braceEnd(text: string, start: number): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start, start + LONGEST).matchAll(CODE_TOKEN)) {
    if (token === '{') depth++;
    else if (token === '}' && --depth === 0) return start + index + 1;
  }
  return undefined;
}

export function tagAt(text: string, start: number): Tag | undefined {
  const take = (pattern: RegExp, at: number) => ((pattern.lastIndex = at), pattern.exec(text));
  const name = take(/<([\w.-]+)(?=[\s/>])/y, start)?.[1];
  if (!name) return undefined;
  const props = new Map<string, string>();
  for (let at = start + name.length + 1; at < start + LONGEST;) {
    const close = take(/\s*(\/?)>/y, at);
    if (close) return { name, props, start, end: at + close[0].length, isEmpty: close[1] === '/' };
    const prop = take(/\s*(?:([\w:@#.-]+)(?:\s*=\s*(?:("[^"]*"|'[^']*'|[^\s<>"'{]+)|(?=(\{))))?|(?=(\{)))/y, at);
    if (!prop) return undefined;
    at += prop[0].length;
    const end = prop[3] || prop[4] ? braceEnd(text, at) : at;
    if (end === undefined) return undefined;
    if (prop[1]) props.set(prop[1], prop[2] ?? text.slice(at, end));
    at = end;
  }
  return undefined;
}

/** The text of a value that is a plain string. */
export function stringIn(value: string | undefined): string | undefined {
  const found = /^(?:(["'])([^]*)\1|\{\s*(["'`])((?:\\.|(?!\3|\$\{)[^\\])*)\3\s*\})$/.exec(value ?? '');
  return found?.[2] ?? found?.[4]?.replace(/\\(.)/g, (_, letter: string) => (letter === 'n' ? '\n' : letter));
}

export interface Element extends Tag {
  /** What it encloses, without the indentation that all its lines share. */
  inner: string;
  isBlock: boolean;
}

/** A tag with all up to its closing one. One that is never closed counts as empty. */
export function elementOf(tag: Tag, passage: Passage<BodyHost>): Element {
  const { text, regions } = passage;
  const tags = new RegExp(`</${tag.name}\\s*>|<${tag.name}(?=[\\s/>])`, 'g');
  tags.lastIndex = tag.end;
  const isClosed = !tag.isEmpty && text.includes(`</${tag.name}`, tag.end);
  for (let depth = 1, found; isClosed && (found = tags.exec(text));) {
    spend(passage, 1);
    const code = regions.codeAt(found.index);
    if (code && /^[`~]/.test(text[code.start]!)) continue;
    if (found[0][1] !== '/') depth += tagAt(text, found.index)?.isEmpty === false ? 1 : 0;
    else if (--depth === 0) {
      const inner = passage.between(tag.end, found.index, tag.start);
      const isBlock = /^[ \t]*\n/.test(inner);
      return { ...tag, end: tags.lastIndex, inner: isBlock ? dedent(inner) : inner, isBlock };
    }
  }
  return { ...tag, inner: '', isBlock: false };
}

/** Puts HTML in the place of an element's own tags. */
export function around(passage: Passage<BodyHost>, element: Element, opening: string, closing: string): Rewrite {
  const { start, end, inner, isBlock } = element;
  const parts: Part[] = [{ html: opening }, { markdown: passage.inner(inner).expand(), isBlock }, { html: closing }];
  return passage.replace(start, end, parts);
}

export function leaveOut(passage: Passage<BodyHost>, found: RegExpExecArray, element: Element): Rewrite {
  const kept = element.inner.trim() ? ', but for the text in it' : '';
  const hint = 'Components are not run. Write what it shows as Markdown or HTML.';
  passage.warn(found, 'component', `<${element.name}> is left out${kept}`, { hint });
  return kept ? around(passage, element, '', '') : { text: '', end: element.end };
}
