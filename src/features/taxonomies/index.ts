import * as v from 'valibot';
import type { Feature } from '../feature.js';
import { routeTaxonomies, taxonomyPagesOf, termOfPage, termPagesOf } from './terms.js';

const key = v.pipe(v.string(), v.regex(/^[\p{L}\p{N}_-]+$/u, 'must be a front-matter key'));

/** A page for each tag, category or other term, and one that lists them. */
export const taxonomies: Feature = {
  config: { root: { taxonomies: v.optional(v.array(key), []) }, routingOnly: true },
  route: {
    pages(site) {
      for (const root of site.roots) routeTaxonomies(site, root);
    },
  },
  pageFields: {
    terms: (page) => termPagesOf.get(page) ?? page.matter.terms ?? [],
    term: (page) => termOfPage.get(page)?.name ?? page.matter.term,
    taxonomy: (page) => termOfPage.get(page)?.taxonomy ?? page.matter.taxonomy,
  },
  rootFields: { taxonomies: (root) => taxonomyPagesOf.get(root) ?? [] },
};
