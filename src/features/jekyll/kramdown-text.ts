import { closingTag } from '../../markup/raw-text.js';
import { escapeHtml } from '../../text/escape.js';

// Restates what kramdown reads otherwise than CommonMark. What must not be parsed is held back, and put in afterwards.

/** HTML, or the place of a table of contents. */
export type Held = string | { list: 'ol' | 'ul'; attributes: string };

export const HELD_BLOCK = /<!--kramdown-(\d+)-->/g;
export const HELD_SPAN = /<kramdown-(\d+)>/g;

const anyOf = (names: string) => names.split(/\s+/).join('|');
const BLOCK =
  anyOf(`address article aside audio blockquote canvas center details dl div fieldset figcaption figure footer
  form h[1-6] header iframe main nav noscript object ol p pre script section style summary svg table ul video`);
const SPAN = anyOf('a abbr b big br button cite del em i img input ins label mark q s small span strong sub sup u');
const PARTS = [
  /^[ \t>]*(?:[-*+] +|\d+\. +)?(?<fence>`{3,}(?=[^`\n]*$)|~{3,})[^]*?(?:^[ \t>]*\k<fence>[`~]*[ \t]*$|(?![^]))/,
  new RegExp(`^(?<indent>[ \\t]*)<(?<element>${BLOCK}|!--)(?=[\\s>]|(?<=--))`),
  // A line of its own would make a block of HTML of such a tag, and of the Markdown below it.
  new RegExp(`^ {0,3}(?=(?<span></?(?:${SPAN})(?:\\s[^<>\\n]*)?>)[ \\t]*$)`),
  /^(?<rule> {0,3}<(?:hr|link|meta)\b[^<>]*>)[ \t]*$/,
  /^(?: {4}|\t)(?<=\n\n(?: {4}|\t))(?<indented>.*(?:\n+(?: {4}|\t).*)*)/,
  /(?<!`)(?<ticks>`+)(?!`)[^\n]+?(?<!`)\k<ticks>(?!`)/,
  /(?<code><(?<name>code|kbd|samp|var)(?:\s[^<>]*)?>[^<\n]*<\/\k<name>>)/,
  /(?<!\\)\$\$(?<math>(?:(?!\n\n(?=[^\s\\])|\$\$)[^])+)\$\$/,
  /^ {0,3}(?<marker>[-*+]|\d+\.)[ \t].*\n(?<toc>(?: *\{:[^}\n]*\} *\n)? *\{:[^}\n]*?(?<![\w.#-])toc\b[^}\n]*\})/,
  /\{::(?<extension>comment|nomarkdown)[^}]*\}(?<inner>[^]*?)\{:\/(?:comment|nomarkdown)?\}/,
  /\{::options (?<options>[^}]*)\/\}/,
  /\]\((?<spaced>[^\s()<>"'][^\n()<>"' ]* [^\n()<>"']*[^\s()<>"'])\)/,
  // The parser would make a second link of an address that is a link's text.
  /(?<=(?<!!)\[|<a\s[^<>]*>)(?<address>https?:\/\/[^\s<>[\]]+)(?=\]\(|<\/a>)/,
  /(?<=^|[\s(])(?<tilde>~)(?=[^\s~])/,
  /^(?=(?<ruler>[ |:+-]*[|+][ |:+-]*)$)(?<=(?:\n\n|(?<![^]))(?<head>.*\|.*)\n)/,
  /^(?<=\n\n|(?<![^]))(?=(?<row>\|.*)(?:\n(?<below>.*))?)/,
];
const PART = new RegExp(PARTS.map(({ source }) => source).join('|'), 'gmi');
const HOLDS_MARKDOWN = /<(\w+)[^<>]*\smarkdown=["']?(?:1|block|span)/;
const RULE_ROW = /^[ \t|:+=-]*-[ \t|:+=-]*$/;

/** Whether an indented line goes on with an item of a list or with an element, and so is no code. */
function isNested(markdown: string, offset: number): boolean {
  const lines = markdown.slice(Math.max(0, offset - 5000), offset).split('\n');
  return /^ {0,3}(?:[-*+:]|\d+\.|\[\^.*\]:)\s/.test(lines.findLast((line) => /^\S|^ {1,3}[-*+\d]/.test(line)) ?? '');
}

const cellsIn = (row: string) =>
  row
    .trim()
    .replace(/^\||\|$/g, '')
    .split(/(?<!\\)\|/).length;

export class KramdownText {
  readonly held: Held[] = [];

  /** A document may change its own `options`. With `leavesMath`, the build typesets formulas itself. */
  constructor(
    readonly options: Record<string, unknown>,
    private readonly leavesMath: boolean,
  ) {}

  restate(markdown: string): string {
    const parts = new RegExp(PART);
    let [made, done] = ['', 0];
    for (let found; (found = parts.exec(markdown));) {
      const [text, end = parts.lastIndex] = (found.groups!.element ? this.#element(found) : this.#other(found)) ?? [];
      if (text !== undefined) {
        made += markdown.slice(done, found.index) + text;
        done = end;
      }
      parts.lastIndex = Math.max(end, found.index + 1);
    }
    return made + markdown.slice(done);
  }

  #block = (part: Held) => `<!--kramdown-${this.held.push(part) - 1}-->`;
  #span = (html: string) => `<kramdown-${this.held.push(html) - 1}>`;

  #other({ 0: all, groups, input, index }: RegExpExecArray): [text: string | undefined, end?: number] | undefined {
    const { span, rule, indented, code, math, marker, toc, extension, inner, options, spaced, row, below } = groups!;
    if (span) return span.includes('markdown=') ? undefined : [all + this.#span('')];
    if (rule) return [`${rule}\n`];
    if (indented) return isNested(input, index) ? [undefined, index + 1] : undefined;
    if (groups!.tilde) return ['\\~'];
    if (groups!.address) return [this.#span(all)];
    if (code) return [this.#span(code)];
    if (toc) return [this.#block({ list: /\d/.test(marker!) ? 'ol' : 'ul', attributes: toc })];
    if (extension) return [extension === 'comment' ? '' : this.#span(inner!)];
    if (spaced) return [`](<${spaced}>)`];
    if (options) {
      for (const [, key, value] of options.matchAll(/(\w+)=["']([^"']*)/g)) this.options[key!] = value;
      return [''];
    }
    if (math && !this.leavesMath) {
      const standsAlone = /(^|\n[ \t]*\n|[>}]\n)[ \t]*$/.test(input.slice(Math.max(0, index - 40), index));
      const isBlock =
        standsAlone && /^[ \t]*(\n[ \t]*)?(\n|$)/.test(input.slice(index + all.length, index + all.length + 40));
      const tex = escapeHtml(math.trim());
      return [isBlock ? this.#block(`\\[${tex}\\]`) : this.#span(`\\(${tex}\\)`)];
    }
    const { ruler, head } = groups!;
    // The rule below a table's head need not have as many cells.
    if (ruler?.includes('-') && head && (ruler.includes('+') || cellsIn(ruler) !== cellsIn(head))) {
      const cells = ruler.match(/:?-+:?/g)!;
      return [
        `|${Array.from({ length: cellsIn(head) }, (_, at) => cells[at] ?? '-').join('|')}|`,
        index + ruler.length,
      ];
    }
    // A table needs no head. Its empty one is taken out again.
    if (row && !RULE_ROW.test(below ?? '')) {
      const head = `${'| '.repeat(cellsIn(RULE_ROW.test(row) ? (below ?? '') : row))}|\n`;
      return RULE_ROW.test(row) ? ['', index + row.length] : [head + head.replaceAll(' ', '-')];
    }
    return undefined;
  }

  /** An element that starts a line is HTML up to its end tag, blank lines and all. */
  #element({ 0: opening, groups, input, index }: RegExpExecArray): [text: string, end?: number] | undefined {
    const { indent = '', element = '' } = groups!;
    if (/\t| {4}/.test(indent) && !isNested(input, index)) return undefined;
    const start = index + indent.length;
    const end = element === '!--' ? input.indexOf('-->', start) + 3 : (closingTag(input, element, start)?.[1] ?? 0);
    if (end <= start + 2) return undefined;
    const html = input.slice(start, end);
    const isRaw = /^(script|style|pre|svg|!--)$/i.test(element) || html.startsWith('<figure class="highlight"');
    if (!isRaw && HOLDS_MARKDOWN.exec(html)?.index === 0) return undefined;
    if (String(this.options.parse_block_html) === 'true' && !isRaw && !/^[^>]*markdown=/.test(html)) {
      return [`${opening} markdown="1"`];
    }
    // A list of attributes beside it needs the element itself.
    const hasList =
      /^ *\n *\{:[^:]/.test(input.slice(end, end + 20)) ||
      /^\{:.*\}\n(?![^])/m.test(input.slice(Math.max(0, index - 200), index));
    if (hasList && element !== '!--' && !/\n\s*\n/.test(html)) return [indent + html, end];
    const rest = end + /^[ \t]*/.exec(input.slice(end, end + 100))![0].length;
    const text = isRaw ? this.#block(html) : this.#aroundMarkdown(html.replace(/ markdown=["']?0["']?/, ''), indent);
    return [indent + text + (/[^\n]/.test(input[rest] ?? '') ? `\n${indent}` : ''), rest];
  }

  /** Holds back all of some HTML but its elements that ask for Markdown. */
  #aroundMarkdown(html: string, indent: string): string {
    let [text, rest] = ['', html];
    for (let found; (found = HOLDS_MARKDOWN.exec(rest));) {
      const end = closingTag(rest, found[1]!, found.index)?.[1];
      if (!end) break;
      text += `${this.#block(rest.slice(0, found.index))}\n${indent}${this.restate(rest.slice(found.index, end))}\n\n${indent}`;
      rest = rest.slice(end);
    }
    return text + this.#block(rest);
  }
}
