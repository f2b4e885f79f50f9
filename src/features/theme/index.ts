import type { Feature } from '../feature.js';
import { linkedThemeAsset, routeThemeAssets, themeAsset } from './assets.js';
import { routeNotFoundPage } from './routes.js';

/** What the templates publish of their own: a 404 page, and the files that they pass to `asset_url`. */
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
  producers: { 'theme-asset': linkedThemeAsset },
  questions: [themeAsset],
  liquid: () => import('./liquid.js'),
};
