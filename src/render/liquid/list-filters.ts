import { Drop, toValue } from 'liquidjs';
import { type Filter, type Filters, standard } from './filters.js';
import { Html, Link, stringOf } from './html.js';

const NUMERIC = /^-?\d+(\.\d+)?$/;

const listOf = (value: unknown): unknown[] => [toValue(value) ?? []].flat();

/** A list matches by any of its members, and a number also matches a spreadsheet's text for it. */
function matches(found: unknown, wanted: unknown): boolean {
  if (Array.isArray(found)) return found.some((member) => matches(member, wanted));
  const [a, b] = [toValue(found), toValue(wanted)];
  return a === b || (typeof b === 'number' && typeof a === 'string' && NUMERIC.test(a) && Number(a) === b);
}

const selecting = (name: 'where' | 'reject'): Filter =>
  function* (value, ...rest): Generator<unknown, unknown, unknown[]> {
    const [key, wanted] = rest;
    const isKeyword = wanted instanceof Drop && !(wanted instanceof Html || wanted instanceof Link);
    if (wanted === undefined || Array.isArray(wanted) || isKeyword) {
      return yield standard[name]!.call(this, value, ...rest);
    }
    const items = listOf(value);
    const found = yield standard.map!.call(this, items, key);
    return items.filter((_, index) => matches(found[index], wanted) === (name === 'where'));
  };

/** An expression that is just a variable asks whether it is set, as it would in `if`. */
const withTruth = (name: string): Filter =>
  function (value, itemName, expression) {
    const text = stringOf(expression).trim();
    return standard[name]!.call(this, value, itemName, /^[\w.-]+$/.test(text) ? `${text} and true` : text);
  };

/** Liquid's filters for lists, made to find what Jekyll's find and to understand a spreadsheet's numbers. */
export const listFilters: Filters = {
  where: selecting('where'),
  reject: selecting('reject'),
  where_exp: withTruth('where_exp'),
  reject_exp: withTruth('reject_exp'),
  size(value) {
    return standard.size!.call(this, toValue(value));
  },
  *sort(value, key): Generator<unknown, unknown, unknown[]> {
    const items = listOf(value);
    const keys = key === undefined ? items : yield standard.map!.call(this, items, key);
    if (!keys.every((part) => NUMERIC.test(stringOf(part)))) return yield standard.sort!.call(this, items, key);
    const numbered = items.map((item, index) => ({ item, number: Number(stringOf(keys[index])) }));
    return numbered.sort((a, b) => a.number - b.number).map(({ item }) => item);
  },
  uniq: (value) => [...new Map(listOf(value).map((item) => [toValue(item), item])).values()],
};
