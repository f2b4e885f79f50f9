import * as v from 'valibot';
import { WrongValue } from '../../sources/page-fields.js';
import type { Value } from '../../text/values.js';
import type { Feature } from '../feature.js';
import { keepsItsPages, pagingField, routeFirstPages, routePaging } from './listings.js';

const path = v.pipe(v.string(), v.includes(':num', 'must hold ":num"'));

function readPageSize(value: Value): number | WrongValue {
  if (value === false) return 0;
  return /^\d+$/.test(String(value))
    ? Number(value)
    : new WrongValue('must be a whole number', 'Write how many go on a page.');
}

/** Spreads the children of a listing over several pages. */
export const paging: Feature = {
  config: {
    root: { paging: v.optional(v.strictObject({ path: v.optional(path), redirectFirst: v.optional(v.boolean()) })) },
    routingOnly: true,
  },
  frontMatter: { paginate: { read: readPageSize } },
  route: { listings: routePaging, indexes: routeFirstPages },
  reroute: (site, { versions }) => versions.every(({ matter }) => !matter.paginate) && keepsItsPages(site),
  questions: [pagingField],
  liquid: () => import('./liquid.js'),
};
