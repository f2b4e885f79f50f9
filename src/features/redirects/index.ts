import * as v from 'valibot';
import { mapOf, text } from '../../config/schema.js';
import { type FrontMatterKey, termsOf } from '../../sources/page-fields.js';
import type { Feature } from '../feature.js';
import { routeAliases, routeRedirects } from './routes.js';

const oldUrls: FrontMatterKey = { read: (value) => termsOf([value].flat()), holds: 'url' };

/** A page at each old URL that leads to the new one. */
export const redirects: Feature = {
  config: { top: { redirects: v.optional(mapOf(v.nullable(text)), {}) }, routingOnly: true },
  frontMatter: { aliases: oldUrls, redirect_from: oldUrls },
  route: {
    redirects(site) {
      routeAliases(site);
      routeRedirects(site);
    },
  },
};
