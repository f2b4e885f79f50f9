import type { RootConfig, Settings, UrlStyle } from '../config/types.js';
import { type Diagnostic, warning } from '../diagnostics/diagnostic.js';
import { isInDraftsFolder } from '../sources/hiding.js';
import { fieldIgnoringCase } from '../sources/page-fields.js';
import type { Source } from '../sources/source.js';
import { hasKnownType } from '../text/content-type.js';
import { readDate } from '../text/dates.js';
import type { Value } from '../text/values.js';
import {
  filePath,
  folderOf,
  folderPath,
  hasScheme,
  type OutputPath,
  permalinkPath,
  styledPath,
  writtenPath,
} from './output-path.js';
import type { PageMatter } from './page.js';

/** One of the pages that `each` makes of a source. */
export interface Expansion {
  item: Value;
  /** The source's front matter, with its Liquid filled in. */
  matter: PageMatter;
}

/** A source that will be rendered, before it has a place. */
export interface UnroutedPage {
  source: Source;
  matter: PageMatter;
  folder: string;
  /** The file's name without its page extension. */
  stem: string;
  /** `feed.xml.liquid` names its output, and has no layout. */
  namesFile: boolean;
  /** For a page that `each` makes. */
  row?: { item: Value; index: number } | undefined;
}

export const FOLDER_PAGE_RANK = ['index', 'index.html', '_index', 'readme'];
export const PLACE_KEYS = ['permalink', 'url', 'path'] as const;
export const DATE_PREFIX = /^(\d{4}-\d\d-\d\d)-/;

export const parentFolder = (folder: string): string | undefined =>
  folder === '' ? undefined : folderOf(folder.slice(0, -1));

export function* foldersFrom(start: string | undefined): Generator<string> {
  for (let folder = start; folder !== undefined; folder = parentFolder(folder)) yield folder;
}

/** Whether a source stands for a page for each item of a list. */
export const usesEach = ({ facts, root }: Source, { roots }: Settings): boolean =>
  facts.matter?.each !== undefined && !roots[root]!.ignoreKeys.includes('each');

/** A page's front matter as its root reads it. An ignored key goes into capitals, where only templates find it. */
export function asReadIn({ ignoreKeys, dateKeys }: RootConfig, own: PageMatter): PageMatter {
  let matter = own;
  if (ignoreKeys.some((key) => Object.hasOwn(own, key))) {
    const entries = Object.entries(own).map(([key, value]) => [
      ignoreKeys.includes(key) ? key.toUpperCase() : key,
      value,
    ]);
    matter = Object.fromEntries(entries);
  }
  for (const key of dateKeys) {
    const reading = readDate(String(fieldIgnoringCase(own, key)));
    if ('date' in reading) return { ...matter, date: reading.date };
  }
  return matter;
}

export function unroutedPageOf(source: Source, own: PageMatter, defaults: PageMatter[]): UnroutedPage {
  const folder = folderOf(source.path);
  const stem = source.path.slice(folder.length, source.path.lastIndexOf('.'));
  let matter: PageMatter = defaults.length > 0 ? Object.assign({}, ...defaults, own) : own;
  if (isInDraftsFolder(folder)) matter = { draft: true, ...matter };
  if (matter.date === undefined) {
    const datedName = FOLDER_PAGE_RANK.includes(stem) ? folder.split('/').at(-2) : stem;
    const prefix = DATE_PREFIX.exec(datedName ?? '')?.[1];
    if (prefix && 'date' in readDate(prefix)) matter = { ...matter, date: prefix };
  }
  const namesFile = source.facts.form === 'liquid' && stem.includes('.') && hasKnownType(stem);
  return { source, matter, folder, stem, namesFile };
}

export function outputPathOf(
  { matter, folder, stem, namesFile }: Omit<UnroutedPage, 'source'>,
  isFolderPage: boolean,
  urlStyle: UrlStyle,
): OutputPath {
  for (const key of PLACE_KEYS) {
    const written = matter[key];
    if (typeof written !== 'string' || hasScheme(written)) continue;
    const namesOtherFile = namesFile && !written.endsWith('/') && !/\.html?$/i.test(stem);
    return namesOtherFile ? filePath(writtenPath(written, key)) : permalinkPath(written, key, urlStyle);
  }
  const slug = matter.slug && writtenPath(matter.slug, 'slug');
  if (isFolderPage) return folderPath(slug && folder ? `${parentFolder(folder)}${slug}/` : folder);
  if (slug) {
    return /\.html?$/i.test(slug) || namesFile ? filePath(folder + slug) : styledPath(folder + slug, urlStyle);
  }
  if (namesFile) return filePath(folder + stem);
  // A second index in a folder must collide with the first, not hide below it.
  if (stem === 'index') return folderPath(folder);
  return stem === '404' ? filePath(`${folder}404.html`) : styledPath(folder + stem, urlStyle);
}

/** Permalinks that mean something else to another generator, and here would make a URL that nobody wants. */
const HABITS: [pattern: RegExp, problem: string, hint: string][] = [
  [/(^|\/):[a-z]/, 'holds a placeholder, which is not filled in', 'Write the path out, or use "slug".'],
  [/\{[{%]/, 'holds Liquid, which is filled in only with "each"', 'Write the path out, or use "slug".'],
  [
    /\.(json|xml|txt)$/,
    'makes an HTML page, whatever its ending',
    'For another type, name the source like "feed.xml.liquid".',
  ],
];

export function oddPermalinkWarning({ matter, namesFile, row }: Omit<UnroutedPage, 'source'>): Diagnostic | undefined {
  const key = PLACE_KEYS.find((name) => typeof matter[name] === 'string');
  if (key !== 'permalink' || namesFile || row || hasScheme(matter[key]!)) return undefined;
  const [, problem, hint] = HABITS.find(([pattern]) => pattern.test(matter[key]!)) ?? [];
  return problem ? warning('odd-place', `this "${key}" ${problem}`, { hint }) : undefined;
}
