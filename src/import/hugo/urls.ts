import { posix } from 'node:path';
import { styled } from '../../site/name-styles.js';
import { type Fields, isFields } from '../../text/values.js';
import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import type { Move } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { isBranch, literal, type OldPage, type OldSite } from './old-site.js';
import { at, isOn } from './settings.js';

const PLACEHOLDERS: Record<string, string> = {
  year: ':year',
  month: ':month',
  monthname: ':long_month',
  day: ':day',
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
const DATED = '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]-*';
const DATE_KEYS = ['date', 'publishdate', 'pubdate', 'published', 'lastmod', 'modified'];

/** The patterns for one kind of page, by section. The oldest form names no kind, and holds for pages and terms. */
export function patternsFor(settings: Fields, kind: 'page' | 'section' | 'term' | 'taxonomy'): Map<string, string> {
  const table = asFields(settings.permalinks);
  const plain = kind === 'page' || kind === 'term' ? Object.entries(table) : [];
  const rows = [...plain, ...Object.entries(asFields(table[kind]))];
  return new Map(
    rows
      .filter((row): row is [string, string] => typeof row[1] === 'string')
      .map(([key, pattern]) => [key.replace(/^\/|\/$/g, ''), pattern]),
  );
}

/** The styles for some names. In a title a run of spaces is one hyphen, but in these each space is. */
export function nameStyles({ settings }: OldSite, names: string[]): string[] {
  const differs = names.some((name) => styled(name, ['plain']) !== styled(name, ['hyphens', 'plain']));
  const unaccented = isOn(settings.removepathaccents) ? ['unaccented'] : [];
  return [
    ...(differs ? ['hyphens'] : []),
    ...unaccented,
    'plain',
    ...(isOn(settings.disablepathtolower) ? [] : ['lower']),
  ];
}

/** A pattern with the ending that Hugo gives its pages. */
export const ended = ({ settings }: OldSite, pattern: string): string =>
  isOn(settings.uglyurls) ? pattern.replace(/(\.html|\/)?$/, '.html') : pattern.replace(/\/?$/, '/');

/** Hugo's pattern in Pubmap's words, for the pages of the section at `sections`. */
function translated(pattern: string, sections: string[], move: Move): string {
  return pattern.replace(/:(\w+)(?:\[([^\]]*)\])?/g, (written, name: string, range: string | undefined) => {
    if (name === 'sections') {
      const bounds = (range ?? ':')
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

function permalinksOf(site: OldSite, pages: OldPage[], datesNames: boolean, move: Move): ConfigFields {
  const { settings } = site;
  const rules: ConfigFields = {};
  const tops = pages.flatMap(({ path }) => (path.includes('/') ? path.split('/')[0]! : []));
  const sections = [...new Set([...tops, ...pages.filter(isBranch).map(({ path }) => posix.dirname(path))])].sort();
  const within = (key: string) => sections.filter((folder) => folder.split('/')[0]!.toLowerCase() === key);
  if (isOn(settings.uglyurls)) rules['**'] = '/:folder/:{slug,name}.html';
  if (datesNames) rules[`**/${DATED}`] = ended(site, '/:folder/:slug');
  for (const [key, pattern] of patternsFor(settings, 'page')) {
    if (key === '') rules['*.{md,markdown,html}'] = ended(site, translated(pattern, [], move));
    for (const folder of within(key).filter((name) => pattern.includes(':sections') || !name.includes('/'))) {
      const own = ended(site, translated(pattern, folder.split('/'), move));
      rules[`${literal(folder)}/**`] = own;
      const bySlug = own.replace(/:\{slug,\w+\}/g, ':slug');
      if (datesNames && bySlug !== own) rules[`${literal(folder)}/**/${DATED}`] = bySlug;
    }
  }
  // Only the top one is for a host to find.
  for (const { path } of pages.filter((page) => page.path.endsWith('/404.md'))) {
    rules[literal(path)] = ended(site, `/${encodeURI(posix.dirname(path))}/:slug`);
  }
  const hasSlug = pages.some((page) => isBranch(page) && page.matter.slug);
  if (hasSlug || unlessEmpty(rules)) rules['**/_index.*'] = '/:path/';
  if (unlessEmpty(rules) && pages.some(({ path }) => /^index\.\w+$/.test(path))) rules['index.*'] = '/';
  for (const [key, pattern] of patternsFor(settings, 'section')) {
    for (const folder of within(key)) {
      const own = translated(pattern, folder.split('/'), move);
      // Below the glob's own folder a listing has no name, so the folder is left open.
      const glob = folder.replace(/[^/]+$/, (name) => `@(${literal(name)})`);
      rules[`${own.includes('name') ? glob : literal(folder)}/_index.*`] = own.replace(/\/?$/, '/');
    }
  }
  if (Array.isArray(settings.permalinks) || isFields(settings.uglyurls)) {
    move.leave('Permalinks as a list of targets, or uglyURLs by section', 'Write them as globs under "permalinks".');
  }
  return rules;
}

/** The keys of a root that decide where its pages go. */
export function urlKeys(site: OldSite, pages: OldPage[], move: Move): ConfigFields {
  const written = asTexts(at(site.settings, 'frontmatter.date') ?? ':default').map((key) => key.toLowerCase());
  const dateKeys = written
    .flatMap((key) => (key === ':default' ? DATE_KEYS : key.startsWith(':') ? [] : key))
    .filter(
      (key, index, all) =>
        all.indexOf(key) === index && pages.some(({ matter }) => /^\d/.test(asText(matter[key]) ?? '')),
    );
  const needsKeys = pages.some(({ matter }) => (dateKeys.find((key) => matter[key]) ?? 'date') !== 'date');
  const permalinks = permalinksOf(site, pages, written.includes(':filename'), move);
  const urlNames = nameStyles(
    site,
    pages.map(({ path }) => path.replace(/\.\w+$/, '')),
  );
  for (const [glob, pattern] of urlNames.includes('hyphens') ? Object.entries(permalinks) : []) {
    permalinks[glob] = String(pattern).replaceAll(':title', ':{title|plain}').replaceAll(',title}', ',title|plain}');
  }
  if (patternsFor(site.settings, 'page').size > 0) move.carry('The permalink patterns');
  return {
    indexNames: pages.some(({ path }) => /(^|\/)readme\.\w+$/i.test(path)) ? ['_index', 'index'] : undefined,
    urlNames: commented('"My Post.md" is at /my-post/.', urlNames),
    permalinks: commented('The last glob that matches a page wins.', unlessEmpty(permalinks)),
    urlDates: /:(short_|long_|i_|y_)?(year|month|day|hour)/.test(Object.values(permalinks).join())
      ? 'written'
      : undefined,
    dateKeys: needsKeys ? dateKeys : undefined,
  };
}
