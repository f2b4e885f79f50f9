import { WrongValue } from '../../sources/page-fields.js';
import type { Value } from '../../text/values.js';
import type { Feature } from '../feature.js';
import { pagingField, routePaging } from './listings.js';

function readPageSize(value: Value): number | WrongValue {
  if (value === false) return 0;
  return /^\d+$/.test(String(value))
    ? Number(value)
    : new WrongValue('must be a whole number', 'Write how many go on a page.');
}

/** Spreads the children of a listing over several pages. */
export const paging: Feature = {
  frontMatter: { paginate: { read: readPageSize } },
  route: { listings: routePaging },
  questions: [pagingField],
  liquid: () => import('./liquid.js'),
};
