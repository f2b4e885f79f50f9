import { toValue } from 'liquidjs';
import { fail } from '../../diagnostics/diagnostic.js';
import type { Filter, Filters } from './filters.js';
import { float, Numeral, whole } from './numeral.js';
import { standard } from './text-filters.js';

/** `units` over ten to the power of `scale`. Ruby's Liquid reckons in decimals, so that 0.1 and 0.2 make 0.3. */
interface Decimal {
  units: bigint;
  scale: number;
  isFloat: boolean;
}

const DECIMAL = /^\s*([+-]?)(\d*)(?:\.(\d+))?(?:e([+-]?\d{1,3})(?!\d))?/i;
/** Multiplying in a loop doubles the digits each time. */
const LARGEST = 10n ** 1000n;
/** More places than a float can tell apart. */
const PLACES = 40;

const power = (exponent: number) => 10n ** BigInt(exponent);

/** Text counts as the number that it starts with, and anything else as 0. */
function decimalOf(value: unknown): Decimal {
  const plain: unknown = toValue(value);
  const text = typeof plain === 'number' || typeof plain === 'string' ? String(plain).slice(0, 1100) : '';
  const [, sign, digits = '', fraction = '', exponent] = DECIMAL.exec(text)!;
  const scale = fraction.length - Number(exponent ?? 0);
  const units = BigInt(`${sign}0${digits}${fraction}`) * power(Math.max(0, -scale));
  const isFloat =
    fraction !== '' || exponent !== undefined || (value instanceof Numeral && value.toString().includes('.'));
  return { units, scale: Math.max(0, scale), isFloat };
}

function valueOf({ units, scale, isFloat }: Decimal): number | Numeral {
  if (isFloat) return float(Number(`${units}e-${scale}`));
  if (units > LARGEST || units < -LARGEST) {
    fail('limit', 'a number has more than 1,000 digits', { hint: 'Look for a number that is multiplied in a loop.' });
  }
  return whole(units);
}

const unitsAt = ({ units, scale }: Decimal, wanted: number) => units * power(wanted - scale);
const remainder = (a: bigint, b: bigint) => ((a % b) + b) % b;
const floored = (a: bigint, b: bigint) => (a - remainder(a, b)) / b;

/** An operation on two numbers that have been brought to one scale. */
const onUnits = (operate: (a: bigint, b: bigint) => bigint) => (a: Decimal, b: Decimal) => {
  const scale = Math.max(a.scale, b.scale);
  return { units: operate(unitsAt(a, scale), unitsAt(b, scale)), scale, isFloat: a.isFloat || b.isFloat };
};

function divisor(units: bigint): bigint {
  return (
    units || fail('template', 'a number is divided by 0', { hint: 'Check that the divisor is set, and is not 0.' })
  );
}

const add = onUnits((a, b) => a + b);
const subtract = onUnits((a, b) => a - b);

function divide(a: Decimal, b: Decimal): Decimal {
  if (!a.isFloat && !b.isFloat) return { ...a, units: floored(a.units, divisor(b.units)) };
  const places = PLACES + String(b.units).length;
  return { units: (a.units * power(places + b.scale)) / divisor(b.units), scale: places + a.scale, isFloat: true };
}

/** `quick` is the same operation, for the small whole numbers that most templates have. */
const binary =
  (exact: (a: Decimal, b: Decimal) => Decimal, quick: (a: number, b: number) => number) => (a: unknown, b: unknown) => {
    const result = Number.isSafeInteger(a) && Number.isSafeInteger(b) ? quick(a as number, b as number) : NaN;
    return Number.isSafeInteger(result) ? result : valueOf(exact(decimalOf(a), decimalOf(b)));
  };

const plus = binary(add, (a, b) => a + b);
const dividedBy = binary(divide, (a, b) => Math.floor(a / b));

const toWhole = (round: (units: bigint, one: bigint) => bigint) => (value: unknown) => {
  const { units, scale } = decimalOf(value);
  return whole(round(units, power(scale)));
};
const floor = toWhole(floored);

const round: Filter = (value, wanted) => {
  const number = decimalOf(value);
  const places = Math.max(-1000, Math.trunc(Number(toValue(wanted))) || 0);
  if (places >= number.scale) return valueOf({ ...number, isFloat: number.isFloat && places > 0 });
  const step = power(number.scale - places);
  const units = (number.units + (number.units < 0n ? -step : step) / 2n) / step;
  return places > 0 ? valueOf({ units, scale: places, isFloat: true }) : whole(units * power(-places));
};

/** Arithmetic as in Ruby's Liquid: exact in decimals, and whole when both numbers are. */
export const mathFilters: Filters = {
  plus,
  minus: binary(subtract, (a, b) => a - b),
  times: binary(
    (a, b) => ({ units: a.units * b.units, scale: a.scale + b.scale, isFloat: a.isFloat || b.isFloat }),
    (a, b) => a * b,
  ),
  // LiquidJS takes a second argument that asks for a whole result.
  divided_by: (a, b, isWhole) => (isWhole ? floor(dividedBy(a, b)) : dividedBy(a, b)),
  modulo: binary(
    onUnits((a, b) => remainder(a, divisor(b))),
    (a, b) => a - Math.floor(a / b) * b,
  ),
  at_least: binary((a, b) => (subtract(a, b).units < 0n ? b : a), Math.max),
  at_most: binary((a, b) => (subtract(a, b).units > 0n ? b : a), Math.min),
  abs(value) {
    const number = decimalOf(value);
    return valueOf({ ...number, units: number.units < 0n ? -number.units : number.units });
  },
  floor,
  ceil: toWhole((units, one) => -floored(-units, one)),
  round,
  *sum(value, key): Generator<unknown, unknown, unknown[]> {
    const items = [toValue(value) ?? []].flat(Infinity);
    return (key ? yield standard.map!.call(this, items, key) : items).reduce(plus, 0);
  },
};
