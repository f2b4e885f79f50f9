import { error, warning } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { joinUrl, Uri } from '../location/index.js';
import { escapeHtml } from '../text/escape.js';
import { isRooted, linkBetween, resolveRooted, splitLink } from './links.js';
import { aliasPlace, hasScheme } from './place.js';
import type { Root } from './root.js';
import { Route } from './route.js';
import type { Site } from './site.js';
import { reporting } from './source-routes.js';

/** A redirect for each old place that a page names. */
export function routeAliases(site: Site, pages: Route[]): void {
  for (const target of pages) {
    const { root, source, page } = target;
    for (const key of ['aliases', 'redirect_from'] as const) {
      for (const alias of page?.matter[key] ?? []) {
        const add = () => {
          const [home, path] = hasScheme(alias) ? (rootOfUrl(site, alias) ?? []) : [root, alias];
          if (!home || path === undefined)
            return void site.diagnostics.push(outsideRoots(alias, site.label(source!), key));
          const route = new Route(home, aliasPlace(path, key, home.config.urlStyle), 'redirect', 'text', source);
          route.origin = `the alias "${alias}" in`;
          const present = home.byOutput.get(route.path);
          if (present === target || present?.redirect === target.url) return;
          addRedirect(site, route, target.url, linkBetween(route, target));
        };
        reporting(site, source!, add, [key]);
      }
    }
  }
}

/** The config's `redirects`. */
export function routeRedirects(site: Site): void {
  const file = site.configLabel;
  for (const [old, link] of Object.entries(site.settings.redirects)) {
    try {
      const [root, path] = rootOfUrl(site, old) ?? (hasScheme(old) ? [] : [site.roots[0]!, old]);
      if (!root || path === undefined) {
        site.diagnostics.push(outsideRoots(old, file, old));
        continue;
      }
      const route = new Route(root, aliasPlace(path, 'redirects', root.config.urlStyle), 'redirect', 'text');
      route.origin = `the redirect from "${old}"`;
      if (link === null) site.gone.push(route.url);
      else addConfigured(site, route, old, link);
    } catch (thrown) {
      site.diagnostics.push(...diagnosticsOf(thrown, file).map((found) => ({ ...found, keys: [old] })));
    }
  }
}

function addConfigured(site: Site, route: Route, old: string, link: string): void {
  const parts = splitLink(link);
  if (!parts) {
    const url = Uri.parse(link.trim()).toAscii().toString();
    return addRedirect(site, route, url, url);
  }
  const target = resolveRooted(site, route.root, isRooted(parts.path) ? parts.path : `/${parts.path}`);
  const suffix = Uri.parse(parts.suffix).toAscii().toString();
  if (target) return addRedirect(site, route, target.url + suffix, linkBetween(route, target) + suffix);
  const hint = 'Name a page, or write the full URL of anything that Pubmap does not publish.';
  const message = `no page or file at "${link}", where "${old}" redirects`;
  site.diagnostics.push({ ...warning('broken-link', message, { file: site.configLabel, hint }), keys: [old] });
  const asWritten = Uri.parse(link).toAscii();
  addRedirect(site, route, asWritten.absolute(route.url).toString(), asWritten.toString());
}

/** The innermost root that holds a full or host-relative URL, and the URL's path within it. */
function rootOfUrl(site: Site, url: string): [Root, string] | undefined {
  if (!hasScheme(url) && !url.startsWith('/')) return undefined;
  const host = site.roots[0]!.host;
  const absolute = Uri.parse(url).absolute(host).toAscii().toString();
  for (const root of site.roots.toSorted((a, b) => b.url.length - a.url.length)) {
    const names = root.location.fromUri(absolute)?.segments.map((name) => Uri.encode(name));
    if (names) return [root, joinUrl('/', ...names, ...(url.endsWith('/') ? [''] : []))];
  }
  return undefined;
}

const outsideRoots = (url: string, file: string | undefined, key: string) => ({
  ...error('bad-place', `no root holds the old URL ${url}`, {
    file,
    hint: 'Pubmap can only redirect from its own URLs.',
  }),
  keys: [key],
});

function addRedirect(site: Site, route: Route, url: string, link: string): void {
  const href = escapeHtml(link);
  route.redirect = url;
  // The script keeps the reader's query and fragment, which a refresh drops.
  route.text = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>Moved</title>
<link rel="canonical" href="${escapeHtml(url)}">
<meta http-equiv="refresh" content="0; url=${href}">
</head>
<body>
<p>This page has moved to <a href="${href}">${escapeHtml(url)}</a>.</p>
<script>{const a = document.links[0]; a.search ||= location.search; a.hash ||= location.hash; location.replace(a.href)}</script>
</body>
</html>
`;
  site.add(route);
}
