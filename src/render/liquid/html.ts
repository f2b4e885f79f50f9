import { Drop, toValue } from 'liquidjs';
import { textOfHtml } from '../../markup/html-scan.js';
import { escapeHtml, markEscapes, settleEscapes } from '../../text/escape.js';
import { Numeral } from './numeral.js';

/** A string that remembers what it is. */
export class Marked extends Drop {
  readonly #text: string;

  constructor(text: string) {
    super();
    this.#text = text;
  }

  get length(): number {
    return this.#text.length;
  }

  override liquidMethodMissing(key: string | number): unknown {
    return key === 'size' ? this.length : undefined;
  }

  override valueOf(): string {
    return this.#text;
  }

  override toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }
}

/** A link that has been resolved, and must not be again. */
export class Link extends Marked {}

/** Rendered HTML, which prints as it is. */
export class Html extends Marked {}

/** Text that is already in the output's own syntax, whichever that is. */
export class Finished extends Html {}

/** How values are kept from being read as syntax in an output. */
export type Escaping = 'html' | 'json' | 'none';

export function escapingOf(path: string): Escaping {
  if (/\.(html?|xml|xhtml|xsl|svg|atom|rss|opml)$/i.test(path)) return 'html';
  return /\.(json|jsonld|webmanifest|m?js)$/i.test(path) ? 'json' : 'none';
}

export function stringOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Marked || value instanceof Numeral) return value.toString();
  const plain: unknown = toValue(value);
  if (typeof plain === 'string') return plain;
  return Array.isArray(plain) ? plain.map(stringOf).join('') : String(plain ?? '');
}

/** What a reader would see of a value. */
export const textOf = (value: unknown): string =>
  value instanceof Html ? textOfHtml(value.valueOf()) : stringOf(value);

export function print(value: unknown, escaping: Escaping): string {
  if (typeof value === 'string' && escaping === 'html') return escapeHtml(value);
  if (Array.isArray(value)) return value.reduce((text: string, item) => text + print(item, escaping), '');
  const text = stringOf(value);
  if (escaping === 'none' || value instanceof Finished) return text;
  if (escaping === 'json') return JSON.stringify(text).slice(1, -1);
  return value instanceof Html ? text : escapeHtml(text);
}

/** As `print`, where a template's tag writes to its output. */
export function printFor(
  { escaping, inMarkdown }: { escaping: Escaping; inMarkdown: boolean },
  value: unknown,
): string {
  const printed = print(value, escaping);
  return inMarkdown && (!(value instanceof Html) || !printed.includes('<')) ? markEscapes(printed) : printed;
}

/** What a `capture` printed. With no markup of its own it is plain text again, and prints just as it did. */
export function captured(marked: string, escaping: Escaping): string | Finished {
  const printed = settleEscapes(marked);
  if (escaping === 'html' && printed.includes('<')) return new Finished(printed);
  const text = escaping === 'html' ? textOfHtml(printed) : printed;
  return print(text, escaping) === printed ? text : new Finished(printed);
}
