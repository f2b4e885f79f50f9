import type { UrlStyle } from '../config/types.js';
import type { Source } from '../sources/source.js';
import { hasKnownType } from '../text/content-type.js';
import { readDate } from '../text/dates.js';
import type { Value } from '../text/values.js';
import type { PageMatter } from './page.js';
import {
  filePlace,
  folderOf,
  folderPlace,
  hasScheme,
  permalinkPlace,
  type Place,
  styledPlace,
  writtenPath,
} from './place.js';

/** One of the pages that `each` makes of a source. */
export interface Expansion {
  item: Value;
  /** The source's front matter, with its Liquid filled in. */
  matter: PageMatter;
}

/** A source that will be rendered, before it has a place. */
export interface Draft {
  source: Source;
  matter: PageMatter;
  folder: string;
  /** The file's name without its page extension. */
  stem: string;
  /** `feed.xml.liquid` names its output, and has no layout. */
  namesFile: boolean;
  /** For a page that `each` makes. */
  row?: { item: Value; index: number };
}

export const FOLDER_PAGE_RANK = ['index', 'index.html', '_index', 'readme'];
export const PLACE_KEYS = ['permalink', 'url', 'path'] as const;
export const DATE_PREFIX = /^(\d{4}-\d\d-\d\d)-/;

export const isHidden = ({ draft, published }: PageMatter): boolean => draft === true || published === false;

export const parentFolder = (folder: string): string | undefined =>
  folder === '' ? undefined : folderOf(folder.slice(0, -1));

export function draftOf(source: Source, own: PageMatter, defaults: PageMatter[]): Draft {
  const folder = folderOf(source.path);
  const stem = source.path.slice(folder.length, source.path.lastIndexOf('.'));
  let matter: PageMatter = defaults.length > 0 ? Object.assign({}, ...defaults, own) : own;
  // Jekyll keeps its drafts in a folder, and does not mark them.
  if (folder.startsWith('_drafts/')) matter = { draft: true, ...matter };
  if (matter.date === undefined) {
    const datedName = FOLDER_PAGE_RANK.includes(stem) ? folder.split('/').at(-2) : stem;
    const prefix = DATE_PREFIX.exec(datedName ?? '')?.[1];
    if (prefix && 'date' in readDate(prefix)) matter = { ...matter, date: prefix };
  }
  const namesFile = source.facts.form === 'liquid' && stem.includes('.') && hasKnownType(stem);
  return { source, matter, folder, stem, namesFile };
}

export function placeOf({ matter, folder, stem, namesFile }: Draft, isFolderPage: boolean, urlStyle: UrlStyle): Place {
  for (const key of PLACE_KEYS) {
    const written = matter[key];
    if (typeof written !== 'string' || hasScheme(written)) continue;
    const namesOtherFile = namesFile && !written.endsWith('/') && !/\.html?$/i.test(stem);
    return namesOtherFile ? filePlace(writtenPath(written, key)) : permalinkPlace(written, key, urlStyle);
  }
  const slug = matter.slug && writtenPath(matter.slug, 'slug');
  if (isFolderPage) return folderPlace(slug && folder ? `${parentFolder(folder)}${slug}/` : folder);
  if (slug) {
    return /\.html?$/i.test(slug) || namesFile ? filePlace(folder + slug) : styledPlace(folder + slug, urlStyle);
  }
  if (namesFile) return filePlace(folder + stem);
  // A second index in a folder must collide with the first, not hide below it.
  if (stem === 'index') return folderPlace(folder);
  return stem === '404' ? filePlace(`${folder}404.html`) : styledPlace(folder + stem, urlStyle);
}
