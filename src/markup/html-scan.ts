import type { QuoteType, TokenizerCallbacks } from 'htmlparser2';
import { lazy } from '../runtime/libraries.js';
import { EMBEDDED, type LinkUse } from './css-links.js';
import {
  LINK_ATTRIBUTES,
  type LinkAttribute,
  metaSyntax,
  SCRIPT_SYNTAXES,
  type SlotSyntax,
} from './link-attributes.js';
import { type PlainTagListener, reportPlainTags } from './plain-tags.js';

const entities = lazy<typeof import('entities/decode')>(() => require('entities/decode'));
const htmlparser = lazy<typeof import('htmlparser2')>(() => require('htmlparser2'));

function tokenize(html: string, callbacks: TokenizerCallbacks, xmlMode = false): void {
  const tokenizer = new (htmlparser().Tokenizer)({ decodeEntities: false, xmlMode }, callbacks);
  tokenizer.write(html);
  tokenizer.end();
}

export const decodeEntities = (text: string): string => (text.includes('&') ? entities().decodeHTML(text) : text);

/** A stretch of HTML that holds links. */
export interface LinkSlot {
  start: number;
  end: number;
  /** The text, with entities decoded. */
  value: string;
  syntax: SlotSyntax;
  within: 'quotes' | 'bare-attribute' | 'element';
  use: LinkUse | undefined;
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
  /** The `href` of the first `base` element that has one. */
  base?: string;
}

/** An attribute's name, and where its value is. */
interface Attribute {
  name: string;
  start: number;
  end: number;
  isBare: boolean;
}

/** The attributes that say what a `meta`, `link` or `script` links to, and how. */
const DECIDING = new Set(['content', 'property', 'name', 'itemprop', 'http-equiv', 'integrity', 'type']);

const SCRIPT_END = /<\/script/gi;

const UNQUOTED: QuoteType.Unquoted = 1;

const ignore = () => {};

/** Listens to one pass of a tokenizer, and makes no tree: everything else about the HTML stays as it was written. */
class Scanner implements PlainTagListener {
  readonly found: HtmlScan = { slots: [], ids: [], headings: [] };
  readonly #html: string;
  #tagStart = 0;
  #tagEnd = 0;
  #attribute = '';
  #valueStart = -1;
  #valueEnd = 0;
  #heading: HeadingSpan | undefined;
  #styleStart = -1;
  /** The attributes so far of an open `meta`, `link` or `script`, whose links depend on others that may follow. */
  #held: Attribute[] | undefined;
  readonly #isXml: boolean;

  constructor(html: string, isXml = false) {
    this.#html = html;
    this.#isXml = isXml;
  }

  /** `name` is all letters. This runs several times for each tag, so it makes no string. */
  #tagIs(name: string): boolean {
    if (this.#tagEnd - this.#tagStart !== name.length) return false;
    for (let at = 0; at < name.length; at++) {
      if ((this.#html.charCodeAt(this.#tagStart + at) | 0x20) !== name.charCodeAt(at)) return false;
    }
    return true;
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
    this.#held =
      end - start > 3 && (this.#tagIs('meta') || this.#tagIs('link') || this.#tagIs('script')) ? [] : undefined;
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
    const isBare = quote === UNQUOTED;
    const isId = name === 'id' || (name === 'name' && this.#tagIs('a'));
    const rule = LINK_ATTRIBUTES.get(name);
    if (!isId && !rule && !(this.#held && DECIDING.has(name))) return;
    const attribute = { name, start: this.#valueStart, end: this.#valueEnd, isBare };
    if (isId) {
      const id = this.#valueOf(attribute);
      this.found.ids.push(id);
      if (this.#heading?.start === -1) this.#heading.id = id;
    } else if (this.#held) this.#held.push(attribute);
    else this.#addIfLink(attribute, rule);
  }

  onhyperlink(start: number, end: number): void {
    this.#addSlot({ name: 'href', start, end, isBare: false }, 'url');
  }

  #valueOf({ start, end }: Attribute): string {
    const raw = this.#html.slice(start, end);
    return raw.includes('&') ? entities().decodeHTMLAttribute(raw) : raw;
  }

  #addIfLink(attribute: Attribute, rule: LinkAttribute | undefined, integrity?: string): void {
    const { name, start } = attribute;
    if (!rule || rule.tags?.some((tag) => this.#tagIs(tag)) === false) return;
    if (rule.only?.test(this.#valueOf(attribute)) === false) return;
    if (name === 'href' && this.#tagIs('base')) return void (this.found.base ??= this.#valueOf(attribute));
    // Outside a hyperlink, this is how SVG names its own shapes.
    const isShape = this.#html[start] === '#' && name.endsWith('href') && !this.#tagIs('a') && !this.#tagIs('area');
    this.#addSlot(attribute, rule.syntax, integrity ? { integrity } : isShape ? EMBEDDED : rule.use);
  }

  #addSlot(attribute: Attribute, syntax: SlotSyntax, use?: LinkUse): void {
    const { start, end, isBare } = attribute;
    const within = isBare ? 'bare-attribute' : 'quotes';
    this.found.slots.push({ start, end, value: this.#valueOf(attribute), syntax, within, use });
  }

  #addContent(start: number, end: number, syntax: SlotSyntax): void {
    const raw = this.#html.slice(start, end);
    // XML has entities in every element, as HTML has in attributes.
    const isEscaped = this.#isXml && raw.includes('&') && !raw.includes('<');
    const value = isEscaped ? decodeEntities(raw) : raw;
    this.found.slots.push({ start, end, value, syntax, within: isEscaped ? 'quotes' : 'element', use: undefined });
  }

  #endHeldTag(attributes: Attribute[], contentStart: number | undefined): void {
    this.#held = undefined;
    const valueOf = (wanted: string) => {
      for (const attribute of attributes) if (attribute.name === wanted) return this.#valueOf(attribute);
      return undefined;
    };
    const integrity = valueOf('integrity');
    for (const attribute of attributes) {
      const { name } = attribute;
      const isSubresource = name === 'href' || name === 'src';
      const syntax = name === 'content' && this.#tagIs('meta') && metaSyntax(valueOf);
      if (syntax) this.#addSlot(attribute, syntax);
      else this.#addIfLink(attribute, LINK_ATTRIBUTES.get(name), isSubresource ? integrity : undefined);
    }
    const syntax = this.#tagIs('script') && SCRIPT_SYNTAXES.get(valueOf('type')?.trim().toLowerCase() ?? '');
    if (!syntax || contentStart === undefined || this.#isXml) return;
    SCRIPT_END.lastIndex = contentStart;
    const end = SCRIPT_END.exec(this.#html)?.index;
    if (end !== undefined) this.#addContent(contentStart, end, syntax);
  }

  onopentagend(end: number): void {
    if (this.#heading?.start === -1) this.#heading.start = end + 1;
    else if (this.#tagIs('style')) this.#styleStart = end + 1;
    if (this.#held) this.#endHeldTag(this.#held, end + 1);
  }

  onselfclosingtag(): void {
    if (this.#heading?.start === -1) this.#heading = undefined;
    if (this.#held) this.#endHeldTag(this.#held, undefined);
  }

  onclosetag(start: number, end: number): void {
    const contentEnd = start - '</'.length;
    if (this.#styleStart !== -1) {
      this.#addContent(this.#styleStart, contentEnd, 'css');
      this.#styleStart = -1;
    } else if (this.#heading && this.#headingLevel(start, end)) {
      this.#heading.end = contentEnd;
      this.found.headings.push(this.#heading);
      this.#heading = undefined;
    }
  }

  onprocessinginstruction(start: number, end: number): void {
    const found =
      this.#isXml && /^xml-stylesheet\s(?:.*?\s)?href\s*=\s*["']([^"']*)/ds.exec(this.#html.slice(start, end));
    if (!found) return;
    const [from, to] = found.indices![1]!;
    this.#addSlot({ name: 'href', start: start + from, end: start + to, isBare: false }, 'url');
  }

  onattribentity(): void {}
  oncdata(): void {}
  oncomment(): void {}
  ondeclaration(): void {}
  onend(): void {}
  ontext(): void {}
  ontextentity(): void {}
}

export function scanWithTokenizer(html: string): HtmlScan {
  const scanner = new Scanner(html);
  tokenize(html, scanner);
  return scanner.found;
}

/** For SVG and XHTML. */
export function scanXml(xml: string): HtmlScan {
  const scanner = new Scanner(xml, true);
  tokenize(xml, scanner, true);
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
