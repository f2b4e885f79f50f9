import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { isIndex, ORDER, SPELLING, type Spelling, type Typed } from './spelling.js';
import { failTooDeep, type Fields, toValue, type Value } from './values.js';

/** A scalar in a parser's result, with the text that it was read from. */
export class Scalar {
  constructor(
    readonly value: unknown,
    readonly text: string,
  ) {}

  // The YAML parser makes a key of any object but a plain one by calling `toString`.
  get [Symbol.toStringTag](): string {
    return 'Scalar';
  }

  toString(): string {
    return isIndex(this.text) ? ORDER + this.text : this.text;
  }
}

/** Whether JavaScript prints the number just as it is written, and holds it exactly. */
export const isPlainNumber = (text: string): boolean =>
  String(Number(text)) === text && Math.abs(Number(text)) < 2 ** 53;

/** A whole number that JavaScript cannot hold is a bigint, and so becomes text. */
export const exactly = (number: number, text: string): number | bigint =>
  Number.isSafeInteger(number) || !/^[+-]?\d+$/.test(text) ? number : BigInt(text);

/** Long text counts as several values, since each alias of it is stored in full. */
const partsOf = (value: unknown) => (typeof value === 'string' ? 1 + (value.length >> 6) : 1);

function put<T>(holder: Record<string, T>, key: string, item: T): void {
  if (key !== '__proto__') holder[key] = item;
  else Object.defineProperty(holder, key, { value: item, enumerable: true, writable: true, configurable: true });
}

/** JSON for an object with these keys. Parsing it takes less room than setting them: a key `1000` would get 1,500 slots. */
export const blankOf = (keys: string[]): string => `{${keys.map((key) => `${JSON.stringify(key)}:null`).join()}}`;

export function objectOf<T>(keys: string[], items: T[], hasIndex: boolean): Record<string, T> {
  const object: Record<string, T> = hasIndex ? JSON.parse(blankOf(keys)) : {};
  for (const [at, key] of keys.entries()) put(object, key, items[at]!);
  return object;
}

/**
 * Splits a parser's result into a value of at most `budget` parts and its spelling. `readMarked` gives the value of a
 * scalar that went through the parser as marked text.
 */
export function splitParsed(
  parsed: unknown,
  { budget = Infinity, readMarked }: { budget?: number; readMarked?: (text: string) => unknown },
): Typed {
  /** That of the value which `copy` last returned. */
  let spelling: Spelling | undefined;

  function scalar(read: unknown, text: string): Value {
    const value = toValue(read);
    spelling = typeof read === 'bigint' || String(value) !== text ? text : undefined;
    return value;
  }

  function copy(node: unknown, depth: number): Value {
    budget -= partsOf(node instanceof Scalar ? node.text : node);
    if (budget < 0) {
      const details = { line: 1, hint: 'Use fewer aliases of aliases.' };
      fail('limit', `YAML aliases expand to more than ${LIMITS.aliasedValues} values`, details);
    }
    if (depth > LIMITS.valueDepth) failTooDeep();
    spelling = undefined;
    if (typeof node === 'string') {
      if (!readMarked || node[0] !== SPELLING) return node;
      const text = node.slice(1);
      return scalar(readMarked(text), text);
    }
    if (node instanceof Scalar) return scalar(node.value, node.text);
    if (typeof node !== 'object' || node === null || node instanceof Date) return toValue(node);
    return Array.isArray(node) ? copyList(node, depth) : copyFields(node as Record<string, unknown>, depth);
  }

  function copyList(list: unknown[], depth: number): Value[] {
    let parts: Record<string, Spelling> | undefined;
    const items = list.map((item, index) => {
      const value = copy(item, depth + 1);
      if (spelling) (parts ??= {})[index] = spelling;
      return value;
    });
    spelling = parts;
    return items;
  }

  function copyFields(node: Record<string, unknown>, depth: number): Fields {
    const written = Object.keys(node);
    const hasIndex = written.some((key) => key[0] === ORDER);
    const keys = hasIndex ? written.map((key) => (key[0] === ORDER ? key.slice(1) : key)) : written;
    const spelledKeys: string[] = [];
    const parts: (Spelling | string[])[] = [];
    const items = written.map((key, at) => {
      budget -= partsOf(key) - 1;
      const item = copy(node[key], depth + 1);
      if (spelling) parts[spelledKeys.push(keys[at]!) - 1] = spelling;
      return item;
    });
    const fields = objectOf(keys, items, hasIndex);
    if (hasIndex && Object.keys(fields).some((key, at) => key !== keys[at])) {
      parts[spelledKeys.push(ORDER) - 1] = [...new Set(keys)];
    }
    spelling = parts.length > 0 ? objectOf(spelledKeys, parts, hasIndex) : undefined;
    return fields;
  }

  const value = copy(parsed, 0);
  return { value, spelling };
}

/** Makes a text with parts of it replaced, without holding millions of pieces at once. */
export class Rewrite {
  #pieces: string[] = [];
  #done = '';
  #from = 0;

  constructor(private readonly text: string) {}

  /** Parts must come in order. */
  replace(start: number, end: number, replacement: string): void {
    this.#pieces.push(this.text.slice(this.#from, start), replacement);
    this.#from = end;
    if (this.#pieces.length > 10_000) [this.#done, this.#pieces] = [this.#done + this.#pieces.join(''), []];
  }

  toString(): string {
    return this.#done + this.#pieces.join('') + this.text.slice(this.#from);
  }
}
