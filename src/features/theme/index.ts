import type { Feature } from '../feature.js';
import { routeNotFoundPage, routeThemeAssets, themeAsset } from './routes.js';

/** What the templates publish of their own: a 404 page, and the files that they pass to `asset_url`. */
export const theme: Feature = {
  route: {
    files(site) {
      for (const root of site.roots) routeNotFoundPage(site, root);
      for (const root of site.roots) routeThemeAssets(site, root);
    },
  },
  questions: [themeAsset],
  liquid: () => import('./liquid.js'),
};
