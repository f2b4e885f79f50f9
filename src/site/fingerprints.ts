import { posix } from 'node:path';
import { matcher } from '../sources/globs.js';
import { isText } from '../text/content-type.js';
import { sha256 } from '../text/digest.js';
import { isRooted, resolveRelative, resolveRooted, splitLink } from './links.js';
import { filePlace } from './place.js';
import { Route } from './route.js';
import type { Site } from './site.js';

/** Hosts and crawlers look for these by name. */
const KNOWN_BY_NAME = /(^|\/)\.|^(robots\.txt|sitemap.*\.xml|favicon\.ico|CNAME|_redirects|_headers)$/;

/** `a/b.css` becomes `a/b.0123abcd45.css`. */
export function withFingerprint(path: string, basis: string): string {
  const ending = posix.extname(path);
  return `${path.slice(0, path.length - ending.length)}.${sha256(basis).slice(0, 10)}${ending}`;
}

/**
 * Renames the assets that a root's `fingerprint` names. A stylesheet's name covers all that it leads to, so it changes
 * with any image in it, and stylesheets may import each other in a circle.
 */
export function routeFingerprints(site: Site, transformDigest: string): void {
  const chosen = new Set<Route>();
  for (const root of site.roots.filter(({ config }) => config.fingerprint.length > 0)) {
    const isWanted = matcher(root.config.fingerprint);
    for (const route of root.byOutput.values()) {
      if (route.kind === 'asset' && route.source && isWanted(route.path) && !KNOWN_BY_NAME.test(route.path)) {
        chosen.add(route);
      }
    }
  }

  const basisOf = (start: Route) => {
    const parts = [isText(start.path) ? transformDigest : ''];
    const reached = new Set([start]);
    for (const route of reached) {
      parts.push(route.source!.sha256);
      for (const target of targetsOf(site, route)) {
        parts.push(route.url, route.root.config.links, target?.url ?? '', String(chosen.has(target!)));
        if (chosen.has(target!)) reached.add(target!);
      }
    }
    return parts.join('\n');
  };
  const renamings = [...chosen].map((route) => [route, withFingerprint(route.path, basisOf(route))] as const);

  for (const [plain, path] of renamings) {
    const { root, kind, task, source } = plain;
    const route = new Route(root, filePlace(path), kind, task, source);
    route.immutable = true;
    site.routes.delete(plain.id);
    site.add(route);
    root.bySource.set(source!.path, route);
    // A link that Pubmap writes may still name it by its plain URL.
    root.byOutput.set(plain.path, route);
  }
}

function targetsOf(site: Site, route: Route): (Route | undefined)[] {
  return (route.source!.facts.links ?? []).flatMap((link) => {
    const path = splitLink(link)?.path;
    if (!path) return [];
    return [isRooted(path) ? resolveRooted(site, route.root, path) : resolveRelative(site, route, path)];
  });
}
