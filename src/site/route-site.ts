import { routeAliases, routeRedirects } from './redirects.js';
import { Site } from './site.js';
import { routeSitemaps } from './sitemaps.js';
import type { Snapshot } from './snapshot.js';
import { routeSources } from './source-routes.js';

/** Fixes every location of a build, before anything is rendered. */
export function routeSite({ settings, sources, drafts }: Snapshot): Site {
  const site = new Site(settings);
  for (const [index, root] of site.roots.entries()) {
    routeSources(
      site,
      root,
      sources.filter((source) => source.root === index),
      drafts,
    );
  }
  routeAliases(site, [...site.routes.values()]);
  routeRedirects(site);
  routeSitemaps(site);
  return site;
}
