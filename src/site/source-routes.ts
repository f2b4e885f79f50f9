import { diagnosticsOf } from '../diagnostics/thrown.js';
import { globTable } from '../sources/globs.js';
import { normalizeFields } from '../sources/page-fields.js';
import { isPageForm, type Source } from '../sources/source.js';
import { digest } from '../text/digest.js';
import {
  DATE_PREFIX,
  type Draft,
  draftOf,
  FOLDER_PAGE_RANK,
  isHidden,
  parentFolder,
  PLACE_KEYS,
  placeOf,
} from './draft.js';
import { foreignPlaceWarning } from './foreign-places.js';
import { Page, PageList, type PageMatter } from './page.js';
import { filePlace, folderOf } from './place.js';
import type { Root } from './root.js';
import { Route } from './route.js';
import type { Site } from './site.js';
import type { Snapshot } from './snapshot.js';

/** Gives each source of a root its route, and each page its place in the folder tree. */
export function routeSources(site: Site, root: Root, sources: Source[], snapshot: Snapshot): void {
  const defaultsFor = defaultsOf(site, root);
  const drafts: Draft[] = [];
  const keep = (draft: Draft) => {
    if (snapshot.drafts || !isHidden(draft.matter)) drafts.push(draft);
    else if (!draft.row) root.drafts.add(draft.source.path);
  };
  for (const source of sources) {
    const { form, matter = {} } = source.facts;
    if (!isPageForm(form)) reporting(site, source, () => routeFile(site, root, source));
    else if (matter.each === undefined) keep(draftOf(source, matter, defaultsFor(source.path)));
    else {
      for (const [index, { item, matter: filled }] of (snapshot.expansions.get(source.id) ?? []).entries()) {
        keep({ ...draftOf(source, filled, defaultsFor(source.path)), row: { item, index } });
      }
    }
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

/** The root's `defaults` for a path, of those whose globs start with `prefix`. */
export function defaultsOf(site: Site, root: Root, prefix = ''): (path: string) => PageMatter[] {
  const entries = Object.entries(root.config.defaults).filter(([glob]) => glob.startsWith(prefix));
  const locate = () => ({ file: site.configLabel });
  return globTable(Object.fromEntries(entries.map(([glob, fields]) => [glob, normalizeFields(fields, locate)])));
}

/** One source that cannot be placed does not stop the others. */
export function reporting(site: Site, source: Source, work: () => void, keys?: string[]): void {
  try {
    work();
  } catch (thrown) {
    for (const found of diagnosticsOf(thrown, site.label(source))) {
      site.diagnostics.push({ ...found, keys: keys ?? [...PLACE_KEYS, 'slug'] });
    }
  }
}

function routeFile(site: Site, root: Root, source: Source): void {
  const { form, links } = source.facts;
  const place = filePlace(source.path);
  const route =
    form === 'copied-html'
      ? new Route(root, place, 'page', 'checked-html', source)
      : new Route(root, place, 'asset', links?.length ? 'stylesheet' : 'copy', source);
  route.inSitemap = route.kind === 'page' && !route.isNotFoundPage;
  if (route.kind === 'page') route.lastmod = source.committed;
  site.add(route);
  root.bySource.set(source.path, route);
  if (place.address === 'folder') root.bySource.set(folderOf(source.path), route);
}

function chooseFolderPages(root: Root, drafts: Draft[]): Map<string, Draft> {
  const rankOf = (draft: Draft) => FOLDER_PAGE_RANK.indexOf(draft.stem.toLowerCase());
  const chosen = new Map<string, Draft>();
  for (const draft of drafts) {
    // A copied index.html has already taken its folder.
    if (draft.row || rankOf(draft) === -1 || root.bySource.has(draft.folder)) continue;
    const rival = chosen.get(draft.folder);
    if (!rival || rankOf(draft) < rankOf(rival)) chosen.set(draft.folder, draft);
  }
  return chosen;
}

function routePage(site: Site, root: Root, draft: Draft, isFolderPage: boolean): Page {
  const { source, folder, stem, row } = draft;
  const matter: PageMatter = draft.namesFile ? { layout: false, ...draft.matter } : draft.matter;
  const name = isFolderPage ? folder.slice(0, -1) : folder + stem;
  const title =
    matter.title ?? source.facts.heading ?? (name.slice(folderOf(name).length).replace(DATE_PREFIX, '') || 'Home');
  const route = new Route(root, placeOf(draft, isFolderPage, root.config.urlStyle), 'page', 'page', source);
  const version = row ? digest(JSON.stringify([row.item, matter])) : isFolderPage ? 'folder' : '';
  const page = new Page(route, { name, title, matter, version, row }, site.settings.timezone);
  route.lastmod = page.updated ?? page.date ?? source.committed;
  route.inSitemap = route.isHtml && !route.isNotFoundPage && matter.sitemap !== false && !matter.noindex;
  if (row) route.origin = `item ${row.index + 1} of`;
  const oddity = foreignPlaceWarning(draft);
  if (oddity) site.diagnostics.push({ ...oddity, file: site.label(source) });
  site.add(route);
  if (!row) root.bySource.set(source.path, route);
  if (isFolderPage) root.bySource.set(folder, route);
  return page;
}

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
