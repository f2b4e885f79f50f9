import { outsideRawText } from '../../markup/raw-text.js';
import { MARK, packed, PREFIX, unpacked } from '../../markup/syntax.js';
import type { SyntaxRule } from '../../render/body-host.js';
import { escapeHtml } from '../../text/escape.js';

export type Attributes = [name: string, value: string][];

/** What a list is for: the element that ends where it starts, the one around it, or the block before or after it. */
type Target = 'adjacent' | 'around' | 'previous' | 'next';

const ITEM = `\\.[a-z_][\\w:/-]*|#[\\p{L}\\p{N}_][^\\s{}"'<>]*|[a-z][\\w:-]*=(?:"[^"\\n]*"|'[^'\\n]*'|[^\\s"'{},]+)`;
const WORD = '[a-z][\\w-]*(?=[\\s}])';
/** A bare word counts only after a colon or another item, or as in `{ data-x }`, so that `/users/{id}` stays text. */
const INNER = `(?::[ \\t]*(?:${ITEM}|${WORD})|[ \\t]*(?:${ITEM})|[ \\t]+(?=data-)${WORD})(?:[ \\t]+(?:${ITEM}|${WORD})|(?=[.#])(?:${ITEM})){0,30}[ \\t]*:?`;
const ONLY_PREFIX = new RegExp(`^${PREFIX}$`);
const HEADING_LINE = new RegExp(`^${PREFIX}#{1,6}[ \\t]`);

export function parseList(list: string): Attributes {
  return (list.match(new RegExp(`${ITEM}|${WORD}`, 'giu')) ?? []).map((item) => {
    if (/^[.#]/.test(item)) return [item[0] === '.' ? 'class' : 'id', item.slice(1)];
    const [name = '', ...value] = item.split('=');
    return [name.toLowerCase(), value.join('=').replace(/^(["'])(.*)\1$/, '$2')];
  });
}

/** `setting` is the value of `attributes`, which may name the marks around a list. */
const marksOf = (setting: unknown): readonly [string, string] =>
  Array.isArray(setting) ? [setting[0], setting[1]] : ['{', '}'];

function listPattern(setting: unknown): string {
  const [open, close] = marksOf(setting).map((mark) => mark.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'));
  return `${open}(${INNER})${close}`;
}

export const withoutList = (title: string, setting: unknown): string =>
  title.replace(new RegExp(`\\s+${listPattern(setting)}$`, 'iu'), '');

function targetOf({ 0: written, 1: inner, index, input }: RegExpExecArray): Target | undefined {
  const list = `{${inner}}`;
  const lines = input.slice(Math.max(0, index - 2000), index).split('\n');
  const before = lines.at(-1)!;
  const [rest = '', below = ''] = input.slice(index + written.length, index + written.length + 200).split('\n');
  const isBlank = (line = '') => /^[\s>]*$/.test(line);
  if (ONLY_PREFIX.test(before)) {
    if (!isBlank(rest)) return list.startsWith('{:') && !isBlank(before) ? 'around' : undefined;
    return isBlank(lines.at(-2)) && !isBlank(below) ? 'next' : 'previous';
  }
  // A shortcode may stand for whole blocks.
  if (/[%>]\}\}$/.test(before) && isBlank(rest)) return 'previous';
  if (/[)\]`*_>}]$/.test(before)) return 'adjacent';
  const endsHeading = (HEADING_LINE.test(before) || /^(=+|-+)\s*$/.test(below)) && /^[\s#]*$/.test(rest);
  const endsText = /\s$/.test(before) && /^\s*(\||$)/.test(rest) && /^\{\s*(:|[.#][a-z])/i.test(list);
  return endsHeading || endsText ? 'around' : undefined;
}

export const attributeList = (setting: unknown): SyntaxRule => ({
  signs: [marksOf(setting)[0]],
  pattern: new RegExp(`(?<![\\\\{$])${listPattern(setting)}(?!\\})`, 'giu'),
  within: 'prose',
  read(found) {
    const target = targetOf(found);
    if (!target) return undefined;
    const data = packed([target, `{${found[1]}}`, found[0]]);
    // A comment ends the block above it, but would turn the rest of a line of text into raw HTML.
    const isOwnLine = target === 'previous' || target === 'next';
    return { text: isOwnLine ? `<!--${MARK}-list:${data}-->` : `<${MARK}-list x${data}>` };
  },
});

const TAG = outsideRawText(
  new RegExp(`<(?:!--${MARK}-list:(\\w+)-->\\n?|${MARK}-list x(\\w+)>|(/?)([a-z][\\w-]*)(?:"[^"]*"|[^<>"])*>)`),
);
const VOID = /^(area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;

/** `tag` with more attributes. Classes add up, and any other takes the place of its own. */
export function withAttributes(tag: string, attributes: Attributes): string {
  return attributes.reduce((made, [name, value]) => {
    const present = new RegExp(` ${name}="([^"]*)"`).exec(made);
    const spelled = ` ${name}="${name === 'class' && present ? `${present[1]} ` : ''}${escapeHtml(value)}"`;
    return present ? made.replace(present[0], () => spelled) : made.replace(/\s*\/?>$/, () => `${spelled}>`);
  }, tag);
}

/** Moves each list from where it was written into the tag of its element. One with no element is text after all. */
export function applyLists(html: string): string {
  if (!html.includes(`${MARK}-list`)) return html;
  const pieces: string[] = [];
  const open: { name: string; piece: number }[] = [];
  /** The piece that opens the element that has just ended. */
  let closed: number | undefined;
  const forNext: Attributes = [];
  let done = 0;
  for (const { 0: tag, 1: ofBlock, 2: inLine, 3: slash, 4: name, index } of html.matchAll(TAG)) {
    const gap = html.slice(done, index);
    done = index + tag.length;
    pieces.push(gap);
    const data = ofBlock ?? inLine;
    if (data) {
      const [target, list, written] = unpacked<[Target, string, string]>(data);
      if (target === 'around') pieces[pieces.length - 1] = gap.trimEnd();
      const follows = target === 'adjacent' ? gap === '' : target === 'previous' && gap.trim() === '';
      const piece = (follows ? closed : undefined) ?? (target === 'adjacent' ? undefined : open.at(-1)?.piece);
      if (target === 'next') forNext.push(...parseList(list));
      else if (piece === undefined) pieces.push(escapeHtml(written));
      else pieces[piece] = withAttributes(pieces[piece]!, parseList(list));
      if (!follows) closed = undefined;
      continue;
    }
    const piece = pieces.push(name && !slash ? withAttributes(tag, forNext.splice(0)) : tag) - 1;
    if (!name) continue;
    const at = slash ? open.findLastIndex((element) => element.name === name) : -1;
    if (slash) closed = at === -1 ? undefined : open.splice(at)[0]!.piece;
    else if (VOID.test(name) || tag.endsWith('/>')) closed = piece;
    else closed = void open.push({ name, piece });
  }
  return pieces.join('') + html.slice(done);
}
