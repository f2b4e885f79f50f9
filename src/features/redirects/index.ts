import * as v from 'valibot';
import { mapOf, text } from '../../config/schema.js';
import { type FrontMatterKey, termsOf } from '../../sources/page-fields.js';
import type { Feature } from '../feature.js';
import { routeAliases, routeRedirects, routeRulesFile } from './routes.js';

const oldUrls: FrontMatterKey = { read: (value) => termsOf([value].flat()), holds: 'url' };

/** A page at each old URL that leads to the new one. */
export const redirects: Feature = {
  config: {
    top: { redirects: v.optional(mapOf(v.nullable(text)), {}) },
    root: { relativeAliases: v.optional(v.boolean()), redirectsFile: v.optional(v.boolean()) },
    routingOnly: true,
  },
  frontMatter: { aliases: oldUrls, redirect_from: oldUrls },
  route: {
    redirects(site) {
      routeAliases(site);
      routeRedirects(site);
      for (const root of site.roots) if (root.config.redirectsFile) routeRulesFile(site, root);
    },
  },
  // A new page may be where a rule starts or leads.
  reroute: ({ settings: { redirects: rules, roots } }, { old, versions }) =>
    versions.every(({ matter }) => !matter.aliases && !matter.redirect_from) &&
    (old !== undefined || (Object.keys(rules).length === 0 && !roots.some((root) => root.redirectsFile))),
};
