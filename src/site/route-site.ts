import { routeFingerprints } from './fingerprints.js';
import { routeHostFiles } from './hosts/host-files.js';
import { routeListings } from './listings.js';
import { routeAliases, routeRedirects } from './redirects.js';
import { Site } from './site.js';
import { routeSitemaps } from './sitemaps.js';
import type { Snapshot } from './snapshot.js';
import { routeSources } from './source-routes.js';
import { routeTaxonomies } from './taxonomies.js';
import { routeNotFoundPage, routeThemeAssets } from './theme-files.js';

/** Fixes every location of a build, before anything is rendered. What sources claim comes before what is generated. */
export function routeSite(snapshot: Snapshot): Site {
  const site = new Site(snapshot.settings);
  for (const [index, root] of site.roots.entries()) {
    const sources = snapshot.sources.filter((source) => source.root === index);
    routeSources(site, root, sources, snapshot);
  }
  const written = [...site.routes.values()];
  for (const root of site.roots) routeTaxonomies(site, root);
  routeListings(site);
  for (const root of site.roots) routeNotFoundPage(site, root, snapshot.templates);
  for (const root of site.roots) routeThemeAssets(site, root, snapshot);
  routeFingerprints(site, snapshot.transformDigest);
  routeAliases(site, written);
  routeRedirects(site);
  routeSitemaps(site);
  routeHostFiles(site);
  return site;
}
