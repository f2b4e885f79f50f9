import { posix } from 'node:path';
import { warning } from '../../diagnostics/diagnostic.js';
import { NAME_STYLES } from '../../site/name-styles.js';
import type { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import type { Source } from '../../sources/source.js';
import { readDate } from '../../text/dates.js';
import { SPELLING, type Spelling } from '../../text/spelling.js';
import { strftime } from '../../text/strftime.js';
import type { Fields, Value } from '../../text/values.js';
import { timeOf } from '../../text/zones.js';
import { type JekyllConfig, merged, textOf, textsOf } from './config.js';
import { MARKDOWN } from './files.js';
import { dateParts, endingOf, postPattern, slugify, urlFrom } from './urls.js';

/** How Ruby prints a time. Templates get dates as such text. */
export const TIME_FORMAT = '%Y-%m-%d %H:%M:%S %z';

const DATED_NAME = /^(\d{2,4})-(\d\d?)-(\d\d?)-(.*)$/;

/** What templates can read. */
export type Shown = Value | Doc | undefined | readonly Shown[] | { readonly [key: string]: Shown };

/** A page, a post or an item of a collection, whether or not it is published. */
export class Doc {
  url = '';
  /** The ending of its output. */
  ending = '.html';
  /** The label of its collection. */
  collection: string | undefined;
  time: number | undefined;
  /** The fields that lead to other documents. */
  readonly links: Record<string, Shown> = {};
  paginator: Shown;
  /** It is a further page of a listing. */
  continues = false;
  /** For a feed: what it shows. */
  feed: { posts: Doc[]; title: string | undefined; isExcerptOnly: boolean } | undefined;
  page: Page | undefined;

  constructor(
    readonly id: string,
    readonly fields: Fields,
    readonly source?: Source,
  ) {}

  get spelling(): Spelling | undefined {
    return this.source?.facts.matter?.[SPELLING] as Spelling | undefined;
  }

  toJSON(): string {
    return this.id;
  }
}

/** What routing knows of a root while it reads the documents. */
export interface Reading {
  site: Site;
  root: Root;
  config: JekyllConfig;
  zone: string;
  /** Routing depends on the clock from when this is called. */
  now(): number;
}

export function timeIn(value: Value | undefined, zone: string): number | undefined {
  const written = textOf(value)?.replace(/^(\d{4})-(\d\d?)-(\d\d?)/, (_, y, m, d) => dayOf(y, m, d));
  const reading = written === undefined ? undefined : readDate(written);
  if (reading && 'date' in reading) return timeOf(reading.date, zone);
  // Ruby takes what it can of a date that has more after it.
  const start = /^\d{4}-\d\d-\d\d(?:[ T]\d\d?:\d\d(?=\D))?(?=.)/.exec(written ?? '')?.[0];
  return start === undefined ? undefined : timeIn(start, zone);
}

const dayOf = (year: string, month: string, day: string) =>
  `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;

function endingFor(path: string): string {
  if (MARKDOWN.test(path)) return '.html';
  return /\.s[ac]ss$/.test(path) ? '.css' : posix.extname(path);
}

function fieldsFor({ config }: Reading, source: Source, path: string, type: string): Fields {
  const { [SPELLING]: _, ...own } = source.facts.matter ?? {};
  return merged(config.defaultsFor(path, type), own, true);
}

const styleOf = ({ values }: JekyllConfig) => textOf(values.permalink) ?? 'date';

export const collectionPattern = (config: JekyllConfig, label: string): string =>
  textOf(config.collections.get(label)!.permalink) ??
  (label === 'posts' ? postPattern(styleOf(config)) : `/:collection/:path${endingOf(styleOf(config))}`);

/** `isIndex` makes a README stand for its folder. */
export function readPage(reading: Reading, source: Source, path: string, isIndex = false): Doc {
  const { config, root } = reading;
  const doc = new Doc(`${root.name}/${source.path}`, fieldsFor(reading, source, path, 'pages'), source);
  const { dir, name: basename, base } = posix.parse(path);
  const { fields } = doc;
  doc.ending = endingFor(path);
  let pattern = '/:path/:basename:output_ext';
  if (/^\.(html?|xhtml)$/.test(doc.ending)) {
    pattern = isIndex || basename === 'index' ? '/:path/' : `/:path/:basename${endingOf(styleOf(config))}`;
  }
  doc.url = urlFrom(textOf(fields.permalink) ?? pattern, { path: dir, basename, output_ext: doc.ending });
  const { heading } = source.facts;
  if (heading && !fields.title && config.plugin('titles-from-headings')) {
    fields.title = heading
      .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
      .replace(/<[^<>]*>|[*`]/g, '')
      .trim();
  }
  Object.assign(fields, { url: doc.url, name: base, dir: doc.url.replace(/[^/]*$/, ''), path: fields.path ?? path });
  return doc;
}

/** A list as it is; text splits at spaces. The singular key holds one term. */
function termsIn(fields: Fields, one: string, many: string): string[] {
  const written = fields[many];
  const terms = typeof written === 'string' ? written.split(/\s+/).filter(Boolean) : textsOf(written);
  return [...textsOf(fields[one]), ...terms];
}

/** A post or a collection's item. `undefined` for a file in `_posts` with no date in its name. */
export function readDocument(reading: Reading, source: Source, whole: string): Doc | undefined {
  const { site, config, root, zone } = reading;
  const { label, above, inner, isDraft } = config.collectionOf(whole)!;
  const path = whole.slice(config.collectionsDir.length);
  const { name, base, ext } = posix.parse(inner);
  const dated = DATED_NAME.exec(name);
  if (label === 'posts' && !dated && !isDraft) return undefined;
  const doc = new Doc(`${root.name}/${source.path}`, fieldsFor(reading, source, path, label), source);
  const { fields } = doc;
  doc.collection = label;
  doc.ending = endingFor(path);
  doc.time = timeIn(fields.date, zone);
  if (doc.time === undefined && fields.date) {
    const details = { file: site.label(source), hint: 'Write it as 2024-03-01 or 2024-03-01 10:00 +0100.' };
    site.diagnostics.push({ ...warning('date', '"date" is not a date, and is passed over', details), keys: ['date'] });
  }
  if (dated) doc.time ??= timeIn(dayOf(dated[1]!, dated[2]!, dated[3]!), zone);
  if (label === 'posts') doc.time ??= reading.now();
  if (doc.time !== undefined) fields.date = strftime(doc.time, TIME_FORMAT, zone);

  const stem = (dated?.[4] ?? name).replace(/\.+$/, '');
  const slug = textOf(fields.slug) ?? stem;
  const categories = [...new Set([...above.split('/').filter(Boolean), ...termsIn(fields, 'category', 'categories')])];
  const spelled = (spell: (category: string) => string) => [...new Set(categories.map(spell))].join('/');
  doc.url = urlFrom(textOf(fields.permalink) ?? collectionPattern(config, label), {
    ...dateParts(() => doc.time ?? reading.now(), zone),
    collection: label,
    path: inner.slice(0, inner.length - ext.length).replace(/\.+$/, ''),
    name: slugify(name),
    basename: name,
    title: NAME_STYLES.dashed(slug),
    slug: slugify(slug),
    categories: spelled((category) => category.toLowerCase()),
    slugified_categories: spelled((category) => slugify(category)),
    output_ext: doc.ending,
  });
  if (doc.url.endsWith('/')) doc.ending = '.html';
  fields.title ??= stem
    .split('-')
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase())
    .join(' ');
  fields.draft ??= isDraft;
  Object.assign(fields, {
    slug,
    ext,
    categories,
    tags: fields.tag ? textsOf(fields.tag) : termsIn(fields, 'tag', 'tags'),
    url: doc.url,
    id: posix.join(posix.dirname(doc.url), slug),
    name: fields.name ?? base,
    path,
    relative_path: path,
    collection: label,
  });
  return doc;
}
