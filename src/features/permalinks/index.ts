import * as v from 'valibot';
import { mapOf, text } from '../../config/schema.js';
import { STYLE_NAMES } from '../../site/name-styles.js';
import type { Feature } from '../feature.js';
import { placer } from './place.js';

const patterns = v.union([text, v.pipe(v.array(text), v.minLength(1))], 'must be a pattern or a list of them');

/** Places pages by patterns, and styles the names in their URLs. */
export const permalinks: Feature = {
  config: {
    root: {
      permalinks: v.optional(mapOf(patterns)),
      placeholders: v.optional(mapOf(text)),
      urlNames: v.optional(v.array(v.picklist(STYLE_NAMES))),
      urlDates: v.optional(v.picklist(['timezone', 'written'])),
    },
    routingOnly: true,
  },
  sourceRules: (site, root) =>
    root.config.permalinks || root.config.urlNames ? { placePage: placer(site, root) } : undefined,
};
