import { Drop, toValue } from 'liquidjs';
import { textOfHtml } from '../../markup/html-scan.js';
import { escapeHtml } from '../../text/escape.js';

/** Rendered HTML, which prints as it is. */
export class Html extends Drop {
  readonly #html: string;

  constructor(html: string) {
    super();
    this.#html = html;
  }

  override valueOf(): string {
    return this.#html;
  }

  override liquidMethodMissing(key: string | number): unknown {
    return key === 'size' ? this.#html.length : undefined;
  }

  toJSON(): string {
    return this.#html;
  }
}

/** Text that is already in the output's own syntax, whichever that is. */
export class Finished extends Html {}

/** How values are kept from being read as syntax in an output. */
export type Escaping = 'html' | 'json' | 'none';

export function escapingOf(path: string): Escaping {
  if (/\.(html?|xml|xhtml|xsl|svg|atom|rss|opml)$/i.test(path)) return 'html';
  return /\.(json|jsonld|webmanifest|m?js)$/i.test(path) ? 'json' : 'none';
}

export function stringOf(value: unknown): string {
  const plain: unknown = toValue(value);
  if (typeof plain === 'string') return plain;
  return Array.isArray(plain) ? plain.map(stringOf).join('') : String(plain ?? '');
}

/** What a reader would see of a value. */
export const textOf = (value: unknown): string =>
  value instanceof Html ? textOfHtml(value.valueOf()) : stringOf(value);

export function print(value: unknown, escaping: Escaping): string {
  if (typeof value === 'string' && escaping === 'html') return escapeHtml(value);
  if (Array.isArray(value)) return value.map((item) => print(item, escaping)).join('');
  const text = stringOf(value);
  if (escaping === 'none' || value instanceof Finished) return text;
  if (escaping === 'json') return JSON.stringify(text).slice(1, -1);
  return value instanceof Html ? text : escapeHtml(text);
}
