import { MONTHS } from './dates.js';
import { formatOffset, offsetAt, zoneNameAt } from './zones.js';

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const DAY = 86_400_000;
const COMPOUNDS: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  r: '%I:%M:%S %p',
  v: '%e-%^b-%Y',
  h: '%b',
};
const DIRECTIVE = /%([-_0^#]*)(\d{0,3})(:{0,2})(?:E(?=[cCxXyY])|O(?=[deHkIlmMSuUVwWy]))?([a-zA-Z%])/g;

/** Text, or a number with its usual width and padding. */
type Field = string | [number: number, width: number, padding?: ' '];

function fieldOf(letter: string, wall: Date): Field | undefined {
  const [year, month, day, hour] = [wall.getUTCFullYear(), wall.getUTCMonth(), wall.getUTCDate(), wall.getUTCHours()];
  const weekday = wall.getUTCDay();
  const dayOfYear = (date: Date) => Math.floor((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY);
  // An ISO week belongs to the year that its Thursday is in.
  const thursday = () => new Date(wall.getTime() + (4 - (weekday || 7)) * DAY);
  const fields: Record<string, () => Field> = {
    Y: () => [year, 4],
    C: () => [Math.floor(year / 100), 2],
    y: () => [year % 100, 2],
    G: () => [thursday().getUTCFullYear(), 4],
    g: () => [thursday().getUTCFullYear() % 100, 2],
    V: () => [Math.floor(dayOfYear(thursday()) / 7) + 1, 2],
    m: () => [month + 1, 2],
    B: () => MONTHS[month]!,
    b: () => MONTHS[month]!.slice(0, 3),
    d: () => [day, 2],
    e: () => [day, 2, ' '],
    q: () => (day >= 11 && day <= 13 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th')),
    j: () => [dayOfYear(wall) + 1, 3],
    A: () => WEEKDAYS[weekday]!,
    a: () => WEEKDAYS[weekday]!.slice(0, 3),
    u: () => [weekday || 7, 1],
    w: () => [weekday, 1],
    U: () => [Math.floor((dayOfYear(wall) + 7 - weekday) / 7), 2],
    W: () => [Math.floor((dayOfYear(wall) + 7 - ((weekday + 6) % 7)) / 7), 2],
    H: () => [hour, 2],
    k: () => [hour, 2, ' '],
    I: () => [hour % 12 || 12, 2],
    l: () => [hour % 12 || 12, 2, ' '],
    M: () => [wall.getUTCMinutes(), 2],
    S: () => [wall.getUTCSeconds(), 2],
    p: () => (hour < 12 ? 'AM' : 'PM'),
    P: () => (hour < 12 ? 'am' : 'pm'),
    n: () => '\n',
    t: () => '\t',
    '%': () => '%',
  };
  return fields[letter]?.();
}

function padded(field: Field, flags: string, width: string, letter: string): string {
  const [value, usualWidth = 0, usualPadding = '0'] = typeof field === 'string' ? [field, 0, ' '] : field;
  const chosen = /[_0](?=[^_0]*$)/.exec(flags)?.[0];
  let text = String(value);
  if (flags.includes('#') && 'pZ'.includes(letter)) text = text.toLowerCase();
  else if (flags.includes('^') || (flags.includes('#') && 'aAbBhP'.includes(letter))) text = text.toUpperCase();
  if (flags.includes('-')) return text;
  return text.padStart(Number(width) || usualWidth, chosen === '_' ? ' ' : (chosen ?? usualPadding));
}

/** Ruby's `strftime`, in English and in `zone`. Liquid's own formatter asks the machine for its zone and locale. */
export function strftime(time: number, format: string, zone: string): string {
  const offset = offsetAt(time, zone);
  const wall = new Date(time + offset * 60_000);
  return format.replace(DIRECTIVE, (written, flags: string, width: string, colons: string, letter: string) => {
    if (letter === 'z') return formatOffset(offset, colons && ':') + (colons === '::' ? ':00' : '');
    if (colons) return written;
    if (letter === 'L' || letter === 'N') {
      const digits = Number(width) || (letter === 'L' ? 3 : 9);
      return String(wall.getUTCMilliseconds()).padStart(3, '0').padEnd(digits, '0').slice(0, digits);
    }
    let field = fieldOf(letter, wall);
    if (letter === 's') field = [Math.floor(time / 1000), 1];
    else if (letter === 'Z') field = zoneNameAt(time, zone);
    else if (COMPOUNDS[letter]) field = strftime(time, COMPOUNDS[letter], zone);
    return field === undefined ? written : padded(field, flags, width, letter);
  });
}
