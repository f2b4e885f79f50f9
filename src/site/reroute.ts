import { conventionsOf } from '../sources/conventions.js';
import { isPageForm, type Source } from '../sources/source.js';
import { folderOf } from './output-path.js';
import { asPage, type Page } from './page.js';
import { readersOf, routeRoot, type RoutingExtension } from './route-site.js';
import type { Site } from './site.js';
import { FOLDER_PAGE_RANK, usesEach } from './unrouted-page.js';

/**
 * Routes one source of the site's snapshot again, which is new or stands for `earlier`. That moves its page and the
 * lists that hold it. Returns false if more may have to move; the site is then spoilt, and must be routed afresh.
 */
export function reroute(
  site: Site,
  source: Source,
  earlier: Source | undefined,
  extensions: readonly RoutingExtension[],
): boolean {
  const root = site.roots[source.root]!;
  const readers = [...readersOf.get(site)!];
  if (!readers.every((reader) => reader.reroute) || !isPlainSite(site, extensions)) return false;
  if (![source, earlier ?? source].every((version) => isLeaf(site, version))) return false;
  const routed = (of: Source) => {
    const page = asPage(site.in(root).bySource.get(of.path));
    return page?.source === of && !page.children && site.in(root).pages.includes(page) ? page : undefined;
  };
  const old = earlier && routed(earlier);
  if (earlier && !old) return false;

  const messages = site.diagnostics.length;
  site.reopen(root, old);
  routeRoot(site, root, extensions, [source]);
  const page = routed(source);
  if (!page || site.diagnostics.length > messages) return false;
  if (old ? old.address !== page.address || old.siblings !== page.siblings : !joinsOthers(page)) return false;
  return readers.every((reader) => reader.reroute!(site, { page, old, versions: old ? [page, old] : [page] }));
}

/** Nothing ties one page's place to another's, or to the clock. */
const isPlainSite = ({ variants, nextChange, roots, diagnostics }: Site, extensions: readonly RoutingExtension[]) =>
  !variants &&
  nextChange === Infinity &&
  !roots.some(({ config }) => conventionsOf(extensions, config)) &&
  !diagnostics.some(({ code }) => code === 'collision');

/** Whether a source makes one page, and has no say in a folder or in any message. */
function isLeaf(site: Site, source: Source): boolean {
  const { path, facts, root, broken } = source;
  if (!isPageForm(facts.form) || broken || usesEach(source, site.settings) || site.readWhole.has(source)) return false;
  const firstWord = (name: string) => name.toLowerCase().split('.')[0];
  const folderPages = [...FOLDER_PAGE_RANK, ...(site.settings.roots[root]!.indexNames ?? [])].map(firstWord);
  const [label, ownFolder] = [site.label(source), `${path.slice(0, path.lastIndexOf('.'))}/`];
  return (
    !folderPages.includes(firstWord(path.slice(folderOf(path).length))) &&
    !site.snapshot.sources.some((other) => other.path.startsWith(ownFolder)) &&
    !site.diagnostics.some(({ file }) => file === label)
  );
}

/** The first page of a folder may give that folder a listing, or publish its files. */
const joinsOthers = (page: Page) =>
  page.siblings!.items.some(
    (other) =>
      other !== page &&
      other.siblings === page.siblings &&
      !other.children &&
      other.source !== undefined &&
      [other.name, other.source.path].every((path) => folderOf(path) === folderOf(page.name)),
  );
