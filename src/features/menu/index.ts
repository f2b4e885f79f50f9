import * as v from 'valibot';
import { text } from '../../config/schema.js';
import { warning } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/nearest.js';
import type { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import type { Feature } from '../feature.js';
import { menuBlock, menuOf, menuTrail, writtenMenuOf } from './menu.js';

const entry: v.GenericSchema = v.lazy((input) => (typeof input === 'string' ? text : group));
const group = v.pipe(
  v.looseObject({ title: v.optional(text), link: v.optional(text), items: v.optional(v.array(entry)) }),
  v.check(
    (fields) => !!(fields.link ?? fields.items) && Object.keys(fields).every((key) => /^(title|link|items)$/.test(key)),
    'must have a "link", "items" or both, and no other key but "title"',
  ),
);

function warnOfBrokenLinks(site: Site): void {
  for (const root of site.roots) {
    for (const link of writtenMenuOf(site, root)?.broken ?? []) {
      const hint = didYouMean(link, [...site.in(root).bySource.keys()]) ?? 'It is left out of the menu.';
      const found = warning('broken-link', `no page or file at "${link}", in "nav"`, { file: site.configLabel, hint });
      site.diagnostics.push({ ...found, keys: ['nav'] });
    }
  }
}

const walksMenu = ({ config }: Root) => config.nav !== undefined || config.neighbours === 'menu';

const neighbour = (step: 1 | -1) => (page: Page, site: Site) => {
  const whole = walksMenu(page.root) ? menuOf(site, page.root) : undefined;
  return (whole?.lists(page) ? whole : page.siblings)?.neighbour(page, step);
};

/** `nav` in templates: a root's own list, or else its folder tree, as a menu. */
export const menu: Feature = {
  config: {
    root: { nav: v.optional(v.array(entry)), neighbours: v.optional(v.picklist(['folder', 'menu'])) },
    routingOnly: true,
  },
  route: { hosting: warnOfBrokenLinks },
  questions: [menuTrail, menuBlock],
  pageFields: { previous: neighbour(-1), next: neighbour(1) },
  rootFields: { hasNav: (root) => root.config.nav !== undefined, walksMenu },
  liquid: () => import('./liquid.js'),
};
