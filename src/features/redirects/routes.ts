import { posix } from 'node:path';
import type { UrlStyle } from '../../config/types.js';
import { error, fail, warning } from '../../diagnostics/diagnostic.js';
import { joinUrl, Uri } from '../../location/index.js';
import { EXTERNAL_HINT } from '../../site/link-hints.js';
import { findOwnUrl } from '../../site/own-urls.js';
import { findUrl, isExternal, isRooted, linkBetween, resolveRooted, splitLink } from '../../site/links.js';
import { filePath, hasScheme, type OutputPath, styledPath, writtenPath } from '../../site/output-path.js';
import { aim } from '../../site/redirect-page.js';
import type { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import type { Source } from '../../sources/source.js';

const ORIGIN_KEYS = ['aliases', 'redirect_from', 'redirects'];

const redirectRoute = (root: Root, path: OutputPath, origin: string, source?: Source) =>
  new Route(root, path, { kind: 'redirect', producer: 'text', source, origin, originKeys: ORIGIN_KEYS });

/** A redirect for each old place that a page's source names. */
export function routeAliases(site: Site): void {
  for (const target of site.allPages()) {
    const { root, source, matter } = target;
    if (!source || target.continues) continue;
    for (const key of ['aliases', 'redirect_from']) {
      for (const alias of (matter[key] as string[] | undefined) ?? []) {
        site.reporting(source, [key], () => {
          const [home, path] = hasScheme(alias)
            ? (rootOfUrl(site, alias) ?? refuseOutside(alias))
            : [root, fromPage(target, alias)];
          const route = redirectRoute(
            home,
            aliasPath(path, key, home.config.urlStyle),
            `the alias "${alias}" in`,
            source,
          );
          if (!canRedirect(site, route, alias, [key])) return;
          const present = site.in(home).byOutput.get(route.path);
          if (present === target || present?.redirect === target.url) return;
          aim(route, target.url, linkBetween(route, target));
          site.add(route);
        });
      }
    }
  }
}

/** An alias as a path in its root. */
function fromPage({ root, url }: Route, alias: string): string {
  if (!root.config.relativeAliases || alias.startsWith('/')) return alias;
  return posix.join(posix.dirname(`/${url.slice(root.url.length)}`), alias);
}

/** The rules of a root's `_redirects` that lead from one path to one URL. As on a host, a file that is there wins. */
export function routeRulesFile(site: Site, root: Root): void {
  const source = site.in(root).bySource.get('_redirects')?.source;
  const lines = source?.facts.text?.split('\n') ?? [];
  const olds = new Set(lines.map((line) => line.trim().split(/\s/)[0]));
  for (const line of lines) {
    const [, old, link] = /^\s*(\/[^\s*:?#]*)\s+([^\s#]\S*)(?:\s+30[12378]!?)?\s*(?:\s#.*)?$/.exec(line) ?? [];
    if (!old || !link || !(link.startsWith('/') || hasScheme(link))) continue;
    site.reporting(source, [], () => {
      const [home, path] = rootOfUrl(site, old) ?? [root, old];
      // "/a" and "/a.html" may each have a rule, and then each needs a file.
      const { urlStyle } = home.config;
      const style = urlStyle === 'extensionless' && olds.has(`${old}.html`) ? 'slashless' : urlStyle;
      const route = redirectRoute(home, aliasPath(path, '_redirects', style), `the rule "${old}"`);
      const url = parseWritten(link).absolute(route.url).toString();
      if (url === route.url || (findUrl(site, route.url, route.url)?.kind ?? 'redirect') !== 'redirect') return;
      aim(route, url, parseWritten(link).toString());
      site.addIfRoom(route);
    });
  }
}

/** The config's `redirects`. All get their places first, so that one may lead to another in any order. */
export function routeRedirects(site: Site): void {
  const placed = new Map<Route, [old: string, link: string]>();
  for (const [old, link] of Object.entries(site.settings.redirects)) {
    site.reporting(undefined, [old], () => {
      const [root, path] = rootOfUrl(site, old) ?? (hasScheme(old) ? refuseOutside(old) : [site.roots[0]!, old]);
      const route = redirectRoute(
        root,
        aliasPath(path, 'redirects', root.config.urlStyle),
        `the redirect from "${old}"`,
      );
      if (!canRedirect(site, route, old, [old])) return;
      if (link === null) return void site.gone.push(route.url);
      parseWritten(link);
      if (site.add(route) || site.settings.collisions === 'error') placed.set(route, [old, link]);
    });
  }
  const targets = new Map([...placed].map(([route, [old, link]]) => [route, aimConfigured(site, route, old, link)]));
  for (const [route, [old]] of placed) {
    if (!leadsBack(route, targets)) continue;
    site.remove(route);
    const details = { file: site.configLabel, hint: 'Lead it to a page.' };
    site.diagnostics.push({ ...error('bad-place', `"${old}" redirects back to itself`, details), keys: [old] });
  }
}

/** A redirect is one file, so it cannot match a pattern, nor tell one query or fragment from another. */
function canRedirect(site: Site, route: Route, old: string, keys: string[]): boolean {
  const file = route.source ? site.label(route.source) : site.configLabel;
  const warn = (problem: string, hint: string) =>
    site.diagnostics.push({ ...warning('old-url', `the old URL "${old}" ${problem}`, { file, hint }), keys });
  const instead = 'or write a rule for your host, as in _redirects.';
  if (/\*|(^|\/):[a-z]/i.test(old)) {
    warn('is a pattern, and is left out', `List each URL, ${instead} A plain "*" is written %2A, and a ":" %3A.`);
    // An earlier release published a file by this very name, and a deploy must not take its going for a loss.
    site.gone.push(route.url);
    return false;
  }
  if (/[?#]/.test(old)) {
    const hint = `Leave that part out, ${instead} In a name, "?" is written %3F, and "#" %23.`;
    warn('has a query or a fragment, which a host ignores when it picks a file', hint);
  }
  return true;
}

function leadsBack(start: Route, targets: Map<Route, Route | undefined>): boolean {
  const seen = new Set<Route>();
  for (let next = targets.get(start); next && !seen.has(next); next = targets.get(next)) seen.add(next);
  return seen.has(start);
}

/** Gives the route that the redirect leads to, if that is one of the site's. */
function aimConfigured(site: Site, route: Route, old: string, link: string): Route | undefined {
  const written = parseWritten(link);
  const parts = splitLink(link);
  if (!parts) {
    const url = written.absolute(route.url).toString();
    aim(route, url, url);
    const path = written.with({ query: undefined, fragment: undefined }).toString();
    const own = isExternal(site.settings, link) ? undefined : findOwnUrl(site, path);
    if (own?.isRenamed) aim(route, own.target!.url, own.target!.url);
    else if (own && !own.target) reportMissing(site, old, link);
    return findUrl(site, route.url, path);
  }
  const path = isRooted(parts.path) ? parts.path : `/${parts.path}`;
  const target = resolveRooted(site, route.root, path);
  if (target) {
    const suffix = parseWritten(parts.suffix).toString();
    aim(route, target.url + suffix, linkBetween(route, target) + suffix);
    return target;
  }
  if (!isExternal(site.settings, link)) reportMissing(site, old, link);
  aim(route, written.absolute(route.url).toString(), written.toString());
  return undefined;
}

function reportMissing(site: Site, old: string, link: string): void {
  const hint = `Name a page, or write the full URL of another site. ${EXTERNAL_HINT}`;
  const message = `no page or file at "${link}", where "${old}" redirects`;
  site.diagnostics.push({ ...warning('broken-link', message, { file: site.configLabel, hint }), keys: [old] });
}

const parseWritten = (url: string): Uri =>
  Uri.from(url)?.toAscii() ??
  fail('bad-place', `the host or port of "${url}" is malformed`, { hint: 'Write it like "https://example.org/old/".' });

/** The innermost root that holds a full or host-relative URL, and the URL's path within it. */
function rootOfUrl(site: Site, url: string): [Root, string] | undefined {
  if (!hasScheme(url) && !url.startsWith('/')) return undefined;
  const host = site.roots[0]!.host;
  const absolute = parseWritten(url).absolute(host).toString();
  for (const root of site.roots.toSorted((a, b) => b.url.length - a.url.length)) {
    const names = root.location.fromUri(absolute)?.segments.map((name) => Uri.encode(name));
    if (names) return [root, joinUrl('/', ...names, ...(url.endsWith('/') ? [''] : []))];
  }
  return undefined;
}

const refuseOutside = (url: string): never =>
  fail('bad-place', `no root holds the old URL ${url}`, { hint: 'Pubmap can only redirect from its own URLs.' });

/** An old URL must answer just as it was written, whatever the root's style is today. */
function aliasPath(written: string, key: string, style: UrlStyle): OutputPath {
  const path = writtenPath(written, key);
  if (/\.html?$/i.test(path) && !written.endsWith('/')) return filePath(path);
  return styledPath(
    path,
    (style === 'extensionless' || style === 'slashless') && !written.endsWith('/') ? style : 'directory',
  );
}
