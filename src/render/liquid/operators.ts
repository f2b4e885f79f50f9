import { type Context, defaultOperators, toValue } from 'liquidjs';
import { Marked } from './html.js';
import { Numeral } from './numeral.js';
import { View } from './view.js';

type Operator = (left: unknown, right: unknown, context: Context) => boolean;

const liquidJs = defaultOperators as unknown as Record<string, Operator>;

const isScalar = (value: unknown) => typeof value !== 'object' || value === null;

/** A page or a root is equal only to itself. */
const hasIdentity = (value: unknown) =>
  isScalar(value) || (value instanceof View && !(value as { equals?: unknown }).equals);

/** Liquid starts several generators for each comparison, which two plain values can do without. */
const quick =
  (name: string, compare: (left: number, right: number) => boolean, isPlain = isScalar): Operator =>
  (left, right, context) =>
    isPlain(left) && isPlain(right) ? compare(left as number, right as number) : liquidJs[name]!(left, right, context);

/** As in Ruby, nil is neither more nor less than anything. JavaScript takes it for 0. */
const ordering = (name: string, compare: (left: number, right: number) => boolean) =>
  quick(name, (left, right) => left !== null && right !== null && compare(left, right));

export const OPERATORS: Record<string, Operator> = {
  ...liquidJs,
  '==': quick('==', (left, right) => left === right, hasIdentity),
  '!=': quick('!=', (left, right) => left !== right, hasIdentity),
  '<': ordering('<', (left, right) => left < right),
  '>': ordering('>', (left, right) => left > right),
  '<=': ordering('<=', (left, right) => left <= right),
  '>=': ordering('>=', (left, right) => left >= right),
  contains(holder, item, context) {
    if (Array.isArray(holder) && isScalar(item) && holder.every(isScalar)) return holder.includes(item);
    if (typeof item === 'string' && (typeof holder === 'string' || holder instanceof Marked)) {
      return holder.valueOf().includes(item);
    }
    const isInText = item instanceof Numeral && typeof toValue(holder) === 'string';
    return liquidJs.contains!(
      holder instanceof Numeral ? holder.toString() : holder,
      isInText ? item.toString() : item,
      context,
    );
  },
};
