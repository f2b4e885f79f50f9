import { warning } from '../../diagnostics/diagnostic.js';
import { linkTo } from '../../render/context.js';
import { filePath } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import { Root } from '../../site/root.js';
import { folderFor, Route } from '../../site/route.js';
import { Site } from '../../site/site.js';
import { flag, WrongValue } from '../../sources/page-fields.js';
import type { Feature } from '../feature.js';
import { atomFeed, feedEntries } from './atom.js';

const feedOf = new WeakMap<Page, Route>();
const listingsWithFeeds = new WeakMap<Root, Page[]>();

function routeFeed(site: Site, listing: Page): void {
  const { root, source } = listing;
  const route = new Route(root, filePath(`${folderFor(listing)}feed.xml`), {
    kind: 'generated',
    producer: 'feed',
    params: listing.id,
    origin: `the feed of "${listing.title}"`,
    headers: { 'content-type': 'application/atom+xml; charset=utf-8' },
  });
  site.addIfRoom(route);
  // The author may have written the feed.
  const feed = site.in(root).byOutput.get(route.path);
  if (feed) feedOf.set(listing, feed);
  if (feed && !listing.gathers) listingsWithFeeds.set(root, [...(listingsWithFeeds.get(root) ?? []), listing]);
  if (root.host !== '/') return;
  const details = {
    file: source && site.label(source),
    hint: 'Give the root a full "url", such as "https://example.org/".',
  };
  site.diagnostics.push({
    ...warning('feed', 'a feed needs full URLs, but this root has no host', details),
    keys: ['feed'],
  });
}

/** An Atom feed for each listing with `feed: true`. */
export const feeds: Feature = {
  frontMatter: { feed: { read: (value) => (flag(value) instanceof WrongValue ? value : flag(value)) } },
  route: {
    listings(site) {
      for (const page of site.allPages()) if (page.matter.feed === true && !page.continues) routeFeed(site, page);
    },
  },
  producers: { feed: { showsPages: true, produce: (job) => ({ content: atomFeed(job) }) } },
  questions: [feedEntries],
  pageFields: { feedUrl: (page) => linkTo(feedOf.get(page)) },
  rootFields: { feeds: (root) => listingsWithFeeds.get(root) ?? [] },
};
