import { expect, test } from 'vitest';
import { readDate } from '../../src/text/dates.js';
import { inZone } from '../../src/text/zones.js';

test.each([
  '2024-03-01',
  '2024-3-1',
  '2024/03/01',
  '20240301',
  'March 1, 2024',
  'Mar. 1st 2024',
  '1 Mar 2024',
  '01.03.2024',
  'Friday, 1 March 2024',
])('%s is the first of March', (text) => expect(readDate(text)).toEqual({ date: '2024-03-01' }));

test.each([
  ['2024-03-01 10:00 +0100', '2024-03-01T10:00:00+01:00'],
  ['2024-03-01T10:00:05.123Z', '2024-03-01T10:00:05Z'],
  ['2024-03-01 10:00:00 +0530 IST', '2024-03-01T10:00:00+05:30'],
  ['Fri, 01 Mar 2024 10:00:00 GMT', '2024-03-01T10:00:00Z'],
  ['2024-03-01 10:00 PST', '2024-03-01T10:00:00-08:00'],
  ['March 1, 2024 at 12:30 AM', '2024-03-01T00:30:00'],
  ['13/03/2024', '2024-03-13'],
  ['03/13/2024', '2024-03-13'],
  ['03/03/2024', '2024-03-03'],
])('%s is %s', (text, date) => expect(readDate(text)).toEqual({ date }));

test('01/03/2024 has two readings', () => {
  expect(readDate('01/03/2024')).toEqual({ problem: 'ambiguous', readings: ['2024-03-01', '2024-01-03'] });
});

test.each(['', 'soon', '2023-02-29', '2024-13-01', '2024-03-01 25:00', '2024-03-01 10:00 IST', '1/3/24'])(
  '%j is not guessed at',
  (text) => expect(readDate(text)).toMatchObject({ problem: 'unreadable' }),
);

test.each([
  ['2024-03-01', 'Asia/Tokyo', '2024-03-01'],
  ['2024-03-01T23:00:00Z', 'Asia/Tokyo', '2024-03-02T08:00:00+09:00'],
  ['2024-07-01T10:00:00', 'Europe/Berlin', '2024-07-01T10:00:00+02:00'],
  ['2024-03-31T02:30:00', 'Europe/Berlin', '2024-03-31T03:30:00+02:00'],
  ['2024-03-01T10:00:00+01:00', 'UTC', '2024-03-01T09:00:00Z'],
])('%s in %s is %s', (date, zone, expected) => expect(inZone(date, zone)).toBe(expected));

test.each([
  ['Jekyll', '2024-03-01 10:00:00.000000000 +01:00', '2024-03-01T10:00:00+01:00'],
  ['Jekyll', '2024-03-01 10:00:00 Z', '2024-03-01T10:00:00Z'],
  ['YAML', '2024-03-01t10:00:00.10 -5', '2024-03-01T10:00:00-05:00'],
  ['Hugo', '2024-03-01T10:00:00-0700', '2024-03-01T10:00:00-07:00'],
  ['Hugo', '2024-03-01 10:00:00.5 +0300 +03', '2024-03-01T10:00:00+03:00'],
  ['Hugo', '01 Mar 24 10:00 MST', '2024-03-01T10:00:00-07:00'],
  ['Hugo', 'Monday, 01-Mar-99 10:00:00 UTC', '1999-03-01T10:00:00Z'],
  ['Hugo', 'Fri Mar  1 10:00:00 2024', '2024-03-01T10:00:00'],
  ['Hugo', 'Fri Mar  1 10:00:00 CET 2024', '2024-03-01T10:00:00+01:00'],
  ['Hugo', 'Fri Mar 01 10:00:00 -0700 2024', '2024-03-01T10:00:00-07:00'],
  ['Hugo', '1709287200', '2024-03-01T10:00:00Z'],
  ['Docusaurus', '2024-03-01T10:00', '2024-03-01T10:00:00'],
  ['Astro', 'Mar 01 2024', '2024-03-01'],
  ['Astro', 'March 2024', '2024-03-01'],
  ['VitePress', 'Fri Mar 01 2024 10:00:00 GMT+0100 (Central European Standard Time)', '2024-03-01T10:00:00+01:00'],
  ['Eleventy', '2024-03', '2024-03-01'],
  ['Eleventy', '2024-061', '2024-03-01'],
  ['Eleventy', '2024-W09-5', '2024-03-01'],
  ['Eleventy', '2025-W01', '2024-12-30'],
  ['Eleventy', '20240301T100005Z', '2024-03-01T10:00:05Z'],
  ['Eleventy', '2024-03-01T10', '2024-03-01T10:00:00'],
])('as %s takes it, %s is %s', (_, text, date) => expect(readDate(text)).toEqual({ date }));

test.each(['2023-366', '2024-W53-1', '2024-13', 'Spring 2024'])('there is no day %s', (text) =>
  expect(readDate(text)).toMatchObject({ problem: 'unreadable' }),
);
