import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import { type Move, some } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { isBranch, listingName, literal, type OldPage, type OldSite } from './old-site.js';
import { at } from './settings.js';
import { ended, nameStyles, patternsFor } from './urls.js';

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
  const keys = Object.values(asFields(taxonomies)).flatMap(asTexts);
  return makes(site, 'term')
    ? keys.map((key) => key.toLowerCase()).filter((key) => /^[\p{L}\p{N}_-]+$/u.test(key))
    : [];
}

function taxonomiesOf(site: OldSite, pages: OldPage[]): ConfigFields[] {
  return taxonomyKeys(site).map((key) => {
    const terms = pages.flatMap(({ matter }) => asTexts(matter[key] ?? at(matter.params, key)));
    const term = `:{term|${nameStyles(site, terms).join('|')}}`;
    const filled = (kind: 'term' | 'taxonomy', usual: string, name: string) =>
      (patternsFor(site.settings, kind).get(key) ?? usual).replace(/:sections?\b/g, key).replace(/:\w+/g, name);
    return {
      key,
      path: ended(site, filled('term', `/${key}/:slug`, term)),
      index: makes(site, 'taxonomy') && filled('taxonomy', `/${key}/`, key).replace(/\/?$/, '/'),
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

/** Only in its old places does a layout called "taxonomy" serve terms too. */
const servesTerms = (name: string) => !name.endsWith('taxonomy.html') || /^(_default|taxonomy)\//.test(name);

/** The layouts that Hugo tries for a listing, in their old places and their new. */
function layoutNames(kind: Kind, section = ''): string[] {
  const stems = {
    home: ['index', 'home'],
    section: [section, 'section'],
    taxonomy: ['terms', 'taxonomy'],
    term: ['term', 'taxonomy'],
  }[kind];
  const folders = [
    ...(section ? [`${section}/`] : []),
    ...(kind === 'home' ? [] : [`${kind === 'section' ? kind : 'taxonomy'}/`]),
    '',
    '_default/',
  ];
  const names = folders.flatMap((folder) => [...stems, 'list'].map((stem) => `${folder}${stem}.html`));
  // One that is made for terms wins over a taxonomy's, wherever each lies.
  return kind === 'term'
    ? [...names.filter((name) => name.endsWith('term.html')), ...names.filter(servesTerms)]
    : names;
}

/** The text of a listing's layout, with its base and its partials. There is none if the theme is missing. */
function layoutText(site: OldSite, kind: Kind, section?: string): string | undefined {
  const own = site.layout(...layoutNames(kind, section));
  if (own === undefined) return undefined;
  const texts = new Set([own]);
  for (const text of texts) {
    for (const [, name = ''] of text.matchAll(/\bpartial(?:Cached)?\s+"([^"]+?)(?:\.html)?"/g)) {
      // A head that only links to the next page does not make one.
      if (!/\bhead\b/.test(name)) texts.add(site.layout(`partials/${name}.html`, `_partials/${name}.html`) ?? '');
    }
  }
  return [...texts].join('\n');
}

/** The pages that the home page lists, as near as its layout shows. */
function homeList(site: OldSite, pages: OldPage[], tops: string[]): string[] {
  const text = layoutText(site, 'home') ?? 'mainSections';
  const size = (top: string) => pages.filter(({ path }) => path.startsWith(`${top}/`)).length;
  const main = asTexts(site.settings.mainsections ?? at(site.settings, 'params.mainsections'));
  const named = [...text.matchAll(/"\.?(?:Type|Section)"\s+(?:"(?:==?|eq)"\s+)?"([\w-]+)"/g)].map((found) => found[1]!);
  const largest = tops.toSorted((a, b) => size(b) - size(a)).slice(0, 1);
  const wanted = /mainSections/i.test(text) ? (main.length > 0 ? main : largest) : named;
  const folders = tops.filter((top) => wanted.some((name) => name.toLowerCase() === top.toLowerCase()));
  return folders.length > 0 ? folders.map((top) => `${literal(top)}/**`) : ['**'];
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
  const usual = Number(at(settings, 'pagination.pagersize') ?? settings.paginate ?? 10);
  const sizeFor = (kind: Kind, section?: string) => {
    const text = layoutText(site, kind, section) ?? (site.missingThemes.length > 0 ? '.Paginator' : '');
    const own = /\.Paginat(?:or|e\s+(?:\(.*\)|\S+))\s+(\d+)/.exec(text)?.[1];
    return /\.Paginat(e|or)\b/.test(text) ? Number(own ?? usual) || 0 : 0;
  };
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
  if (keys.length > 0) move.carry(`The term pages of ${keys.join(', ')}`);
  if (isPaged) move.carry(`Paging, at ${folder}/2/ and on`);
  return {
    sections: commented(
      'These folders get a listing, even with no _index.md.',
      unlessEmpty([...(makes(site, 'home') ? ['.'] : []), ...(makes(site, 'section') ? ['*'] : [])]),
    ),
    lists: sizeFor('home') ? commented('What the home page lists.', { '.': homeList(site, pages, tops) }) : undefined,
    taxonomies: unlessEmpty(taxonomiesOf(site, pages)),
    paging: isPaged ? { path: ended(site, `${folder}/:num`), redirectFirst } : undefined,
    feeds: unlessEmpty(feedsOf(site, pages, move)),
  };
}
