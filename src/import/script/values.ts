// What a config's code can reach while it is read: its own data, and a few functions that only compute.
import { posix } from 'node:path';

// The values of the code that is read have no types.
// oxlint-disable-next-line no-explicit-any
export type Any = any;

/** What only running the code, or one of its packages, could tell. */
export const UNKNOWN: unique symbol = Symbol('unknown');

/** The key under which an object notes that unknown keys were spread into it. */
export const REST = '…';

const MAX_LENGTH = 1_000_000;

const names = (list: string) => new Set(list.split(' '));
const STRING_METHODS = names(
  'at charAt concat endsWith includes indexOf lastIndexOf localeCompare match normalize replace replaceAll slice split startsWith substring toLowerCase toString toUpperCase trim',
);
const LIST_METHODS = names(
  'at concat every filter find findIndex flat flatMap forEach includes indexOf join map pop push reduce reverse shift slice some sort toReversed toSorted unshift',
);

export const isObject = (value: unknown): value is Record<string, Any> => typeof value === 'object' && value !== null;

export const bounded = (value: Any): Any =>
  (typeof value === 'string' || Array.isArray(value)) && value.length > MAX_LENGTH ? UNKNOWN : value;

/** Own keys and listed methods only, so that no prototype or constructor is ever reached. */
export function memberOf(holder: Any, key: Any): Any {
  if (holder === UNKNOWN || key === UNKNOWN || typeof holder === 'function') return UNKNOWN;
  if (holder === undefined || holder === null) return undefined;
  if (Object.hasOwn(holder, key)) return holder[key];
  const methods = typeof holder === 'string' ? STRING_METHODS : Array.isArray(holder) ? LIST_METHODS : undefined;
  if (methods?.has(key) || (holder instanceof RegExp && key === 'test')) {
    const takesAny = /^(push|unshift|concat)$/.test(key) && Array.isArray(holder);
    return (...args: Any[]) => (args.includes(UNKNOWN) && !takesAny ? UNKNOWN : (holder as Any)[key](...args));
  }
  return Object.hasOwn(holder, REST) ? UNKNOWN : undefined;
}

export function setMember(holder: Any, key: Any, value: Any): void {
  if (!isObject(holder) || key === UNKNOWN || key === '__proto__') return;
  if (!Array.isArray(holder) || Number(key) <= holder.length) (holder as Any)[key] = value;
}

export function spreadInto(target: Any, source: Any): Any {
  if (source === UNKNOWN) setMember(target, REST, UNKNOWN);
  else for (const [key, value] of Object.entries(source ?? {})) setMember(target, key, value);
  return target;
}

const ofKnown =
  (compute: (...args: Any[]) => Any) =>
  (...args: Any[]) =>
    args.includes(UNKNOWN) ? UNKNOWN : compute(...args);

/** Made anew for each module, which may change them. The environment is that of a plain production build. */
export const globals = (): Record<string, Any> => ({
  undefined: undefined,
  process: { env: { NODE_ENV: 'production' }, cwd: () => '/' },
  Object: {
    keys: ofKnown(Object.keys),
    values: ofKnown(Object.values),
    entries: ofKnown(Object.entries),
    fromEntries: ofKnown(Object.fromEntries),
    freeze: (value: Any) => value,
    assign: (target: Any, ...sources: Any[]) => sources.reduce(spreadInto, target),
  },
  Array: { isArray: ofKnown(Array.isArray) },
  Boolean: (value: Any) => Boolean(value),
  String: ofKnown(String),
  Number: ofKnown(Number),
  parseInt: ofKnown(parseInt),
  encodeURI: ofKnown(encodeURI),
  encodeURIComponent: ofKnown(encodeURIComponent),
});

/** The mark of a path that starts at the project folder, as `__dirname` does. */
export const PROJECT = '/\0project';

export function pathModule(): Record<string, Any> {
  const path = {
    join: ofKnown(posix.join),
    resolve: ofKnown((...parts) => posix.join(...(parts[0].startsWith(PROJECT) ? [] : [PROJECT]), ...parts)),
    basename: ofKnown(posix.basename),
  };
  return { ...path, default: path };
}

// oxlint-disable eqeqeq
export const OPERATORS: Record<string, (a: Any, b: Any) => Any> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
