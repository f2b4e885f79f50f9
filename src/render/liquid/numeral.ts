import { Drop, Tokenizer, toValue } from 'liquidjs';
import { isPlainNumber, objectOf } from '../../text/parsed.js';
import { isIndex, partOf, spellingOf, type Typed, typedOrder } from '../../text/spelling.js';
import { isFields } from '../../text/values.js';

const WHOLE = /^[+-]?\d+$/;

/** A number that prints as it was typed, such as `1.10` or `007`, and that compares and adds as a number. */
export class Numeral extends Drop {
  /** Text for a whole number that JavaScript cannot hold. */
  readonly #value: number | string;
  readonly #text: string;

  constructor(value: number | string, text: string) {
    super();
    this.#value = value;
    this.#text = text;
  }

  override valueOf(): number | string {
    return this.#value;
  }

  override toString(): string {
    return this.#text;
  }

  toJSON(): number | string {
    return this.#value;
  }

  // Liquid's operators call these five.
  equals(other: unknown): boolean {
    const plain: unknown = toValue(other);
    return typeof plain === 'string' && !(other instanceof Numeral) ? plain === this.#text : this.#compare(other) === 0;
  }

  gt(other: unknown): boolean {
    return this.#compare(other) > 0;
  }

  geq(other: unknown): boolean {
    return this.#compare(other) >= 0;
  }

  lt(other: unknown): boolean {
    return this.#compare(other) < 0;
  }

  leq(other: unknown): boolean {
    return this.#compare(other) <= 0;
  }

  #compare(other: unknown): number {
    const plain: unknown = toValue(other);
    const isNumeric = typeof plain === 'number' || (typeof plain === 'string' && plain.trim() !== '');
    return isNumeric ? compareNumbers(this.#value, plain) : NaN;
  }
}

/** Negative, zero or positive. Whole numbers that are text compare by all their digits. */
export function compareNumbers(a: number | string, b: number | string): number {
  const difference = Number(a) - Number(b);
  if (difference !== 0 || Number.isSafeInteger(Number(a))) return difference;
  return WHOLE.test(String(a)) && WHOLE.test(String(b)) ? Number(BigInt(a) - BigInt(b)) : 0;
}

/** A number that Ruby would hold as a float, and so prints as `2.0` even when it is whole. */
export const float = (value: number): number | Numeral =>
  Number.isSafeInteger(value) ? new Numeral(value, `${value}.0`) : value;

export const whole = (value: bigint): number | Numeral =>
  Number.isSafeInteger(Number(value)) ? Number(value) : new Numeral(String(value), String(value));

export const spelledScalar = (value: unknown, text: string): Numeral | string =>
  typeof value === 'number' || (typeof value === 'string' && WHOLE.test(value)) ? new Numeral(value, text) : text;

const shown = new WeakMap<object, unknown>();

/** A value as templates see it: with its numbers spelled, and its keys in order, as they were typed. */
export function asTyped(typed: Typed): unknown {
  if (typeof typed.spelling !== 'object' || typeof typed.value !== 'object' || !typed.value) return respelled(typed);
  if (!shown.has(typed.value)) shown.set(typed.value, respelled(typed));
  return shown.get(typed.value);
}

function respelled({ value, spelling }: Typed): unknown {
  if (spelling === undefined) return value;
  if (typeof spelling === 'string') return spelledScalar(value, spelling);
  if (Array.isArray(value)) {
    return value.map((item, at) => respelled({ value: item, spelling: spellingOf(spelling, at) }));
  }
  if (!isFields(value)) return value;
  const order = typedOrder(spelling);
  const isOnlyOrder = order && Object.keys(spelling).length === 1;
  const keys = isOnlyOrder ? [] : Object.keys(value);
  const fields = isOnlyOrder
    ? value
    : objectOf(
        keys,
        keys.map((key) => respelled(partOf({ value, spelling }, key))),
        keys.some(isIndex),
      );
  return order ? new Proxy(fields, new InOrder(order)) : fields;
}

class InOrder implements ProxyHandler<object> {
  constructor(private readonly keys: string[]) {}

  ownKeys(): string[] {
    return this.keys;
  }
}

/** Runs `parse` so that `2.0` in a template is not `2`, and a long number keeps its digits. Liquid has no hook for this. */
export function withExactLiterals<T>(parse: () => T): T {
  const { readNumber } = Tokenizer.prototype;
  Tokenizer.prototype.readNumber = function () {
    const token = readNumber.call(this);
    const text = token?.getText();
    if (!token || isPlainNumber(text!)) return token;
    return Object.assign(token, { content: WHOLE.test(text!) ? whole(BigInt(text!)) : float(token.content) });
  };
  try {
    return parse();
  } finally {
    Tokenizer.prototype.readNumber = readNumber;
  }
}
