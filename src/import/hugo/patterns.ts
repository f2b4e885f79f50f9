// Hugo's permalink patterns: which one holds for a page, and what it is in Pubmap's words.

import { posix } from 'node:path';
import { styled } from '../../site/name-styles.js';
import { matcher } from '../../sources/globs.js';
import { type Fields, isFields } from '../../text/values.js';
import type { Move } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { isBranch, type OldSite } from './old-site.js';
import { at, isOn } from './settings.js';

export type Kind = 'home' | 'page' | 'section' | 'taxonomy' | 'term';

const PLACEHOLDERS: Record<string, string> = {
  year: ':year',
  month: ':month',
  monthname: ':long_month',
  day: ':day',
  weekday: ':weekday',
  yearday: ':i_y_day',
  weekdayname: ':long_day',
  section: ':section',
  title: ':title',
  slug: ':{slug,title}',
  filename: ':name',
  contentbasename: ':name',
  slugorfilename: ':{slug,name}',
  slugorcontentbasename: ':{slug,name}',
  // Go writes a date's format as one certain day.
  2006: ':year',
  '06': ':short_year',
  '01': ':month',
  1: ':i_month',
  Jan: ':short_month',
  January: ':long_month',
  '02': ':day',
  2: ':i_day',
  '002': ':y_day',
  Mon: ':short_day',
  Monday: ':long_day',
  15: ':hour',
  '04': ':minute',
  '05': ':second',
};

/** Hugo takes a page with no date to be of the first day of the year 1. */
const UNDATED: Record<string, string> = {
  year: '1',
  short_year: '01',
  month: '01',
  i_month: '1',
  short_month: 'Jan',
  long_month: 'January',
  day: '01',
  i_day: '1',
  y_day: '001',
  i_y_day: '1',
  weekday: '1',
  short_day: 'Mon',
  long_day: 'Monday',
  hour: '00',
  minute: '00',
  second: '00',
};

/** A translated pattern, for a page that has no date. */
export const undated = (pattern: string): string =>
  pattern.replace(/:([a-z_]+)/g, (written, name: string) => (Object.hasOwn(UNDATED, name) ? UNDATED[name]! : written));

/** Whether the `target` of a rule covers a page. `name` is its path in lower case, with no ending. */
export function targets(target: Fields, kind: string, name: string): boolean {
  const allows = (key: string, value: string) => !asText(target[key]) || matcher([String(target[key])])(value);
  const path = targetPath(target);
  const globs = ['*', '*/**'].map((stars) => path.replace(/(?<=[^/{,])\*\*/g, stars));
  const isOwnFolder = path.replace(/^\{(.*)\}$/, '$1') === `${name}/**`;
  return allows('environment', 'production') && allows('kind', kind) && !isOwnFolder && matcher(globs, 'exact')(name);
}

export const targetPath = (target: Fields): string =>
  asText(target.path)
    ?.toLowerCase()
    .replace(/^\{([^{},]*)\}$/, '$1')
    .replace(/(^|[{,])\//g, '$1') ?? '**';

/** The pattern for a page, by its path with no ending. The oldest form names no kind, and holds for pages and terms. */
export function patternFor({ settings, language }: OldSite, kind: Kind, path: string): string | undefined {
  const name = path.toLowerCase();
  if (Array.isArray(settings.permalinks)) {
    const rule = settings.permalinks.map(asFields).find(({ target }) => {
      const languages = asTexts(at(target, 'sites.matrix.languages')).map((code) => code.toLowerCase());
      return (languages.length === 0 || matcher(languages)(language)) && targets(asFields(target), kind, name);
    });
    return asText(rule?.pattern);
  }
  const table = asFields(settings.permalinks);
  const plain = kind === 'page' || kind === 'term' ? Object.entries(table) : [];
  const section = kind === 'page' && !name.includes('/') ? '' : name.split('/')[0];
  const rows = [...plain, ...Object.entries(asFields(table[kind]))];
  return asText(rows.findLast(([key, value]) => !isFields(value) && key.replace(/^\/|\/$/g, '') === section)?.[1]);
}

/** Whether `uglyURLs` holds in the section that a path starts with. */
export const isUgly = ({ settings: { uglyurls } }: OldSite, path: string): boolean =>
  isOn(isFields(uglyurls) ? uglyurls[path.split('/')[0]!.toLowerCase()] : uglyurls);

export const ended = (pattern: string, isFile: boolean): string =>
  isFile ? pattern.replace(/(\.html|\/)?$/, '.html') : pattern.replace(/\/?$/, '/');

function slugOfSection({ pages }: OldSite, folder: string): string {
  const { slug, title } = pages.find((page) => isBranch(page) && posix.dirname(page.path) === folder)?.matter ?? {};
  return styled(asText(slug) ?? asText(title) ?? posix.basename(folder), ['plain']);
}

/** Hugo's pattern in Pubmap's words, for the pages of the section at `folder`. */
export function translated(site: OldSite, pattern: string, folder: string, move: Move): string {
  const names = folder.split('/').filter(Boolean);
  return pattern.replace(/:(\w+)(?:\[([^\]]*)\])?/g, (written, name: string, range: string | undefined) => {
    if (/^section(s|slugs?)$/.test(name)) {
      const sections =
        name === 'sections' ? names : names.map((_, end) => slugOfSection(site, names.slice(0, end + 1).join('/')));
      const bounds = (name === 'sectionslug' ? '0' : (range ?? ':'))
        .split(':')
        .map((end) => (end === 'last' ? -1 : end === '' ? undefined : Number(end)));
      const chosen = bounds.length > 1 ? sections.slice(bounds[0], bounds[1]) : [sections.at(bounds[0] ?? 0) ?? ''];
      return chosen.map(encodeURIComponent).join('/');
    }
    // An underscore after a name is text.
    const [, known = '', rest = ''] = /^([^_]*)(.*)$/.exec(name)!;
    if (Object.hasOwn(PLACEHOLDERS, known)) return PLACEHOLDERS[known] + rest.replace('_', '%5F');
    move.leave(`The placeholder ${written} in the permalink ${pattern}`, 'Write that pattern anew under "permalinks".');
    return '';
  });
}
