import { type ParserOptions, type Span, spansOf } from './markdown.js';

const RAW_OPENING = /<(?:!--|(pre|code|script|style|textarea)(?=[\s>]))/gi;
const MARKUP =
  /<\/?[a-z][\w-]*(?:\s+[\w:@.-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>"']+))?)*\s*\/?>|\]\([^\s)]*|^ {0,3}\[[^[\]\n]+\]: *\S+|\b(?:https?:\/\/|www\.)[!#-;=?-\\^-z|~]*/gim;
const MOST_RESTARTS = 20;

/** `spans` are in order and apart. */
function spanAt(spans: readonly Span[], offset: number): Span | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle]!.end <= offset) low = middle + 1;
    else high = middle;
  }
  return spans[low] && spans[low]!.start <= offset ? spans[low] : undefined;
}

/** Where some Markdown is code or raw HTML, as the parser sees it. It is parsed only once that is asked. */
export class Regions {
  #text: string;
  readonly #parser: ParserOptions;
  #found: Record<'code' | 'raw' | 'html', Span[]> | undefined;
  #markup: Span[] | undefined;
  #restarts = 0;

  constructor(text: string, parser: ParserOptions) {
    this.#text = text;
    this.#parser = parser;
  }

  /** The code at an offset. Comments and scripts count as code, after their first character. */
  codeAt(offset: number): Span | undefined {
    const { code, raw } = this.#parse();
    return spanAt(code, offset) ?? spanAt(raw, offset);
  }

  /** Whether an offset is inside a tag or a URL. */
  isMarkup(offset: number): boolean {
    this.#markup ??= Array.from(this.#text.matchAll(MARKUP), ({ index, 0: text }) => ({
      type: 'markup',
      start: index + 1,
      end: index + text.length,
    }));
    return spanAt(this.#markup, offset) !== undefined;
  }

  /** The start of the raw HTML that began before an offset and goes on past it. */
  htmlAround(offset: number): number | undefined {
    const start = spanAt(this.#parse().html, offset)?.start;
    return start !== undefined && start < offset ? start : undefined;
  }

  /** Syntax that the parser does not know may seem to open a span that runs on past its end. */
  passOver(start: number, end: number): void {
    const { code, html } = this.#parse();
    const runsOn = [spanAt(code, end), spanAt(html, end)].some(
      (span) => span && span.start >= start && span.start < end,
    );
    if (!runsOn || ++this.#restarts > MOST_RESTARTS) return;
    this.#text = this.#text.slice(0, start) + 'x'.repeat(end - start) + this.#text.slice(end);
    this.#found = undefined;
  }

  #parse() {
    if (this.#found) return this.#found;
    // Most passages within others are short, and plainly hold neither.
    const spans = /[`<\t]|~~~| {4}/.test(this.#text)
      ? spansOf(this.#text, ['code', 'inlineCode', 'html'], this.#parser)
      : [];
    const code = spans.filter(({ type }) => type !== 'html');
    return (this.#found = { code, raw: rawText(this.#text, code), html: spans.filter(({ type }) => type === 'html') });
  }
}

function rawText(text: string, code: readonly Span[]): Span[] {
  const spans: Span[] = [];
  const unclosed = new Set<string>();
  for (const { index, 1: name } of text.matchAll(RAW_OPENING)) {
    const closing = name ? `</${name}` : '-->';
    if (index < (spans.at(-1)?.end ?? 0) || unclosed.has(closing) || spanAt(code, index)) continue;
    const end = text.indexOf(closing, index);
    if (end === -1) unclosed.add(closing);
    else spans.push({ type: 'raw', start: index + 1, end });
  }
  return spans;
}
