import { MONTHS, twoDigits } from './dates.js';
import { formatOffset, offsetAt } from './zones.js';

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
  h: '%b',
};

/** Formats in English, in `zone`. Liquid's own formatter asks the machine for its zone and locale. */
export function strftime(time: number, format: string, zone: string): string {
  const offset = offsetAt(time, zone);
  const wall = new Date(time + offset * 60_000);
  const [year, month, day, hour] = [wall.getUTCFullYear(), wall.getUTCMonth(), wall.getUTCDate(), wall.getUTCHours()];
  const weekday = wall.getUTCDay();
  const yearDay = Math.floor((wall.getTime() - Date.UTC(year, 0)) / DAY);
  const spaced = (number: number) => String(number).padStart(2);
  const fields: Record<string, (flags: string) => string | number> = {
    Y: () => year,
    C: () => twoDigits(Math.floor(year / 100)),
    y: () => twoDigits(year % 100),
    m: () => twoDigits(month + 1),
    B: () => MONTHS[month]!,
    b: () => MONTHS[month]!.slice(0, 3),
    d: () => twoDigits(day),
    e: () => spaced(day),
    q: () => (day >= 11 && day <= 13 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th')),
    j: () => String(yearDay + 1).padStart(3, '0'),
    A: () => WEEKDAYS[weekday]!,
    a: () => WEEKDAYS[weekday]!.slice(0, 3),
    u: () => weekday || 7,
    w: () => weekday,
    U: () => twoDigits(Math.floor((yearDay + 7 - weekday) / 7)),
    W: () => twoDigits(Math.floor((yearDay + 7 - ((weekday + 6) % 7)) / 7)),
    H: () => twoDigits(hour),
    k: () => spaced(hour),
    I: () => twoDigits(hour % 12 || 12),
    l: () => spaced(hour % 12 || 12),
    M: () => twoDigits(wall.getUTCMinutes()),
    S: () => twoDigits(wall.getUTCSeconds()),
    L: () => String(wall.getUTCMilliseconds()).padStart(3, '0'),
    p: () => (hour < 12 ? 'AM' : 'PM'),
    P: () => (hour < 12 ? 'am' : 'pm'),
    s: () => Math.floor(time / 1000),
    z: (flags) => formatOffset(offset, flags.includes(':') ? ':' : ''),
    Z: () => zone,
    n: () => '\n',
    t: () => '\t',
    '%': () => '%',
  };
  return format.replace(/%([-_0^:]*)([a-z%])/gi, (written, flags: string, letter: string) => {
    const compound = COMPOUNDS[letter];
    let text = compound ? strftime(time, compound, zone) : String(fields[letter]?.(flags) ?? written);
    if (flags.includes('-')) text = text.replace(/^[0 ]+(?=\d)/, '');
    if (flags.includes('_')) text = text.replace(/^0+(?=\d)/, (zeros) => ' '.repeat(zeros.length));
    if (flags.includes('0')) text = text.replace(/^ /, '0');
    return flags.includes('^') ? text.toUpperCase() : text;
  });
}
