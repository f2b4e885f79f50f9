import { globTable } from '../sources/globs.js';
import { holdsLiquid, normalizeFields } from '../sources/page-fields.js';
import { isPageForm, type Source } from '../sources/source.js';
import { digest } from '../text/digest.js';
import { Cascades, Hiding } from './hidden.js';
import { filePath, folderOf, type OutputPath } from './output-path.js';
import { Page, PageList, type PageMatter, titleFromName } from './page.js';
import type { Root } from './root.js';
import { folderFor, Route } from './route.js';
import type { Site } from './site.js';
import type { PageToPlace, SourceRules } from './source-rules.js';
import { growTree } from './tree.js';
import {
  asReadIn,
  DATE_PREFIX,
  FOLDER_PAGE_RANK,
  oddPermalinkWarning,
  outputPathOf,
  parentFolder,
  PLACE_KEYS,
  type UnroutedPage,
  unroutedPageOf,
  usesEach,
} from './unrouted-page.js';

const PATH_KEYS = [...PLACE_KEYS, 'slug'];

/** The title for the text of a Markdown heading. */
type TitleOf = (heading: string) => string;

/** Gives each source of a root its route, or those that are `chosen`, and each page its place in the folder tree. */
export function routeSources(
  site: Site,
  root: Root,
  sources: Source[],
  rules: readonly SourceRules[],
  titleOf: TitleOf,
  chosen = sources,
): void {
  const index = site.in(root);
  const defaultsFor = defaultsOf(site, root);
  const cascades = new Cascades(site, sources, root.config.cascade);
  const inheritedBy = (path: string) => defaultsFor(path).concat(cascades.over({ path }));
  const hiding = new Hiding(site, cascades);
  const unrouted: UnroutedPage[] = [];
  const keep = (page: UnroutedPage) => {
    if (
      !hiding.hidesPage(
        page,
        rules.some(({ withholds }) => withholds?.(page)),
      )
    ) {
      unrouted.push(page);
    } else if (!page.row) index.drafts.add(page.source.path);
  };
  const files: Source[] = [];
  for (const source of chosen) {
    const { form, matter = {} } = source.facts;
    if (rules.some(({ takes }) => takes?.(source))) continue;
    if (!isPageForm(form)) files.push(source);
    if (!isPageForm(form) || rules.some(({ omits }) => omits?.(source))) continue;
    const inherited = inheritedBy(source.path);
    if (!usesEach(source, site.settings)) keep(unroutedPageOf(source, asReadIn(root.config, matter), inherited));
    for (const [at, { item, matter: filled }] of site.snapshot.expansions.get(source.id)?.entries() ?? []) {
      keep({ ...unroutedPageOf(source, filled, inherited), row: { item, index: at } });
    }
  }
  const owned: [Source, folder: string][] = [];
  for (const source of files) {
    const owner = rules.reduce<string | undefined>((found, { ownerOf }) => found ?? ownerOf?.(source), undefined);
    if (hiding.hidesFile(source)) index.drafts.add(source.path);
    else if (owner) owned.push([source, owner]);
    else routeFile(site, root, source, source.path);
  }
  hiding.noteUncovered();

  const pages: [Page, string | undefined][] = [];
  const route = (each: PageToPlace) =>
    site.reporting(each.source, PATH_KEYS, () => {
      const page = routePage(site, root, each, rules);
      if (page?.isHtml && !page.isNotFoundPage) {
        pages.push([page, each.isFolderPage ? parentFolder(each.folder) : each.folder]);
      }
    });
  const folderPages = chooseFolderPages(site, root, unrouted);
  for (const each of unrouted) route(toPlace(each, folderPages.get(each.folder) === each, titleOf));
  for (const folder of rules.flatMap((rule) => [...(rule.folderPages?.(unrouted) ?? [])])) {
    const path = `${folder}_index.md`;
    const matter: PageMatter = Object.assign({ layout: 'list' }, ...inheritedBy(path));
    if (index.bySource.has(folder) || index.drafts.has(path) || hiding.hides(matter)) continue;
    const title = matter.title ?? (titleFromName(folder.split('/').at(-2) ?? '') || 'Home');
    route({ path, title, matter, folder, stem: '_index', namesFile: false, isFolderPage: true });
  }
  for (const [source, folder] of owned) {
    const owner = index.pageOfFolder(folder);
    routeFile(site, root, source, owner ? folderFor(owner) + source.path.slice(folder.length) : source.path);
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

function routeFile(site: Site, root: Root, source: Source, place: string): void {
  site.reporting(source, PATH_KEYS, () => {
    const { form, links } = source.facts;
    const path = filePath(place);
    const route =
      form === 'copied-html'
        ? new Route(root, path, { kind: 'page', producer: 'checked-html', source })
        : new Route(root, path, { kind: 'asset', producer: links?.length ? 'linked-asset' : 'copy', source });
    if (route.kind === 'page') route.lastmod = source.committed;
    const held = site.add(route) ? route : site.rivalOf(route)!;
    const { bySource } = site.in(root);
    bySource.set(source.path, held);
    if (path.address === 'folder') bySource.set(folderOf(source.path), held);
  });
}

function chooseFolderPages(site: Site, root: Root, unrouted: UnroutedPage[]): Map<string, UnroutedPage> {
  const { bySource } = site.in(root);
  const names = root.config.indexNames?.flatMap((name) => [name.toLowerCase(), `${name.toLowerCase()}.html`]);
  const rankOf = (page: UnroutedPage) => (names ?? FOLDER_PAGE_RANK).indexOf(page.stem.toLowerCase());
  const chosen = new Map<string, UnroutedPage>();
  for (const page of unrouted) {
    // A copied index.html has already taken its folder.
    if (page.row || rankOf(page) === -1 || bySource.has(page.folder)) continue;
    const rival = chosen.get(page.folder);
    if (!rival || rankOf(page) < rankOf(rival)) chosen.set(page.folder, page);
  }
  return chosen;
}

const nameOf = (folder: string, stem: string, isFolderPage: boolean) =>
  isFolderPage ? folder.slice(0, -1) : folder + stem;

function toPlace(unrouted: UnroutedPage, isFolderPage: boolean, titleOf: TitleOf): PageToPlace {
  const { source, folder, stem, namesFile, row } = unrouted;
  const matter: PageMatter = namesFile ? { layout: false, ...unrouted.matter } : unrouted.matter;
  const name = nameOf(folder, stem, isFolderPage);
  const { form, heading } = source.facts;
  const isTemplate = (matter.liquid ?? form !== 'markdown') && holdsLiquid(heading);
  const title =
    matter.title ??
    ((heading && !isTemplate && (form === 'markdown' ? titleOf(heading) : heading)) || undefined) ??
    (name.slice(folderOf(name).length).replace(DATE_PREFIX, '') || 'Home');
  return { source, path: source.path, title, matter, folder, stem, namesFile, row, isFolderPage };
}

/** Gives nothing if the page lost its place to another. */
function routePage(site: Site, root: Root, each: PageToPlace, rules: readonly SourceRules[]): Page | undefined {
  const { source, title, matter, folder, row, isFolderPage } = each;
  const name = nameOf(folder, each.stem, isFolderPage);
  const usual = () => outputPathOf(each, isFolderPage, root.config.urlStyle);
  let path: OutputPath | undefined;
  for (const { placePage } of rules) path ??= placePage?.(each, usual);
  let version = isFolderPage ? 'folder' : '';
  // Its job is given its source and the config, and these keys come from neither.
  if (row || root.config.cascade || !source) version += digest(JSON.stringify([row?.item, matter]));
  const origin = row ? `item ${row.index + 1} of` : source ? undefined : `the page for "${title}"`;
  const properties = { name, title, matter, version, row };
  const page = new Page(root, path ?? usual(), properties, site.settings.timezone, { source, origin });
  page.lastmod = page.updated ?? page.date ?? source?.committed;
  const oddity = !path && oddPermalinkWarning(each);
  if (oddity) site.diagnostics.push({ ...oddity, file: source && site.label(source), keys: ['permalink'] });
  if (!source && site.rivalOf(page)) return undefined;
  const { bySource } = site.in(root);
  const isAdded = site.add(page);
  if (source && !row) bySource.set(source.path, isAdded ? page : site.rivalOf(page)!);
  if (!isAdded) return undefined;
  if (isFolderPage) bySource.set(folder, page);
  if (isFolderPage && (!source || rules.some(({ isListing }) => isListing?.(each)))) page.children = new PageList();
  return page;
}
