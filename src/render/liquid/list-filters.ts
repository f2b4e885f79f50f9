import { Drop, isTruthy, toValue, toValueSync, Value } from 'liquidjs';
import { compareText, naturalKey } from '../../text/order.js';
import { isFields } from '../../text/values.js';
import type { Filter, Filters } from './filters.js';
import { Html, Link, stringOf } from './html.js';
import { compareNumbers, Numeral } from './numeral.js';
import { standard } from './text-filters.js';

type Call = ThisParameterType<Filter>;

const NUMERIC = /^-?\d+(\.\d+)?$/;

function listOf(value: unknown): unknown[] {
  const plain: unknown = toValue(value);
  if (!Array.isArray(plain)) return plain === undefined || plain === null ? [] : [value];
  return plain.some(Array.isArray) ? plain.flat(Infinity) : plain;
}

/** Lists of lists keep their shape, where Ruby flattens them: it is how pairs and rows are sorted. */
const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : listOf(value));

const isNil = (value: unknown) => (toValue(value) ?? null) === null;
const isObject = (value: unknown): value is object => isFields(value) && !(value instanceof Drop);

/** Each item's value for `key`, which may be a path such as `author.name`, or with no key the items themselves. */
function keysOf({ context }: Call, items: unknown[], key: unknown): unknown[] {
  context.memoryLimit.use(items.length);
  if (isNil(key)) return items;
  const path = stringOf(key).split('.');
  return items.map((item) => toValueSync(context._getFromScope(item, path, false)));
}

/** A list matches by any of its members, and a number also matches a spreadsheet's text for it. */
function matches(found: unknown, wanted: unknown): boolean {
  if (Array.isArray(found)) return found.some((member) => matches(member, wanted));
  if (found instanceof Numeral) return found.equals(wanted);
  const [a, b] = [toValue(found), toValue(wanted)];
  if (a === b || (wanted instanceof Numeral && wanted.equals(a))) return true;
  return typeof b === 'number' && typeof a === 'string' && NUMERIC.test(a) && Number(a) === b;
}

const selecting = (name: 'where' | 'reject'): Filter =>
  function (value, key, wanted) {
    const isKeyword = wanted instanceof Drop && ![Html, Link, Numeral].some((kind) => wanted instanceof kind);
    if (wanted === undefined || Array.isArray(wanted) || isKeyword) {
      return standard[name]!.call(this, value, key, wanted);
    }
    const items = itemsOf(value);
    const found = keysOf(this, items, key);
    return items.filter((_, index) => matches(found[index], wanted) === (name === 'where'));
  };

/** The expression is true or false as it would be in `if`. */
const selectingByExpression = (keeps: boolean): Filter =>
  function (value, itemName, expression) {
    const { context } = this;
    const test = new Value(stringOf(expression), context.liquid!);
    const items = itemsOf(value);
    const name = stringOf(itemName);
    const scope: Record<string, unknown> = { [name]: null };
    context.memoryLimit.use(items.length);
    context.push(scope);
    try {
      return items.filter((item) => {
        scope[name] = item;
        return isTruthy(toValueSync(test.value(context)), context) === keeps;
      });
    } finally {
      context.pop();
    }
  };

/** Items with no key come last, and equal ones keep their order. */
function sortedBy<K>(items: unknown[], keys: unknown[], keyOf: (key: unknown) => K, compare: (a: K, b: K) => number) {
  const keyed = items.flatMap((item, at) => (isNil(keys[at]) ? [] : { item, key: keyOf(keys[at]) }));
  keyed.sort((a, b) => compare(a.key, b.key));
  return keyed.map(({ item }) => item).concat(items.filter((_, at) => isNil(keys[at])));
}

const isNumeric = (key: unknown) =>
  isNil(key) || typeof toValue(key) === 'number' || NUMERIC.test(stringOf(toValue(key)));

const sorting = (otherwise: (call: Call, items: unknown[], keys: unknown[], key: unknown) => unknown): Filter =>
  function (value, key) {
    const items = itemsOf(value);
    const keys = keysOf(this, items, key);
    if (!keys.every(isNumeric)) return otherwise(this, items, keys, key);
    return sortedBy(items, keys, (part) => toValue(part) as number | string, compareNumbers);
  };

/** What is equal for two values that print alike. Versions 1.1 and 1.10 are two. */
function identityOf(value: unknown): unknown {
  if (value instanceof Numeral) return `\0${value.toString()}`;
  return isObject(value) || Array.isArray(value) ? `\0${JSON.stringify(value)}` : (toValue(value) ?? null);
}

const grouping = (name: string): Filter =>
  function* (value, ...rest): Generator<unknown, unknown, { name: unknown; items: unknown[] }[]> {
    const groups = new Map<unknown, { items: unknown[] }>();
    for (const group of yield standard[name]!.call(this, value, ...rest)) {
      const identity = group.name instanceof Numeral ? identityOf(group.name) : group.name;
      const earlier = groups.get(identity);
      if (earlier) for (const item of group.items) earlier.items.push(item);
      else groups.set(identity, group);
    }
    return [...groups.values()];
  };

/** Liquid's filters for lists, made to find what Jekyll's find and to understand a spreadsheet's numbers. */
export const listFilters: Filters = {
  where: selecting('where'),
  reject: selecting('reject'),
  where_exp: selectingByExpression(true),
  reject_exp: selectingByExpression(false),
  group_by: grouping('group_by'),
  group_by_exp: grouping('group_by_exp'),
  size(value) {
    return standard.size!.call(this, value instanceof Numeral ? value.toString() : toValue(value));
  },
  first(value) {
    return isObject(value) ? Object.entries(value)[0] : standard.first!.call(this, value);
  },
  map(value, key) {
    // A row such as [key, value] is indexed, not flattened.
    return keysOf(this, /^(\d+|first|last|size)\b/.test(stringOf(key)) ? itemsOf(value) : listOf(value), stringOf(key));
  },
  sort: sorting((call, items, _, key) => standard.sort!.call(call, items, key)),
  sort_natural: sorting((_, items, keys) => sortedBy(items, keys, (key) => naturalKey(stringOf(key)), compareText)),
  compact(value, key) {
    const items = itemsOf(value);
    const keys = keysOf(this, items, key);
    return items.filter((_, at) => !isNil(keys[at]));
  },
  uniq(value, key) {
    const items = itemsOf(value);
    const identities = keysOf(this, items, key).map(identityOf);
    const seen = new Set<unknown>();
    return items.filter((_, at) => !seen.has(identities[at]) && seen.add(identities[at]));
  },
};
