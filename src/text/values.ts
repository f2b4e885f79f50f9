import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';

/** What front matter, data and `site` are made of: it survives JSON and a trip to a worker unchanged. */
export type Value = null | boolean | number | string | Value[] | Fields;
export interface Fields {
  [key: string]: Value;
}

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const fieldOf = (holder: Value | undefined, key: string): Value | undefined =>
  typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key) ? (holder as Fields)[key] : undefined;

export function failTooDeep(line = 1): never {
  fail('limit', `values are nested more than ${LIMITS.valueDepth} deep`, {
    line,
    hint: 'Flatten them, and check that none contains itself.',
  });
}

/** Copies `input` as a `Value`. Dates become ISO text. */
export function toValue(input: unknown): Value {
  const copy = (value: unknown, depth: number): Value => {
    if (depth > LIMITS.valueDepth) failTooDeep();
    if (typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== 'object' || value === null) return null;
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : value.toISOString();
    if (value instanceof URL) return value.href;
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, (item) => copy(item, depth + 1));
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([key, item]) => [key, copy(item, depth + 1)]));
  };
  return copy(input, 0);
}

/** Objects are merged key by key, at any depth. Any other value of `over` wins whole. */
export function merged(under: Fields, over: Fields): Fields {
  const both = Object.entries(over).map(([key, value]) => {
    const old = fieldOf(under, key);
    return [key, isFields(old) && isFields(value) ? merged(old, value) : value];
  });
  return { ...under, ...Object.fromEntries(both) };
}
