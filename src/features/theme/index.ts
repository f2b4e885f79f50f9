import type { Feature } from '../feature.js';
import { assetsLinkOut, linkedThemeAsset, routeThemeAssets, themeAsset } from './assets.js';
import { SOURCE_FIELDS, translateAlerts } from './fields.js';
import { routeNotFoundPage } from './routes.js';
import { themeWords } from './words/index.js';

/** What the templates need: a 404 page, the files that they pass to `asset_url`, and their words in each language. */
export const theme: Feature = {
  route: {
    files(site) {
      for (const root of site.roots) routeNotFoundPage(site, root);
    },
    // A stylesheet may name the site's files, which must have their last names by now.
    renames(site) {
      for (const root of site.roots) routeThemeAssets(site, root);
    },
  },
  // The layouts in use decide which assets there are.
  reroute: (site, { page, old }) =>
    old
      ? old.matter.layout === page.matter.layout
      : !assetsLinkOut(site) &&
        site.in(page.root).pages.some((other) => other !== page && other.matter.layout === page.matter.layout),
  producers: { 'theme-asset': linkedThemeAsset },
  questions: [themeAsset, themeWords],
  pageFields: SOURCE_FIELDS,
  showBody: translateAlerts,
  liquid: () => import('./liquid.js'),
};
