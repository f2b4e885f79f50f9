import mime from 'mime-types';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { globTable } from '../sources/globs.js';
import { normalizeFields } from '../sources/page-fields.js';
import { isPageForm, type Source } from '../sources/source.js';
import { readDate } from '../text/dates.js';
import { Page, PageList, type PageMatter } from './page.js';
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
import type { Root } from './root.js';
import { Route } from './route.js';
import type { Site } from './site.js';

/** A source that will be rendered, before it has a place. */
interface Draft {
  source: Source;
  matter: PageMatter;
  folder: string;
  /** The file's name without its page extension. */
  stem: string;
  /** `feed.xml.liquid` names its output, and has no layout. */
  namesFile: boolean;
}

const FOLDER_PAGE_RANK = ['index', 'index.html', '_index', 'readme'];
const PLACE_KEYS = ['permalink', 'url', 'path'] as const;
const DATE_PREFIX = /^(\d{4}-\d\d-\d\d)-/;

/** Gives each source of a root its route, and each page its place in the folder tree. */
export function routeSources(site: Site, root: Root, sources: Source[], includeDrafts: boolean): void {
  const defaultsFor = defaultsOf(site, root);
  const drafts: Draft[] = [];
  for (const source of sources) {
    if (!isPageForm(source.facts.form)) {
      reporting(site, source, () => routeFile(site, root, source));
      continue;
    }
    const draft = draftOf(source, defaultsFor(source.path));
    if (includeDrafts || !(draft.matter.draft || draft.matter.published === false)) drafts.push(draft);
    else root.drafts.add(source.path);
  }

  const folderPages = chooseFolderPages(root, drafts);
  const pages: [Page, string | undefined][] = [];
  for (const draft of drafts) {
    const isFolderPage = folderPages.get(draft.folder) === draft;
    reporting(site, draft.source, () => {
      const page = routePage(site, root, draft, isFolderPage);
      if (!page.route.isHtml || page.route.isNotFoundPage) return;
      pages.push([page, isFolderPage ? parentFolder(draft.folder) : draft.folder]);
    });
  }
  growTree(root, pages);
}

function defaultsOf(site: Site, root: Root) {
  const entries = Object.entries(root.config.defaults);
  const locate = () => ({ file: site.configLabel });
  return globTable(Object.fromEntries(entries.map(([glob, fields]) => [glob, normalizeFields(fields, locate)])));
}

/** One source that cannot be placed does not stop the others. */
export function reporting(site: Site, source: Source, work: () => void, keys = [...PLACE_KEYS, 'slug']): void {
  try {
    work();
  } catch (thrown) {
    site.diagnostics.push(...diagnosticsOf(thrown, site.label(source)).map((found) => ({ ...found, keys })));
  }
}

function draftOf(source: Source, defaults: PageMatter[]): Draft {
  const folder = folderOf(source.path);
  const stem = source.path.slice(folder.length, source.path.lastIndexOf('.'));
  let matter: PageMatter = source.facts.matter ?? {};
  if (defaults.length > 0) matter = Object.assign({}, ...defaults, matter);
  if (matter.date === undefined) {
    const datedName = FOLDER_PAGE_RANK.includes(stem) ? folder.split('/').at(-2) : stem;
    const prefix = DATE_PREFIX.exec(datedName ?? '')?.[1];
    if (prefix && 'date' in readDate(prefix)) matter = { ...matter, date: prefix };
  }
  const namesFile = source.facts.form === 'liquid' && stem.includes('.') && mime.lookup(stem) !== false;
  return { source, matter, folder, stem, namesFile };
}

function routeFile(site: Site, root: Root, source: Source): void {
  const { form, links } = source.facts;
  const place = filePlace(source.path);
  const route =
    form === 'copied-html'
      ? new Route(root, place, 'page', 'checked-html', source)
      : new Route(root, place, 'asset', links?.length ? 'stylesheet' : 'copy', source);
  route.inSitemap = route.kind === 'page' && !route.isNotFoundPage;
  site.add(route);
  root.bySource.set(source.path, route);
  if (place.address === 'folder') root.bySource.set(folderOf(source.path), route);
}

function chooseFolderPages(root: Root, drafts: Draft[]): Map<string, Draft> {
  const rankOf = (draft: Draft) => FOLDER_PAGE_RANK.indexOf(draft.stem.toLowerCase());
  const chosen = new Map<string, Draft>();
  for (const draft of drafts) {
    // A copied index.html has already taken its folder.
    if (rankOf(draft) === -1 || root.bySource.has(draft.folder)) continue;
    const rival = chosen.get(draft.folder);
    if (!rival || rankOf(draft) < rankOf(rival)) chosen.set(draft.folder, draft);
  }
  return chosen;
}

function routePage(site: Site, root: Root, draft: Draft, isFolderPage: boolean): Page {
  const { source, folder, stem } = draft;
  const matter: PageMatter = draft.namesFile ? { layout: false, ...draft.matter } : draft.matter;
  const name = isFolderPage ? folder.slice(0, -1) : folder + stem;
  const title =
    matter.title ?? source.facts.heading ?? (name.slice(folderOf(name).length).replace(DATE_PREFIX, '') || 'Home');
  const route = new Route(root, placeOf(draft, isFolderPage, root), 'page', 'page', source);
  const page = new Page(route, { name, title, matter, version: isFolderPage ? 'folder' : '' }, site.settings.timezone);
  route.lastmod = page.updated ?? page.date;
  route.inSitemap = route.isHtml && !route.isNotFoundPage && matter.sitemap !== false && !matter.noindex;
  site.add(route);
  root.bySource.set(source.path, route);
  if (isFolderPage) root.bySource.set(folder, route);
  return page;
}

function placeOf({ matter, folder, stem, namesFile }: Draft, isFolderPage: boolean, root: Root): Place {
  const { urlStyle } = root.config;
  for (const key of PLACE_KEYS) {
    const written = matter[key];
    if (typeof written !== 'string' || hasScheme(written)) continue;
    const namesOtherFile = namesFile && !written.endsWith('/') && !/\.html?$/i.test(stem);
    return namesOtherFile ? filePlace(writtenPath(written, key)) : permalinkPlace(written, key, urlStyle);
  }
  const slug = matter.slug && writtenPath(matter.slug, 'slug');
  if (isFolderPage) return folderPlace(slug && folder ? `${parentFolder(folder)}${slug}/` : folder);
  if (slug)
    return /\.html?$/i.test(slug) || namesFile ? filePlace(folder + slug) : styledPlace(folder + slug, urlStyle);
  if (namesFile) return filePlace(folder + stem);
  // A second index in a folder must collide with the first, not hide below it.
  if (stem === 'index') return folderPlace(folder);
  return stem === '404' ? filePlace(`${folder}404.html`) : styledPlace(folder + stem, urlStyle);
}

const parentFolder = (folder: string) => (folder === '' ? undefined : folderOf(folder.slice(0, -1)));

/** A page's parent is the page of the nearest folder above it that has one. */
function growTree(root: Root, pages: [Page, folder: string | undefined][]): void {
  const orphans = new PageList();
  for (const [page, start] of pages) {
    for (let folder = start; folder !== undefined && !page.parent; folder = parentFolder(folder)) {
      page.parent = root.bySource.get(folder)?.page;
    }
    page.siblings = page.parent ? (page.parent.children ??= new PageList()) : orphans;
    page.siblings.add(page);
    root.pages.push(page);
  }
}
