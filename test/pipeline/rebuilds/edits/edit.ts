import type { RandomSite } from '../../../support/random-site.js';
import * as text from '../random-text.js';

/** One kind of change. It may do nothing if the site has nothing for it to work on. */
export type Edit = (site: RandomSite) => void;

/** Sets a key of some page's front matter, or takes it out. */
export const matter =
  (key: string, value: (site: RandomSite) => unknown): Edit =>
  (site) =>
    site.changePage((page) => (page.matter[key] = site.random.chance(0.3) ? undefined : value(site)));

/** Sets a key of some root, or takes it out. */
export const rootKey =
  (key: string, value: (site: RandomSite) => unknown): Edit =>
  (site) =>
    site.changeConfig(
      ({ roots }) => (site.random.pick(roots)[key] = site.random.chance(0.2) ? undefined : value(site)),
    );

export const block =
  (make: (site: RandomSite, path: string) => string): Edit =>
  (site) =>
    site.changePage(({ blocks }, path) => {
      blocks.splice(site.random.below(blocks.length + 1), site.random.below(2), make(site, path));
    });

export const withOne = (site: RandomSite, paths: string[], work: (path: string) => void) =>
  paths.length > 0 && work(site.random.pick(paths));

export const linkFrom = (site: RandomSite, path: string) => text.link(site.random, path, site.sources());
