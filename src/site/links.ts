import { join, posix } from 'node:path';
import { portablePath } from '../config/paths.js';
import type { RootConfig, Settings } from '../config/types.js';
import { joinUrl, pathname, Uri } from '../location/index.js';
import { folderOf, hasScheme } from './output-path.js';
import type { Root } from './root.js';
import type { Route } from './route.js';
import { RootIndex, type Site } from './site.js';

export interface LinkParts {
  path: string;
  /** The query and fragment, as written. */
  suffix: string;
  fragment: string | undefined;
}

/** `undefined` for a link that means itself: one with a scheme or a host. */
export function splitLink(written: string): LinkParts | undefined {
  const link = written.trim();
  if (hasScheme(link)) return undefined;
  const pathEnd = link.search(/[?#]/);
  if (pathEnd === -1) return { path: link, suffix: '', fragment: undefined };
  const hash = link.indexOf('#', pathEnd);
  return {
    path: link.slice(0, pathEnd),
    suffix: link.slice(pathEnd),
    fragment: hash === -1 ? undefined : link.slice(hash + 1),
  };
}

/** Whether the config says that something other than Pubmap serves a link. */
export const isExternal = ({ external }: Settings, link: string): boolean =>
  external.some((start) => link.trimStart().startsWith(start));

/** Whether a link's meaning depends only on the root in which it is written, and not on the file. */
export const isRooted = (path: string): boolean => path.startsWith('/') || (path.startsWith('@') && path.includes('/'));

/** The target of `/path`, `@/path` or `@name/path`, written in `root`. */
export function resolveRooted(site: Site, root: Root, path: string): Route | undefined {
  const slash = path.indexOf('/');
  const rest = path.slice(slash + 1);
  if (slash > 0) {
    const named = slash === 1 ? root : site.rootNamed(Uri.decode(path.slice(1, slash)).normalize());
    return named && (findWritten(site, named, '', rest, root) ?? findInRoot(site, named, rest));
  }
  const asSource = () => findWritten(site, root, '', rest);
  const { linkBase, variantOf } = root.config;
  const from = (base: string | undefined) =>
    base ? findRouted(site, root, path.startsWith(base) ? path : base + rest, root.host, asSource, rest) : undefined;
  // What the variants share lies below the first one's base.
  const routed = from(linkBase) ?? (variantOf ? from(site.rootNamed(variantOf)!.config.linkBase) : undefined);
  return (
    routed ??
    asSource() ??
    findInRoot(site, root, rest) ??
    findUrl(site, root.host, path) ??
    findUnslashed(site, root, '', rest) ??
    (root.config.looseLinks ? findInRoot(site, root, rest.toLowerCase()) : undefined)
  );
}

/** The target of a relative link, written in the source of `from`. */
export function resolveRelative(site: Site, from: Route, path: string): Route | undefined {
  const folder = folderOf(from.source?.path ?? from.path);
  const asSource = () => findWritten(site, from.root, folder, path) ?? findOnDisk(site, from, path);
  return (
    (from.root.config.linkBase ? findRouted(site, from.root, path, from.url, asSource, path) : undefined) ??
    (from.root.config.linksFirst === 'url' ? findUrl(site, from.url, path) : undefined) ??
    asSource() ??
    findUrl(site, from.url, path) ??
    findUnslashed(site, from.root, folder, path) ??
    (from.root.config.looseLinks ? findLoosely(site, from.root, folder, path) : undefined)
  );
}

/** A link from where a file really is, if its root knows it by another path. Such a link never means its own page. */
function findOnDisk(site: Site, from: Route, path: string): Route | undefined {
  if (!site.variants || !from.source) return undefined;
  const folder = folderOf(from.source.spelling);
  const found = findWritten(site, from.root, folder, path);
  return found === from ? findSource(site, from.root, folder + Uri.decode(path), undefined) : found;
}

const findLoosely = (site: Site, root: Root, folder: string, path: string) =>
  findInRoot(site, root, tidyPath(folder + path).toLowerCase()) ??
  (path.startsWith('.') ? undefined : resolveRooted(site, root, `/${path}`));

const NAMES_FILE = /\.(?!html?$)[a-z][a-z\d]*$/i;

/**
 * A link in a root with a `linkBase`, as a router in the browser reads it: a URL, with or without its ending. One that
 * names a file is first a source, from its own folder, the root's or the project's.
 */
function findRouted(
  site: Site,
  root: Root,
  url: string,
  base: string,
  asSource: () => Route | undefined,
  path: string,
): Route | undefined {
  const project = `${portablePath(root.config.source, site.settings.dir)}/`;
  const source =
    NAMES_FILE.test(path) &&
    (asSource() ?? findWritten(site, root, '', path) ?? findWritten(site, root, project, path));
  if (source) return source;
  const bare = url.replace(/(?<=[^/.])(\/|\.mdx?|\.html)$/, '');
  for (const spelling of new Set([url, bare, `${bare}.html`, bare.replace(/(?<=^|\/)index$/, './')])) {
    const found = findUrl(site, base, spelling);
    if (found) return found;
  }
  return undefined;
}

function findInRoot(site: Site, root: Root, path: string): Route | undefined {
  // Most such links are a page's very URL, which needs no parsing.
  const guess = site.in(root).byOutput.get(`${path}index.html`);
  const isExact = guess?.url.length === root.url.length + path.length && guess.url.endsWith(path);
  return isExact ? guess : findUrl(site, root.url, joinUrl(root.url, path));
}

/** `guide/` or `guide.md/` for the source `guide.md`, whatever its URL is. */
const findUnslashed = (site: Site, root: Root, folder: string, path: string) =>
  path.endsWith('/') ? findWritten(site, root, folder, path.slice(0, -1)) : undefined;

function findWritten(site: Site, root: Root, folder: string, written: string, from = root): Route | undefined {
  const decoded = Uri.decode(written);
  // A file may really be called "a%20b.md".
  return (
    findSource(site, root, folder + decoded, from) ??
    (decoded === written ? undefined : findSource(site, root, folder + written, from))
  );
}

function findSource(site: Site, root: Root, written: string, from: Root | undefined): Route | undefined {
  const path = tidyPath(written);
  const here = path.startsWith('../') ? undefined : sourceFor(site, root, path, from);
  if (here || (site.roots.length === 1 && !path.startsWith('../'))) return here;
  const file = join(root.config.source, path);
  for (const other of site.roots) {
    const inside = pathname.isContained(file, other.config.source);
    const found = inside && sourceFor(site, other, tidyPath(path.endsWith('/') ? `${inside}/` : inside), from);
    if (found) return found;
  }
  return undefined;
}

function tidyPath(written: string): string {
  const path = written.normalize();
  if (!/(^|\/)\.\.?(\/|$)|\/\//.test(path)) return path;
  const tidied = posix.normalize(/(^|\/)\.\.?$/.test(path) ? `${path}/` : path);
  return tidied === './' ? '' : tidied;
}

function sourceFor(site: Site, root: Root, path: string, from: Root | undefined): Route | undefined {
  for (const [variant, own] of site.placesOf(root, path, from)) {
    const found = sourceIn(site.in(variant), own);
    if (found) return found;
  }
  return undefined;
}

const PAGE_ENDINGS = ['', '.md', '/', '.markdown', '.liquid', '.html'];

function sourceIn({ bySource }: RootIndex, path: string): Route | undefined {
  if (path === '' || path.endsWith('/')) return bySource.get(path);
  for (const ending of PAGE_ENDINGS) {
    const route = bySource.get(path + ending);
    if (route) return route;
  }
  return undefined;
}

/** The file that a static host would answer `reference` with, on a page at `base`. */
export function findUrl(site: Site, base: string, reference: string, asPublished = false): Route | undefined {
  const url = Uri.from(reference)?.absolute(base).toAscii().toString();
  if (url === undefined) return undefined;
  for (const root of site.roots) {
    const path = root.location.fromUri(url)?.segments.join('/').normalize();
    if (path === undefined) continue;
    const { byOutput } = site.in(root);
    const index = byOutput.get(path ? `${path}/index.html` : 'index.html');
    const bare = root.config.urlStyle === 'extensionless' ? byOutput.get(`${path}.html`) : undefined;
    const found = url.endsWith('/') ? index : (byOutput.get(path) ?? bare ?? index);
    // A file with a hash in its name is known by its plain name too, but only to links that Pubmap rewrites.
    if (found && !(asPublished && found.immutable && found.path !== path)) return found;
  }
  return undefined;
}

function linkStyleOf({ root, isHtml, path, kind }: Route): RootConfig['links'] {
  const { links } = root.config;
  if (isHtml || path.endsWith('.css')) return links;
  // The preview serves other assets as they are, so a host in them would lead to the public site.
  if (kind === 'asset') return links === 'relative' ? links : 'hostless';
  // Other files, such as feeds, are read far from where they are served.
  return 'absolute';
}

/** The link from the page at `from` to `target`, in the style of the page's root. */
export function linkBetween(from: Route, target: Route): string {
  const style = linkStyleOf(from);
  if (style === 'absolute' || target.root.host !== from.root.host) return target.url;
  // A 404 page is shown at any depth.
  if (style === 'hostless' || from.isNotFoundPage) return target.hostlessUrl;
  // This is never empty, and starts with "./" where a name with a colon would be read as a scheme.
  return target.fileLocation.toUri().relative(from.fileLocation.uri).toString();
}
