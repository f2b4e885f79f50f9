import { type Fields, fieldOf, isFields, type Value } from './values.js';

/**
 * What a `Value` cannot hold of the way it was typed: the text of a scalar such as `1.10`, and the order of keys such as
 * `2024`, which JavaScript sorts. It is plain data of the value's own shape, with only the parts that differ. Routing
 * and plugins use the value alone, and templates both.
 */
export type Spelling = string | { [key: string]: Spelling | string[] };

export interface Typed {
  value: Value;
  spelling?: Spelling | undefined;
}

// Unicode keeps these characters for a program's own use, so no author's text starts with one.
/** The key of a spelling that lists an object's keys. Before a key of digits, it keeps a parser from sorting that key. */
export const ORDER = '\ufdd0';
/** The key of front matter that holds its spelling. Before a scalar's text, it carries that text through a parser. */
export const SPELLING = '\ufdd1';

/** The key of a list's spelling that holds the spelling of all its items. */
export const EVERY_ITEM = '\ufdd2';

/** The key of a list's spelling that holds the one text which was split to make it. */
export const UNSPLIT = '\ufdd3';

export const unsplitText = (spelling: Spelling | undefined): string | undefined =>
  typeof spelling === 'object' ? (spelling[UNSPLIT] as string | undefined) : undefined;

export const isIndex = (key: string): boolean => key.charCodeAt(0) <= 57 && /^(?:0|[1-9]\d{0,9})$/.test(key);

export function spellingOf(holder: Spelling | undefined, key: string | number): Spelling | undefined {
  if (typeof holder !== 'object' || key === ORDER) return undefined;
  return holder[Object.hasOwn(holder, key) ? key : EVERY_ITEM] as Spelling | undefined;
}

export const partOf = ({ value, spelling }: Typed, key: string): Typed => ({
  value: fieldOf(value, key) as Value,
  spelling: spellingOf(spelling, key),
});

export const typedOrder = (spelling: Spelling | undefined): string[] | undefined =>
  typeof spelling === 'object' ? (spelling[ORDER] as string[] | undefined) : undefined;

export const keysOf = ({ value, spelling }: Typed): string[] => typedOrder(spelling) ?? Object.keys(value ?? {});

/** The spelling of a field of front matter, whose name may be in another case. */
export function spellingInMatter(matter: Fields, name: string): Spelling | undefined {
  const all = matter[SPELLING] as Spelling | undefined;
  if (!all) return undefined;
  const key = Object.hasOwn(matter, name)
    ? name
    : Object.keys(all).find((own) => own.toLowerCase() === name.toLowerCase());
  return key === undefined ? undefined : spellingOf(all, key);
}

/** The value with each scalar that has a spelling as that text. */
export function asText({ value, spelling }: Typed): Value {
  if (typeof spelling !== 'object') return spelling ?? value;
  if (Array.isArray(value)) return value.map((item, at) => asText({ value: item, spelling: spellingOf(spelling, at) }));
  if (!isFields(value)) return value;
  return Object.fromEntries(Object.keys(value).map((key) => [key, asText(partOf({ value, spelling }, key))]));
}
