import { posix } from 'node:path';
import type { UrlStyle } from '../config/types.js';
import { fail } from '../diagnostics/diagnostic.js';
import { Uri } from '../location/index.js';
import { strftime } from '../text/strftime.js';
import { timeOf } from '../text/zones.js';
import { styled } from './name-styles.js';
import { checkedNames, filePath, folderPath, type OutputPath, styledPath } from './output-path.js';

export const PLACEHOLDER = /:(?:\{([^{}]*)\}|([a-z]+(?:_[a-z]+)*))/g;

/** What a placeholder stands for. A list gives a part of the path for each item. */
export type ValueOf = (name: string, isLastChoice: boolean) => string | string[] | undefined;

export const DATE_PARTS: Readonly<Record<string, string>> = {
  year: '%Y',
  short_year: '%y',
  month: '%m',
  i_month: '%-m',
  short_month: '%b',
  long_month: '%B',
  day: '%d',
  i_day: '%-d',
  y_day: '%j',
  week: '%V',
  w_year: '%G',
  w_day: '%u',
  short_day: '%a',
  long_day: '%A',
  hour: '%H',
  minute: '%M',
  second: '%S',
};

export const isDatePart = (name: string): boolean => Object.hasOwn(DATE_PARTS, name);

export const datePart = (name: string, date: string | undefined, zone: string): string | undefined =>
  date && strftime(timeOf(date, zone), DATE_PARTS[name]!, zone);

/** `slug,title|plain|lower`: the first choice that has a value, in its styles. */
function chosen(choices: string, valueOf: ValueOf): string | undefined {
  const all = choices.split(',');
  for (const [at, choice] of all.entries()) {
    const [name, ...styles] = choice.split('|').map((word) => word.trim());
    const value = name ? valueOf(name, at === all.length - 1) : undefined;
    if (value !== undefined) return [...new Set([value].flat().map((part) => styled(part, styles)))].join('/');
  }
  return undefined;
}

/** The path that a pattern gives, or `undefined` if a placeholder has no value. The pattern is URL text. */
export function fillPattern(pattern: string, valueOf: ValueOf): string | undefined {
  const [start = '', ...rest] = pattern.trim().split(PLACEHOLDER);
  let path = Uri.decode(start);
  const top = path.slice(0, path.lastIndexOf('/') + 1);
  for (let at = 0; at < rest.length; at += 3) {
    const value = chosen(rest[at] ?? rest[at + 1]!, valueOf);
    if (value === undefined) return undefined;
    path = (value.startsWith('/') ? top : path) + value + Uri.decode(rest[at + 2]!);
  }
  return posix.normalize(`/${path}`);
}

/** The place of a page at a path. Its ending says whether that is a folder or a file, and else `style` does. */
export function placeAt(path: string, style: UrlStyle): OutputPath {
  const refuse = (problem: string, hint: string) => fail('bad-place', `the place "${path}" ${problem}`, { hint });
  const stem = checkedNames(path, refuse).join('/');
  if (path.endsWith('/')) return styledPath(stem, 'directory');
  if (/(^|\/)\.html$/.test(stem)) return folderPath(stem.slice(0, -'.html'.length));
  return /\.html?$/i.test(stem) ? filePath(stem) : styledPath(stem, style);
}
