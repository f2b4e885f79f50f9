import type { QuoteType, TokenizerCallbacks } from 'htmlparser2';
import { lazy } from '../runtime/libraries.js';
import { reportPlainTags } from './plain-tags.js';

const entities = lazy<typeof import('entities/decode')>(() => require('entities/decode'));
const htmlparser = lazy<typeof import('htmlparser2')>(() => require('htmlparser2'));

function tokenize(html: string, callbacks: TokenizerCallbacks): void {
  const tokenizer = new (htmlparser().Tokenizer)({ decodeEntities: false }, callbacks);
  tokenizer.write(html);
  tokenizer.end();
}

const decodeEntities = (text: string) => (text.includes('&') ? entities().decodeHTML(text) : text);

/** A stretch of HTML that holds links. */
export interface LinkSlot {
  start: number;
  end: number;
  /** The text, with entities decoded. */
  value: string;
  syntax: 'url' | 'srcset' | 'css';
  within: 'quotes' | 'bare-attribute' | 'element';
}

export interface HeadingSpan {
  level: number;
  id: string | undefined;
  /** Just after the tag's name, where an attribute can go. */
  nameEnd: number;
  start: number;
  end: number;
}

export interface HtmlScan {
  slots: LinkSlot[];
  ids: string[];
  headings: HeadingSpan[];
}

const LINK_ATTRIBUTES = new Map<string, LinkSlot['syntax']>([
  ['href', 'url'],
  ['src', 'url'],
  ['poster', 'url'],
  ['xlink:href', 'url'],
  ['srcset', 'srcset'],
  ['imagesrcset', 'srcset'],
  ['style', 'css'],
]);

const UNQUOTED: QuoteType.Unquoted = 1;

const ignore = () => {};

/** Listens to one pass of a tokenizer, and makes no tree: everything else about the HTML stays as it was written. */
class Scanner implements TokenizerCallbacks {
  readonly found: HtmlScan = { slots: [], ids: [], headings: [] };
  readonly #html: string;
  #tagStart = 0;
  #tagEnd = 0;
  #attribute = '';
  #valueStart = -1;
  #valueEnd = 0;
  #heading: HeadingSpan | undefined;
  #styleStart = -1;

  constructor(html: string) {
    this.#html = html;
  }

  #tagIs(name: string): boolean {
    return (
      this.#tagEnd - this.#tagStart === name.length &&
      this.#html.slice(this.#tagStart, this.#tagEnd).toLowerCase() === name
    );
  }

  #headingLevel(start: number, end: number): number {
    if (end - start !== 2 || (this.#html.charCodeAt(start) | 0x20) !== 0x68) return 0;
    const level = this.#html.charCodeAt(start + 1) - 0x30;
    return level >= 1 && level <= 6 ? level : 0;
  }

  onopentagname(start: number, end: number): void {
    this.#tagStart = start;
    this.#tagEnd = end;
    const level = this.#headingLevel(start, end);
    if (level) this.#heading = { level, id: undefined, nameEnd: end, start: -1, end: -1 };
  }

  onattribname(start: number, end: number): void {
    this.#attribute = this.#html.slice(start, end).toLowerCase();
    this.#valueStart = -1;
  }

  onattribdata(start: number, end: number): void {
    if (this.#valueStart === -1) this.#valueStart = start;
    this.#valueEnd = end;
  }

  onattribend(quote: QuoteType): void {
    if (this.#valueStart === -1) return;
    const name = this.#attribute;
    const syntax = name === 'data' && this.#tagIs('object') ? 'url' : LINK_ATTRIBUTES.get(name);
    if (!syntax && name !== 'id' && !(name === 'name' && this.#tagIs('a'))) return;
    const raw = this.#html.slice(this.#valueStart, this.#valueEnd);
    const value = raw.includes('&') ? entities().decodeHTMLAttribute(raw) : raw;
    if (!syntax) {
      this.found.ids.push(value);
      if (this.#heading?.start === -1) this.#heading.id = value;
    } else if (!this.#tagIs('base')) {
      const within = quote === UNQUOTED ? 'bare-attribute' : 'quotes';
      this.found.slots.push({ start: this.#valueStart, end: this.#valueEnd, value, syntax, within });
    }
  }

  onopentagend(end: number): void {
    if (this.#heading?.start === -1) this.#heading.start = end + 1;
    else if (this.#tagIs('style')) this.#styleStart = end + 1;
  }

  onselfclosingtag(): void {
    if (this.#heading?.start === -1) this.#heading = undefined;
  }

  onclosetag(start: number, end: number): void {
    const contentEnd = start - '</'.length;
    if (this.#styleStart !== -1) {
      const value = this.#html.slice(this.#styleStart, contentEnd);
      this.found.slots.push({ start: this.#styleStart, end: contentEnd, value, syntax: 'css', within: 'element' });
      this.#styleStart = -1;
    } else if (this.#heading && this.#headingLevel(start, end)) {
      this.#heading.end = contentEnd;
      this.found.headings.push(this.#heading);
      this.#heading = undefined;
    }
  }

  onattribentity(): void {}
  oncdata(): void {}
  oncomment(): void {}
  ondeclaration(): void {}
  onend(): void {}
  onprocessinginstruction(): void {}
  ontext(): void {}
  ontextentity(): void {}
}

export function scanWithTokenizer(html: string): HtmlScan {
  const scanner = new Scanner(html);
  tokenize(html, scanner);
  return scanner.found;
}

export function scanHtml(html: string): HtmlScan {
  const scanner = new Scanner(html);
  return reportPlainTags(html, scanner) ? scanner.found : scanWithTokenizer(html);
}

/** What a reader sees of `html`, as plain text. */
export function textOfHtml(html: string): string {
  if (!html.includes('<')) return decodeEntities(html);
  let text = '';
  let hidden = false;
  tokenize(html, {
    ontext: (start, end) => void (text += hidden ? '' : html.slice(start, end)),
    onopentagname: (start, end) => void (hidden = /^(script|style)$/i.test(html.slice(start, end))),
    onclosetag: () => void (hidden = false),
    onattribdata: ignore,
    onattribend: ignore,
    onattribentity: ignore,
    onattribname: ignore,
    oncdata: ignore,
    oncomment: ignore,
    ondeclaration: ignore,
    onend: ignore,
    onopentagend: ignore,
    onprocessinginstruction: ignore,
    onselfclosingtag: ignore,
    ontextentity: ignore,
  });
  return decodeEntities(text);
}
