import { Uri } from '../location/index.js';
import { findUrl } from './links.js';
import { folderOf } from './output-path.js';
import type { Route } from './route.js';
import type { Site } from './site.js';

const SCHEME = /^(https?:)?(?=\/\/)/i;

/** Passes every full URL that may be the site's, and few others. It is much quicker than `findOwnUrl`. */
export function ownHostTest(rootUrls: readonly string[]): RegExp {
  const hosts = rootUrls.flatMap((url) => /^https?:\/\/([^/]+?)(?::\d+)?\//.exec(url)?.[1] ?? []);
  const anyHost = hosts.map((host) => host.replace(/\W/g, '\\$&')).join('|') || '(?!)';
  return new RegExp(`^\\s*(?:https?:)?//(?:${anyHost})[:/]`, 'i');
}

export interface OwnUrl {
  target: Route | undefined;
  /** The URL has the plain name of a file that is published with a hash in it. */
  isRenamed: boolean;
}

/** What is at a full URL with no query or fragment, if that lies below a root. `http:` and `https:` count as one. */
export function findOwnUrl(site: Site, written: string): OwnUrl | undefined {
  let missing: OwnUrl | undefined;
  for (const root of site.roots) {
    const scheme = SCHEME.exec(root.url)?.[0];
    const uri = scheme ? Uri.from(written.replace(SCHEME, scheme)) : undefined;
    const url = uri?.absolute(root.url).toAscii().canonical().toString();
    const names = url && root.location.fromUri(url)?.segments;
    if (!names) continue;
    const published = findUrl(site, root.url, url, true);
    const target = published ?? findUrl(site, root.url, url);
    if (target) return { target, isRenamed: !published };
    // A root's own URL names the site, as in a preconnect hint, whether or not a page is there.
    if (names.length > 0) missing = { target, isRenamed: false };
  }
  return missing;
}

/** The URLs that a link to a folder may mean: that of the source folder there, and its own as it is written. */
export function folderUrls(from: Route, path: string): [asSource: string, asUrl: string] {
  const { root } = from;
  const at = (reference: string, base: string) => Uri.from(reference)?.absolute(base).toAscii().toString() ?? path;
  const folder = folderOf(from.source?.path ?? from.path);
  const base = folder ? root.location.catfile(`${folder}_`).uri : root.url;
  return [path.startsWith('/') ? at(`.${path}`, root.url) : at(path, base), at(path, from.url)];
}

/** Whether anything is published below a URL that ends in a slash, and whether any of it has been renamed. */
export function filesBelow(site: Site, url: string): 'none' | 'plain' | 'renamed' {
  let found: 'none' | 'plain' = 'none';
  for (const route of site.routes.values()) {
    if (!route.url.startsWith(url)) continue;
    if (route.immutable && route.source) return 'renamed';
    found = 'plain';
  }
  return found;
}
