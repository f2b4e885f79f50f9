import { type Details, type Diagnostic, error, PubmapError } from '../diagnostics/diagnostic.js';
import { readDate } from '../text/dates.js';
import { type Fields, isFields, type Value } from '../text/values.js';

/** The front-matter keys that the core acts on, once `normalizeFields` has been over them. */
export interface Matter {
  title?: string;
  slug?: string;
  permalink?: string;
  url?: string;
  path?: string;
  each?: string;
  layout?: string | false;
  draft?: boolean;
  published?: boolean;
  noindex?: boolean;
  liquid?: boolean;
  date?: string;
  updated?: string;
  lastmod?: string;
  weight?: number;
}

export class WrongValue {
  constructor(
    readonly problem: string,
    readonly hint: string,
    readonly code = 'front-matter',
  ) {}
}

type FieldReader = (value: Value) => Value | WrongValue;

/** A front-matter key that Pubmap acts on. It may be written in any case. */
export interface FrontMatterKey {
  /** Gives the value its proper type. It is not called for an empty one. */
  read: FieldReader;
  /** The value is text even where YAML sees a number. With `url`, what `each` fills into it is percent-encoded too. */
  holds?: 'text' | 'url';
}

export type FrontMatterKeys = Record<string, FrontMatterKey>;

const text: FieldReader = (value) =>
  typeof value === 'object' ? new WrongValue('must be text', 'Put the value in quotes.') : String(value);

export const flag: FieldReader = (value) => {
  if (/^(true|yes|on|y|1)$/i.test(String(value).trim())) return true;
  if (/^(false|no|off|n|0)$/i.test(String(value).trim())) return false;
  return new WrongValue('must be true or false', 'Write true or false.');
};

/** For a key that a site may have a use of its own for. */
const flagOrOther: FieldReader = (value) => (flag(value) instanceof WrongValue ? value : flag(value));

const number: FieldReader = (value) =>
  typeof value !== 'object' && /^\s*[+-]?\d+(\.\d+)?\s*$/.test(String(value))
    ? Number(value)
    : new WrongValue('must be a number', 'Write digits only, such as 10.');

export const date: FieldReader = (value) => {
  const reading = readDate(String(value));
  if ('date' in reading) return reading.date;
  return reading.problem === 'ambiguous'
    ? new WrongValue(
        `is ambiguous: "${value}" may be ${reading.readings.join(' or ')}`,
        'Write the one you mean.',
        'date',
      )
    : new WrongValue(
        `is not a date: ${JSON.stringify(value)}`,
        'Write it as 2024-03-01 or 2024-03-01 10:00 +0100.',
        'date',
      );
};

/** Terms as a list, however they were written: `[a, b]`, `a, b` or `a`. Chinese and Japanese have commas of their own. */
export function termsOf(value: Value | undefined): string[] {
  const items = Array.isArray(value) ? value : typeof value === 'string' ? value.split(/[,，、､]/) : [value];
  return items
    .map((item) => (item === undefined || typeof item === 'object' ? '' : String(item).trim()))
    .filter(Boolean);
}

export const CORE_KEYS: FrontMatterKeys = {
  title: { read: text, holds: 'text' },
  description: { read: text, holds: 'text' },
  slug: { read: text, holds: 'text' },
  permalink: { read: text, holds: 'text' },
  // These two are common names for other things, and are a place only when they are text.
  url: { read: (value) => value },
  path: { read: (value) => value },
  each: { read: text },
  layout: { read: (value) => (value === false || value === 'none' || value === 'false' ? false : text(value)) },
  tags: { read: termsOf, holds: 'text' },
  draft: { read: flag },
  published: { read: (value) => (date(value) instanceof WrongValue ? flag(value) : value) },
  headless: { read: flagOrOther },
  unlisted: { read: flagOrOther },
  build: { read: (value) => value },
  cascade: { read: (value) => value },
  noindex: { read: flag },
  liquid: { read: flag },
  date: { read: date },
  updated: { read: date },
  lastmod: { read: date },
  weight: { read: number },
};

export const keyNamed = (keys: FrontMatterKeys, name: string): FrontMatterKey | undefined =>
  Object.hasOwn(keys, name) ? keys[name] : undefined;

export const holdsLiquid = (value: Value | undefined): boolean =>
  Array.isArray(value) ? value.some(holdsLiquid) : typeof value === 'string' && /\{[{%]/.test(value);

/** Material for MkDocs writes `date: { created, updated }`. */
function withDateParts(raw: Fields): Fields {
  if (!isFields(raw.date) || raw.date.created === undefined) return raw;
  const { created, updated } = raw.date;
  return { ...(updated === undefined ? {} : { updated }), ...raw, date: created };
}

/** Gives the known keys their lower-case names and their proper types. Other keys pass as they are. */
export function normalizeFields(
  raw: Fields,
  keys: FrontMatterKeys,
  locate: (key: string) => Details | undefined,
): Fields {
  const faults: Diagnostic[] = [];
  const entries: [string, Value][] = [];
  const isPattern = fieldIgnoringCase(raw, 'each') !== undefined;
  for (const [written, value] of Object.entries(withDateParts(raw))) {
    const key = written.trim().toLowerCase();
    const read = keyNamed(keys, key)?.read;
    if (!read || (written !== key && Object.hasOwn(raw, key))) entries.push([written, value]);
    // With `each`, it is read once it has been filled in.
    else if (isPattern && holdsLiquid(value)) entries.push([key, value]);
    else if (value === null && key === 'layout') entries.push([key, false]);
    else if (value !== null && value !== '') {
      const result = read(value);
      if (!(result instanceof WrongValue)) entries.push([key, result]);
      else faults.push(error(result.code, `"${written}" ${result.problem}`, { ...locate(written), hint: result.hint }));
    }
  }
  if (faults.length > 0) throw new PubmapError(...faults);
  // Zola keeps terms in a table of their own.
  const terms = isFields(raw.taxonomies) ? Object.entries(raw.taxonomies) : [];
  return Object.fromEntries(terms.length > 0 ? [...terms, ...entries] : entries);
}

/** A field by its name, else by that name in another case. */
export function fieldIgnoringCase(fields: Fields, name: string): Value | undefined {
  if (Object.hasOwn(fields, name)) return fields[name];
  const folded = name.toLowerCase();
  for (const key in fields) if (key.length === name.length && key.toLowerCase() === folded) return fields[key];
  return undefined;
}
