import * as v from 'valibot';
import { text } from '../../config/schema.js';
import { isFields } from '../../text/values.js';
import type { Feature } from '../feature.js';
import { rerouteTerms, routeTaxonomies, taxonomyPagesOf, termOfPage, termPagesIn } from './terms.js';

const key = v.pipe(v.string(), v.regex(/^[\p{L}\p{N}_-]+$/u, 'must be a front-matter key'));

const taxonomy = v.strictObject({
  key: v.pipe(v.string(), v.regex(/^:?[\p{L}\p{N}_-]+$/u, 'must be a front-matter key, or like ":year"')),
  path: v.optional(v.pipe(v.string(), v.regex(/:\{?term/, 'must hold ":term"'))),
  index: v.optional(v.union([text, v.literal(false)], 'must be a path, or false')),
  title: v.optional(text),
  split: v.optional(v.boolean()),
  pages: v.optional(v.array(text)),
});

/** A page for each tag, category or other term, and one that lists them. */
export const taxonomies: Feature = {
  config: {
    root: { taxonomies: v.optional(v.array(v.lazy((input) => (isFields(input) ? taxonomy : key))), []) },
    routingOnly: true,
  },
  route: {
    pages(site) {
      for (const root of site.roots) site.reporting(undefined, ['taxonomies'], () => routeTaxonomies(site, root));
    },
  },
  reroute: rerouteTerms,
  pageFields: {
    terms: (page) => termPagesIn.get(page.root)?.get(page) ?? page.matter.terms ?? [],
    term: (page) => termOfPage.get(page)?.name ?? page.matter.term,
    taxonomy: (page) => termOfPage.get(page)?.taxonomy ?? page.matter.taxonomy,
  },
  rootFields: { taxonomies: (root) => taxonomyPagesOf.get(root) ?? [] },
};
