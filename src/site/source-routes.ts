import { globTable } from '../sources/globs.js';
import { isUnlisted } from '../sources/hiding.js';
import { holdsLiquid, normalizeFields } from '../sources/page-fields.js';
import { isPageForm, type Source } from '../sources/source.js';
import { digest } from '../text/digest.js';
import { Cascades, Hiding } from './hidden.js';
import { filePath, folderOf } from './output-path.js';
import { Page, PageList, type PageMatter } from './page.js';
import type { Root } from './root.js';
import { Route } from './route.js';
import { RootIndex, type Site } from './site.js';
import {
  DATE_PREFIX,
  FOLDER_PAGE_RANK,
  oddPermalinkWarning,
  outputPathOf,
  parentFolder,
  PLACE_KEYS,
  type UnroutedPage,
  unroutedPageOf,
} from './unrouted-page.js';

const PATH_KEYS = [...PLACE_KEYS, 'slug'];

/** The title for the text of a Markdown heading. */
type TitleOf = (heading: string) => string;

/** Gives each source of a root its route, and each page its place in the folder tree. */
export function routeSources(site: Site, root: Root, sources: Source[], titleOf: TitleOf): void {
  const { snapshot } = site;
  const index = site.in(root);
  const defaultsFor = defaultsOf(site, root);
  const cascades = new Cascades(site, sources);
  const hiding = new Hiding(site, cascades);
  const unrouted: UnroutedPage[] = [];
  const keep = (page: UnroutedPage) => {
    if (!hiding.hidesPage(page)) unrouted.push(page);
    else if (!page.row) index.drafts.add(page.source.path);
  };
  const files: Source[] = [];
  for (const source of sources) {
    const { form, matter = {} } = source.facts;
    if (!isPageForm(form)) {
      files.push(source);
      continue;
    }
    const inherited = defaultsFor(source.path).concat(cascades.over(source));
    if (matter.each === undefined) keep(unroutedPageOf(source, matter, inherited));
    for (const [at, { item, matter: filled }] of snapshot.expansions.get(source.id)?.entries() ?? []) {
      keep({ ...unroutedPageOf(source, filled, inherited), row: { item, index: at } });
    }
  }
  for (const source of files) {
    if (hiding.hidesFile(source)) index.drafts.add(source.path);
    else site.reporting(source, PATH_KEYS, () => routeFile(site, root, source));
  }
  hiding.noteUncovered();

  const folderPages = chooseFolderPages(index, unrouted);
  const pages: [Page, string | undefined][] = [];
  for (const each of unrouted) {
    const isFolderPage = folderPages.get(each.folder) === each;
    site.reporting(each.source, PATH_KEYS, () => {
      const page = routePage(site, root, each, isFolderPage, titleOf);
      if (page.isHtml && !page.isNotFoundPage) {
        pages.push([page, isFolderPage ? parentFolder(each.folder) : each.folder]);
      }
    });
  }
  growTree(index, pages);
}

/** The root's `defaults` for a path, of those whose globs start with `prefix`. */
export function defaultsOf(site: Site, root: Root, prefix = ''): (path: string) => PageMatter[] {
  const entries = Object.entries(root.config.defaults).filter(([glob]) => glob.startsWith(prefix));
  const locate = () => ({ file: site.configLabel });
  return globTable(
    Object.fromEntries(entries.map(([glob, fields]) => [glob, normalizeFields(fields, site.frontMatterKeys, locate)])),
  );
}

function routeFile(site: Site, root: Root, source: Source): void {
  const { form, links } = source.facts;
  const path = filePath(source.path);
  const route =
    form === 'copied-html'
      ? new Route(root, path, { kind: 'page', producer: 'checked-html', source })
      : new Route(root, path, { kind: 'asset', producer: links?.length ? 'linked-asset' : 'copy', source });
  if (route.kind === 'page') route.lastmod = source.committed;
  site.add(route);
  const { bySource } = site.in(root);
  bySource.set(source.path, route);
  if (path.address === 'folder') bySource.set(folderOf(source.path), route);
}

function chooseFolderPages({ bySource }: RootIndex, unrouted: UnroutedPage[]): Map<string, UnroutedPage> {
  const rankOf = (page: UnroutedPage) => FOLDER_PAGE_RANK.indexOf(page.stem.toLowerCase());
  const chosen = new Map<string, UnroutedPage>();
  for (const page of unrouted) {
    // A copied index.html has already taken its folder.
    if (page.row || rankOf(page) === -1 || bySource.has(page.folder)) continue;
    const rival = chosen.get(page.folder);
    if (!rival || rankOf(page) < rankOf(rival)) chosen.set(page.folder, page);
  }
  return chosen;
}

function routePage(site: Site, root: Root, unrouted: UnroutedPage, isFolderPage: boolean, titleOf: TitleOf): Page {
  const { source, folder, stem, row } = unrouted;
  const matter: PageMatter = unrouted.namesFile ? { layout: false, ...unrouted.matter } : unrouted.matter;
  const name = isFolderPage ? folder.slice(0, -1) : folder + stem;
  const { form, heading } = source.facts;
  const isTemplate = (matter.liquid ?? form !== 'markdown') && holdsLiquid(heading);
  const title =
    matter.title ??
    ((heading && !isTemplate && (form === 'markdown' ? titleOf(heading) : heading)) || undefined) ??
    (name.slice(folderOf(name).length).replace(DATE_PREFIX, '') || 'Home');
  const path = outputPathOf(unrouted, isFolderPage, root.config.urlStyle);
  const version = row ? digest(JSON.stringify([row.item, matter])) : isFolderPage ? 'folder' : '';
  const origin = row && `item ${row.index + 1} of`;
  const page = new Page(root, path, { name, title, matter, version, row }, site.settings.timezone, { source, origin });
  page.lastmod = page.updated ?? page.date ?? source.committed;
  const oddity = oddPermalinkWarning(unrouted);
  if (oddity) site.diagnostics.push({ ...oddity, file: site.label(source), keys: ['permalink'] });
  site.add(page);
  const { bySource } = site.in(root);
  if (!row) bySource.set(source.path, page);
  if (isFolderPage) bySource.set(folder, page);
  return page;
}

/** A page's parent is the page of the nearest folder above it that has one. */
function growTree(index: RootIndex, pages: [Page, folder: string | undefined][]): void {
  adoptFolders(index, pages);
  const orphans = new PageList();
  for (const [page, start] of pages) {
    for (let folder = start; folder !== undefined && !page.parent; folder = parentFolder(folder)) {
      page.parent = index.pageOfFolder(folder);
    }
    if (isUnlisted(page.matter)) continue;
    page.siblings = page.parent ? (page.parent.children ??= new PageList()) : orphans;
    page.siblings.add(page);
    index.pages.push(page);
  }
}

/** `guide.md` is the page of `guide/`, if that folder has pages but none of its own. */
function adoptFolders({ bySource }: RootIndex, pages: [Page, folder: string | undefined][]): void {
  const folders = new Set(pages.map(([, folder]) => folder));
  for (const folder of folders) if (folder) folders.add(parentFolder(folder));
  for (const [page] of pages) {
    const folder = `${page.name}/`;
    if (!page.row && folders.has(folder) && !bySource.has(folder)) bySource.set(folder, page);
  }
}
