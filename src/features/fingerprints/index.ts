import { texts } from '../../config/schema.js';
import { isExternal, isRooted, resolveRelative, resolveRooted, splitLink } from '../../site/links.js';
import { filePath, withContentHash } from '../../site/output-path.js';
import { filesBelow, findOwnUrl, folderUrls } from '../../site/own-urls.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { matcher } from '../../sources/globs.js';
import { isText } from '../../text/content-type.js';
import type { Feature } from '../feature.js';

/** Hosts and crawlers look for these by name. */
const KNOWN_BY_NAME = /(^|\/)\.|^(robots\.txt|sitemap.*\.xml|favicon\.ico|CNAME|_redirects|_headers)$/;

/** A hash of the content in the names of assets, so that browsers may cache them for good. */
export const fingerprints: Feature = {
  config: { root: { fingerprint: texts }, routingOnly: true },
  route: { renames: routeFingerprints },
};

/**
 * Renames the assets that a root's `fingerprint` names. The name of a stylesheet or a script covers all that it leads
 * to, so it changes with any image in it, and such files may import each other in a circle.
 */
function routeFingerprints(site: Site): void {
  const chosen = new Set<Route>();
  for (const root of site.roots.filter(({ config }) => config.fingerprint.length > 0)) {
    const isWanted = matcher(root.config.fingerprint);
    for (const route of site.in(root).byOutput.values()) {
      if (
        route.kind === 'asset' &&
        route.source &&
        !route.onDemand &&
        isWanted(route.path) &&
        !KNOWN_BY_NAME.test(route.path)
      ) {
        chosen.add(route);
      }
    }
  }

  const contentBehind = (start: Route) => {
    const parts = [isText(start.path) ? site.snapshot.transformDigest : ''];
    const reached = new Set([start]);
    for (const route of reached) {
      parts.push(site.digestOf(route.source!), ...otherLinkFacts(site, route));
      for (const target of targetsOf(site, route)) {
        parts.push(route.url, route.root.config.links, target?.url ?? '', String(chosen.has(target!)));
        if (chosen.has(target!)) reached.add(target!);
      }
    }
    return parts.join('\n');
  };
  const renamings = [...chosen].map((route) => [route, withContentHash(route.path, contentBehind(route))] as const);

  for (const [plain, path] of renamings) {
    const { root, kind, producer, source } = plain;
    const route = new Route(root, filePath(path), { kind, producer, source, immutable: true });
    site.remove(plain);
    site.add(route);
    if (site.in(root).bySource.get(source!.path) === plain) site.in(root).bySource.set(source!.path, route);
    // A link that Pubmap writes may still name it by its plain URL.
    site.in(root).byOutput.set(plain.path, route);
  }
}

function targetsOf(site: Site, route: Route): (Route | undefined)[] {
  return (route.source!.facts.links ?? []).flatMap((link) => {
    const path = splitLink(link)?.path;
    if (path === undefined) return findOwnUrl(site, link.trim().split(/[?#]/, 1)[0]!)?.target ?? [];
    if (!path) return [];
    return [isRooted(path) ? resolveRooted(site, route.root, path) : resolveRelative(site, route, path)];
  });
}

/** What else decides how the links of a file are written. */
function otherLinkFacts(site: Site, route: Route): string[] {
  return (route.source!.facts.links ?? []).flatMap((link) => {
    if (isExternal(site.settings, link)) return `external ${link}`;
    return link.endsWith('/') && splitLink(link) ? folderUrls(route, link).map((url) => filesBelow(site, url)) : [];
  });
}
