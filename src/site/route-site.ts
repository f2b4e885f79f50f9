import { markdownSettings } from '../config/resolve.js';
import type { Plugin } from '../config/types.js';
import type { MarkdownExtension } from '../markup/syntax.js';
import { type Conventions, conventionsOf } from '../sources/conventions.js';
import { CORE_KEYS, type FrontMatterKeys } from '../sources/page-fields.js';
import type { Source } from '../sources/source.js';
import type { Page } from './page.js';
import type { Root } from './root.js';
import { Site, type Variants } from './site.js';
import type { Snapshot } from './snapshot.js';
import { routeSources } from './source-routes.js';
import type { SourceRules } from './source-rules.js';

/** Sources are routed first, and then each stage in this order. Within one, features go by name. */
export const STAGES = [
  /** New pages, and files that stand for the author's own. */
  'pages',
  /** What belongs to a page that lists others. */
  'listings',
  /** Files that need every page to be known. */
  'files',
  /** New names for routes. After this no route moves. */
  'renames',
  'redirects',
  /** Files that list other routes. */
  'indexes',
  /** Files that describe every route, the indexes too, to a server. */
  'hosting',
] as const;

/** A listed page that lists no others, in a folder that has more such. It is new, or has the very place of `old`. */
export interface PageChange {
  page: Page;
  old: Page | undefined;
  /** The page, and `old` if there is one. */
  versions: Page[];
}

export interface RoutingExtension {
  /** Adds routes. It reads nothing but the site, and may run on several threads. */
  route?: Partial<Record<(typeof STAGES)[number], (site: Site) => void>>;
  /**
   * Brings what its stages made up to date, when a watcher has routed one page again. With `false`, or with no such hook
   * on a feature whose stages looked at the routes, the whole site is routed instead.
   */
  reroute?: (site: Site, change: PageChange) => boolean;
  /** A say in which of a root's sources are published, and where. */
  sourceRules?: (site: Site, root: Root, sources: readonly Source[]) => SourceRules | undefined;
  /** For a site with roots that this feature has split. */
  variants?: (site: Site) => Variants | undefined;
  frontMatter?: FrontMatterKeys;
  /** Its `route` gives the sources of a root that it governs their routes, in place of the core. */
  conventions?: Conventions & { route(site: Site, root: Root, sources: Source[]): void };
  markdown?: Pick<MarkdownExtension, 'key' | 'title'>;
}

export const frontMatterKeysOf = (extensions: readonly RoutingExtension[]): FrontMatterKeys =>
  Object.assign({}, CORE_KEYS, ...extensions.map(({ frontMatter }) => frontMatter));

/** Fixes every location of a build, before anything is rendered. */
export function routeSite(
  snapshot: Snapshot,
  plugins: readonly Plugin[],
  extensions: readonly RoutingExtension[],
): Site {
  const site = new Site(snapshot, plugins, frontMatterKeysOf(extensions), (other) =>
    routeSite(other, plugins, extensions),
  );
  for (const { variants } of extensions) site.variants ??= variants?.(site);
  for (const root of site.roots) routeRoot(site, root, extensions);
  const readers = new Set<RoutingExtension>();
  for (const stage of STAGES) {
    for (const extension of extensions) {
      const { looks } = site;
      extension.route?.[stage]?.(site);
      if (site.looks !== looks) readers.add(extension);
    }
  }
  readersOf.set(site, readers);
  return site;
}

/** The features whose stages looked at a site's routes, in the order in which they first did. */
export const readersOf = new WeakMap<Site, ReadonlySet<RoutingExtension>>();

/** Routes a root's sources, or the `chosen` among them. */
export function routeRoot(site: Site, root: Root, extensions: readonly RoutingExtension[], chosen?: Source[]): void {
  const index = site.roots.indexOf(root);
  const sources = site.snapshot.sources.filter((source) => source.root === index);
  const conventions = conventionsOf(extensions, root.config);
  if (conventions) return conventions.route(site, root, sources);
  const settings = markdownSettings(site.settings, root.config);
  const corrections = extensions.flatMap(({ markdown }) =>
    markdown?.title && settings[markdown.key] ? (title: string) => markdown.title!(title, settings[markdown.key]) : [],
  );
  const rules = extensions.flatMap(({ sourceRules }) => sourceRules?.(site, root, sources) ?? []);
  const titleOf = (heading: string) => corrections.reduce((title, correct) => correct(title), heading);
  routeSources(site, root, sources, rules, titleOf, chosen);
}
