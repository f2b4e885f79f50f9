/**
 * A date as `2024-03-01`, `2024-03-01T10:00:00` or `2024-03-01T10:00:00+01:00`. The first two name no zone, and mean
 * the site's. Nothing here asks the machine for its zone or locale.
 */
export type IsoDate = string;

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

const TIME =
  /(?:T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?(?: \(?([A-Z]{3,4})\)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;

// The names of RFC 2822, and Europe's. Most others, such as IST, stand for several zones.
const ZONE_NAMES: Record<string, string> = {
  EST: '-5',
  EDT: '-4',
  CST: '-6',
  CDT: '-5',
  MST: '-7',
  MDT: '-6',
  PST: '-8',
  PDT: '-7',
  CET: '+1',
  CEST: '+2',
  EET: '+2',
  EEST: '+3',
};

export type DateReading = { date: IsoDate } | { problem: 'ambiguous' | 'unreadable'; readings: string[] };

// Most dates are written so. Every month has 28 days.
const PLAIN = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ?)?$/;

export function readDate(written: string): DateReading {
  if (PLAIN.test(written)) return { date: written };
  const text = inUsualForm(written.trim().replace(/\s+/g, ' ').replace(WEEKDAY, ''));
  const time = text.length < 80 ? TIME.exec(text) : null;
  const days = [...new Set(possibleDays(time ? text.slice(0, time.index) : text).flatMap(isoDay))];
  const clock = time ? isoTime(time) : '';
  if (days.length === 0 || clock === undefined) return { problem: 'unreadable', readings: [] };
  return days.length === 1 ? { date: days[0] + clock } : { problem: 'ambiguous', readings: days };
}

const ZONE = String.raw`(Z|[+-]\d\d(?::?\d\d)?)?`;

/** What Go, JavaScript and the rarer forms of ISO 8601 write, and how the same is usually written. */
const REWRITES: [RegExp, string][] = [
  // JavaScript's "GMT+0100 (Central European Time)", and Go's "+0300 +03".
  [/([+-]\d{4}) (?:\([^()]*\)|[+-]\d{2,4})$/, '$1'],
  // Unix's "Mar 1 10:00:00 CET 2024".
  [/^([a-z]{3} \d\d?) (\d\d?:\d\d(?::\d\d)?(?: [a-z]{3,4}| [+-]\d{4})?) (\d{4})$/i, '$1 $3 $2'],
  // The two-digit years of RFC 822 and RFC 850.
  [/^(?<head>\d\d[ -][a-z]{3}[ -])(?<year>69|[7-9]\d)(?= \d\d:)/i, '$<head>19$<year>'],
  [/^(?<head>\d\d[ -][a-z]{3}[ -])(?<year>\d\d)(?= \d\d:)/i, '$<head>20$<year>'],
  [new RegExp(String.raw`T(\d\d)(\d\d)(\d\d)(?:[.,]\d+)?${ZONE}$`), 'T$1:$2:$3$4'],
  [new RegExp(String.raw`T(\d\d)(\d\d)${ZONE}$`), 'T$1:$2$3'],
  [new RegExp(String.raw`(?<=\d)T(\d\d)${ZONE}$`), 'T$1:00$2'],
];

function inUsualForm(text: string): string {
  if (text.length >= 120) return text;
  // Hugo takes seconds since 1970.
  if (/^\d{9,10}$/.test(text)) return new Date(Number(text) * 1000).toISOString();
  return REWRITES.reduce((result, [pattern, usual]) => result.replace(pattern, usual), text);
}

type Day = [year: number, month: number, day: number];

function possibleDays(text: string): Day[] {
  const match = (pattern: RegExp) => pattern.exec(text)?.slice(1) as [string, string, string] | undefined;
  let parts;
  if ((parts = match(/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/) ?? match(/^(\d{4})(\d\d)(\d\d)$/))) {
    return [[+parts[0], +parts[1], +parts[2]]];
  }
  // Only countries that put the day first write dates with dots.
  if ((parts = match(/^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/))) return [[+parts[2], +parts[1], +parts[0]]];
  if ((parts = match(/^(\d\d?)[-/](\d\d?)[-/](\d{4})$/))) {
    return [
      [+parts[2], +parts[1], +parts[0]],
      [+parts[2], +parts[0], +parts[1]],
    ];
  }
  if ((parts = match(/^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i))) {
    return [[+parts[2], monthNumber(parts[0]), +parts[1]]];
  }
  if ((parts = match(/^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})[.,]?[ -](\d{4})$/i))) {
    return [[+parts[2], monthNumber(parts[1]), +parts[0]]];
  }
  if ((parts = match(/^(\d{4})[ -]([a-z]{3,9})[ -](\d\d?)$/i))) return [[+parts[0], monthNumber(parts[1]), +parts[2]]];
  if ((parts = match(/^(\d{4})-(\d\d)$/))) return [[+parts[0], +parts[1], 1]];
  if ((parts = match(/^([a-z]{3,9})\.?,? (\d{4})$/i))) return [[+parts[1], monthNumber(parts[0]), 1]];
  if ((parts = match(/^(\d{4})-(\d{3})$/))) return dayOfYear(+parts[0], +parts[1], 0);
  if ((parts = match(/^(\d{4})-?W(\d\d)(?:-?([1-7]))?$/))) {
    // Week 1 is the one with January 4, and a week belongs to the year of its Thursday.
    const thursday = +parts[1] * 7 + 1 - (new Date(Date.UTC(+parts[0], 0, 4)).getUTCDay() || 7);
    return dayOfYear(+parts[0], thursday, Number(parts[2] ?? 1) - 4);
  }
  return [];
}

/** The day that is `later` days after the year's day `number`, if the year has that one. */
function dayOfYear(year: number, number: number, later: number): Day[] {
  if (new Date(Date.UTC(year, 0, number)).getUTCFullYear() !== year) return [];
  const day = new Date(Date.UTC(year, 0, number + later));
  return [[day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate()]];
}

const monthNumber = (name: string) =>
  MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;

export const twoDigits = (number: number | string): string => String(number).padStart(2, '0');

function isoDay([year, month, day]: Day): string[] {
  const real = year >= 1 && month >= 1 && month <= 12 && new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
  return real ? [`${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`] : [];
}

function isoTime([, hour = '', minute = '', second = '00', half, written, name]: RegExpExecArray): string | undefined {
  const zone = written ?? ZONE_NAMES[name?.toUpperCase() ?? ''];
  if ((name && !zone) || (half && +hour > 12)) return undefined;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const [, sign, zoneHours = '0', zoneMinutes = '00'] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone ?? '') ?? [];
  if (hours > 23 || +minute > 59 || +second > 59 || +zoneHours > 14 || +zoneMinutes > 59) return undefined;
  const offset = sign ? `${sign}${twoDigits(zoneHours)}:${zoneMinutes}` : zone ? 'Z' : '';
  return `T${twoDigits(hours)}:${minute}:${second}${offset}`;
}
