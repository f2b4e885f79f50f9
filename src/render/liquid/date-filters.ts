import { readDate } from '../../text/dates.js';
import { strftime } from '../../text/strftime.js';
import { timeOf } from '../../text/zones.js';
import type { Filters } from './filters.js';
import { stringOf } from './html.js';

/** Liquid's date filters, in the site's zone. What is not a date passes through. */
export function dateFilters(siteZone: string, clock: () => number): Filters {
  function timeIn(text: string): number | undefined {
    if (text === 'now' || text === 'today') return clock();
    if (/^\d{5,12}$/.test(text)) return Number(text) * 1000;
    const reading = readDate(text);
    const fraction = /:\d\d[.,](\d{1,3})/.exec(text)?.[1] ?? '';
    return 'date' in reading ? timeOf(reading.date, siteZone) + Number(fraction.padEnd(3, '0')) : undefined;
  }

  const date = (value: unknown, format: unknown = '%B %-d, %Y', zone: unknown = siteZone) => {
    const time = timeIn(stringOf(value));
    return time === undefined || stringOf(format) === '' ? value : strftime(time, stringOf(format), stringOf(zone));
  };
  const spelled = (month: string) => (value: unknown, type: unknown, style: unknown) => {
    if (type !== 'ordinal') return date(value, `%d ${month} %Y`);
    return date(value, style === 'US' ? `${month} %-d%q, %Y` : `%-d%q ${month} %Y`);
  };
  return {
    date,
    date_to_xmlschema: (value) => date(value, '%Y-%m-%dT%H:%M:%S%:z'),
    date_to_rfc822: (value) => date(value, '%a, %d %b %Y %H:%M:%S %z'),
    date_to_string: spelled('%b'),
    date_to_long_string: spelled('%B'),
  };
}
