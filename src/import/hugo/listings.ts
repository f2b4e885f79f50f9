import { termsOf } from '../../sources/page-fields.js';
import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import { type Move, some } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { isBranch, listingName, literal, mayBePublished, type OldPage, type OldSite } from './old-site.js';
import { listedSections, pageSize } from './list-layouts.js';
import { ended, isUgly, patternFor } from './patterns.js';
import { at } from './settings.js';
import { isUglyListing, nameStyles } from './urls.js';
import { SINCE } from './version.js';

const KINDS = ['home', 'section', 'taxonomy', 'term'] as const;
type Kind = (typeof KINDS)[number];

/** Older versions call a term "taxonomy", and a taxonomy "taxonomyTerm". */
const isOlder = (names: string[]) => names.some((name) => name.toLowerCase() === 'taxonomyterm');

function makes(site: OldSite, kind: Kind): boolean {
  if (!isOlder(asTexts(site.settings.disablekinds))) return site.makes(kind);
  return site.makes(kind === 'taxonomy' ? 'taxonomyterm' : kind === 'term' ? 'taxonomy' : kind);
}

/** The front-matter keys that get term pages. */
export function taxonomyKeys(site: OldSite): string[] {
  const { taxonomies = { tag: 'tags', category: 'categories' } } = site.settings;
  const keys = Object.values(asFields(taxonomies)).flatMap((key) => asText(key) ?? []);
  return makes(site, 'term')
    ? keys.map((key) => key.toLowerCase()).filter((key) => /^[\p{L}\p{N}_-]+$/u.test(key))
    : [];
}

/** To Hugo, one text is one term, commas and all. */
export const termsIn = ({ matter }: OldPage, key: string): string[] => asTexts(matter[key] ?? at(matter.params, key));

const filled = (pattern: string, key: string, name: string) =>
  pattern.replace(/:(sections?\b)?\w*/g, (_, section) => (section ? key : name));

/** The path of a term's page, with `term` for its name. */
export const termPattern = (site: OldSite, key: string, term: string): string =>
  ended(filled(patternFor(site, 'term', `${key}/term`) ?? `/${key}/:slug`, key, term), isUgly(site, key));

function taxonomiesOf(site: OldSite, pages: OldPage[]): ConfigFields[] {
  return taxonomyKeys(site).map((key) => {
    const terms = pages.flatMap((page) => termsIn(page, key));
    const index = filled(patternFor(site, 'taxonomy', key) ?? `/${key}/`, key, key);
    const hasCommas = pages.some(({ matter }) => termsOf(asText(matter[key] ?? at(matter.params, key))).length > 1);
    return {
      key,
      path: termPattern(site, key, `:{term|${nameStyles(site, terms).join('|')}}`),
      index: makes(site, 'taxonomy') && ended(index, isUglyListing(site, key)),
      split: hasCommas ? false : undefined,
    };
  });
}

function feedsOf(site: OldSite, pages: OldPage[], move: Move): ConfigFields[] {
  const { settings } = site;
  const lower = (value: unknown) => asTexts(value).map((name) => name.toLowerCase());
  const outputs = asFields(settings.outputs);
  const older: Partial<Record<Kind, string>> = isOlder(Object.keys(outputs))
    ? { taxonomy: 'taxonomyterm', term: 'taxonomy' }
    : {};
  const ofKind = (kind: Kind) => lower(outputs[older[kind] ?? kind] ?? ['html', 'rss']);
  const overriding = pages.filter((page) => isBranch(page) && page.matter.outputs);
  const names = new Set([...KINDS.flatMap(ofKind), ...overriding.flatMap(({ matter }) => lower(matter.outputs))]);
  const keys = taxonomyKeys(site);
  const limit = Number(at(settings, 'services.rss.limit') ?? settings.rsslimit);
  const others: string[] = [];
  const feeds = [...names].flatMap((name) => {
    const own = asFields(asFields(settings.outputformats)[name]);
    const type = asText(own.mediatype)?.toLowerCase() ?? (name === 'rss' ? 'application/rss+xml' : '');
    const format = /^application\/(atom|rss)\b/.exec(type)?.[1];
    if (!format && name !== 'html') others.push(name);
    if (!format || (name === 'rss' && !site.makes('rss'))) return [];
    const suffix = asTexts(asFields(asFields(settings.mediatypes)[type]).suffixes)[0] ?? 'xml';
    const path = `${asText(own.path)?.replace(/\/?$/, '/') ?? ''}${asText(own.basename) ?? 'index'}.${suffix}`;
    const has = (kind: Kind) => ofKind(kind).includes(name);
    const wants = new Map(overriding.map((page) => [listingName(page), lower(page.matter.outputs).includes(name)]));
    const globs = [
      ...keys.map((key) => [key, has('taxonomy')] as const),
      ...keys.map((key) => [`${key}/*`, has('term')] as const),
      ...[...wants].filter(([listing]) => listing !== '.').map(([listing, on]) => [literal(listing), on] as const),
    ].flatMap(([glob, on]) => (on === has('section') ? [] : on ? glob : `!${glob}`));
    const listings = has('section') ? ['**', '!.', ...globs] : globs;
    const shared = { path, format, limit: Number.isInteger(limit) && limit > 0 ? limit : 0 };
    return [
      ...((wants.get('.') ?? has('home')) ? [shared] : []),
      ...(listings.length > 0 ? [{ ...shared, listings }] : []),
    ];
  });
  if (feeds.length > 0) {
    move.carry(`The feeds (${[...new Set(feeds.map(({ path }) => path))].join(', ')}), with their entry ids`);
  }
  if (others.length > 0) {
    move.leave(
      `The output formats ${some(others)}, which Go templates make`,
      'Write each as a page such as index.json.liquid.',
    );
  }
  return feeds;
}

/** The keys of a root for its sections, terms, paging and feeds. It adds to `defaults`. */
export function listingKeys(
  site: OldSite,
  pages: OldPage[],
  defaults: Record<string, ConfigFields>,
  move: Move,
): ConfigFields {
  const { settings } = site;
  const keys = taxonomyKeys(site);
  const tops = [...new Set(pages.flatMap(({ path }) => (path.includes('/') ? path.split('/')[0]! : [])))];
  const sizeFor = (kind: Kind, section?: string) => pageSize(site, kind, section);
  const paginate = (glob: string, size: number, inherited = 0) => {
    if (size !== inherited) defaults[glob] = { ...defaults[glob], paginate: size };
  };
  const common = sizeFor('section');
  paginate('**/_index.*', common);
  paginate('_index.*', sizeFor('home'), common);
  for (const top of tops) paginate(`${literal(top)}/**/_index.*`, sizeFor('section', top), common);
  for (const key of keys) {
    paginate(`${key}/*`, sizeFor('term', key));
    paginate(`${key}/_index.*`, sizeFor('taxonomy', key), sizeFor('term', key));
  }
  const isPaged = Object.values(defaults).some((fields) => fields.paginate);
  const folder = asText(at(settings, 'pagination.path') ?? settings.paginatepath) ?? 'page';
  const redirectFirst = at(settings, 'pagination.disablealiases') !== true;
  const lists = ['.', ...tops.filter((top) => !keys.includes(top))].flatMap((name) => {
    const section = name === '.' ? undefined : name;
    const globs = sizeFor(section ? 'section' : 'home', section) && listedSections(site, pages, tops, section);
    return globs ? [[name, globs]] : [];
  });
  const isFilled = (page: OldPage) => mayBePublished(page) && (page.hasMatter || !page.path.endsWith('.html'));
  const empty = tops.filter((top) => {
    const own = pages.filter(({ path }) => path.startsWith(`${top}/`));
    return (
      site.versions.last >= SINCE.pageTree && !own.some((page) => isFilled(page) || /^[^/]*\/_?index\./.test(page.path))
    );
  });
  if (keys.length > 0) move.carry(`The term pages of ${keys.join(', ')}`);
  if (isPaged) move.carry(`Paging, at ${folder}/2/ and on`);
  return {
    sections: commented(
      'These folders get a listing, even with no _index.md.',
      unlessEmpty([
        ...(makes(site, 'home') ? ['.'] : []),
        ...(makes(site, 'section') ? ['*', ...empty.map(literal)] : []),
      ]),
    ),
    lists: commented('What these pages list.', unlessEmpty(Object.fromEntries(lists))),
    taxonomies: unlessEmpty(taxonomiesOf(site, pages)),
    paging: isPaged ? { path: ended(`${folder}/:num`, isUglyListing(site, '')), redirectFirst } : undefined,
    feeds: unlessEmpty(feedsOf(site, pages, move)),
  };
}
