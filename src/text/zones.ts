import { type IsoDate, twoDigits } from './dates.js';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const DAY_LENGTH = '2024-03-01'.length;
const LOCAL_LENGTH = '2024-03-01T10:00:00'.length;

const formats = new Map<string, Intl.DateTimeFormat>();

/** Minutes east of UTC in `zone` at `time`. Throws a RangeError for an unknown zone. */
export function offsetAt(time: number, zone: string): number {
  // Intl takes tens of milliseconds to start.
  if (zone === 'UTC') return 0;
  let format = formats.get(zone);
  if (!format) {
    formats.set(zone, (format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' })));
  }
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(time)) ?? [];
  return (sign === '-' ? -1 : 1) * (+hours * 60 + +minutes);
}

/** Milliseconds since 1970. A date that names no zone is read in `zone`. */
export function timeOf(date: IsoDate, zone: string): number {
  if (date.length > LOCAL_LENGTH) return Date.parse(date);
  const wall = Date.parse(date.length === DAY_LENGTH ? date : `${date}Z`);
  // Clocks may skip the very time that was named; the offset from before the skip keeps it on its day.
  const before = offsetAt(wall - DAY, zone);
  const after = offsetAt(wall + DAY, zone);
  const skipsOrStays = before === after || offsetAt(wall - after * MINUTE, zone) !== after;
  return wall - (skipsOrStays ? before : after) * MINUTE;
}

export function formatOffset(offset: number, separator: string): string {
  const size = Math.abs(offset);
  return `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}${separator}${twoDigits(size % 60)}`;
}

/** `time` as a clock in `zone` shows it, with the offset. */
export function timestampIn(time: number, zone: string): IsoDate {
  const offset = offsetAt(time, zone);
  return (
    new Date(time + offset * MINUTE).toISOString().slice(0, LOCAL_LENGTH) + (offset ? formatOffset(offset, ':') : 'Z')
  );
}

/** A day stays a day; a time is restated in `zone`, so that a site's dates sort as text. */
export const inZone = (date: IsoDate, zone: string): IsoDate =>
  date.length === DAY_LENGTH || (zone === 'UTC' && date.endsWith('Z')) ? date : timestampIn(timeOf(date, zone), zone);

/** Each locale has the short names of its own region only. */
const NAMING_LOCALES = ['en-US', 'en-GB', 'en-CA', 'en-AU', 'en-IN', 'en-ZA', 'en-HK', 'ja'];
const namers = new Map<string, Intl.DateTimeFormat>();

/** A name such as `CEST`, or for a zone that has none its offset, as the time zone database gives it: `-03`. */
export function zoneNameAt(time: number, zone: string): string {
  if (zone === 'UTC') return zone;
  for (const locale of NAMING_LOCALES) {
    let namer = namers.get(locale + zone);
    namer ??= new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName: 'short' });
    namers.set(locale + zone, namer);
    const name = namer.formatToParts(time).find(({ type }) => type === 'timeZoneName')!.value;
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return formatOffset(offsetAt(time, zone), '').replace(/00$/, '');
}
