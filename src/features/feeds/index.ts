import * as v from 'valibot';
import { mapOf, text } from '../../config/schema.js';
import { warning } from '../../diagnostics/diagnostic.js';
import { linkTo } from '../../render/context.js';
import { filePath, writtenPath } from '../../site/output-path.js';
import type { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { folderFor, Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { nameMatcher } from '../../sources/globs.js';
import { flag, WrongValue } from '../../sources/page-fields.js';
import type { Value } from '../../text/values.js';
import type { Feature } from '../feature.js';
import { atom } from './atom.js';
import { feedEntries, type FeedParams } from './entries.js';
import { readFeed } from './feed.js';
import type { FeedConfig } from './public-types.js';
import { rss } from './rss.js';

const feedOf = new WeakMap<Page, Route>();
const typeOf = new WeakMap<Page, string>();
const listingsWithFeeds = new WeakMap<Root, Page[]>();

const feedConfig = v.strictObject({
  path: text,
  format: v.optional(v.picklist(['atom', 'rss'])),
  limit: v.optional(v.pipe(v.number(), v.integer('must be a whole number'), v.minValue(0, 'must not be negative'))),
  id: v.optional(v.picklist(['url', 'slug'])),
  title: v.optional(text),
  pages: v.optional(v.array(text)),
  where: v.optional(mapOf(text)),
  listings: v.optional(v.array(text)),
});

function routeFeed(site: Site, root: Root, config: FeedConfig, listing?: Page): void {
  const { path, listings: _, ...options } = config;
  const params: FeedParams = { ...options, root: root.name, ...(listing && { listing: listing.id }) };
  const type = `application/${options.format ?? 'atom'}+xml`;
  const route = new Route(root, filePath((listing ? folderFor(listing) : '') + writtenPath(path, 'feeds')), {
    kind: 'generated',
    producer: 'feed',
    params: params as unknown as Value,
    origin: `the feed of "${listing?.title ?? root.name}"`,
    headers: { 'content-type': `${type}; charset=utf-8` },
  });
  site.addIfRoom(route);
  // The author may have written the feed.
  const feed = site.in(root).byOutput.get(route.path);
  const page = listing ?? site.in(root).pageOfFolder('');
  if (!feed || !page || feedOf.has(page)) return;
  feedOf.set(page, feed);
  typeOf.set(page, type);
  if (!page.gathers) listingsWithFeeds.set(root, [...(listingsWithFeeds.get(root) ?? []), page]);
}

function warnIfHostless(site: Site, root: Root, listing?: Page): void {
  if (root.host !== '/') return;
  const details = {
    file: listing ? listing.source && site.label(listing.source) : site.configLabel,
    hint: 'Give the root a full "url", such as "https://example.org/".',
  };
  site.diagnostics.push({
    ...warning('feed', 'a feed needs full URLs, but this root has no host', details),
    keys: [listing ? 'feed' : 'feeds'],
  });
}

function routeFeeds(site: Site): void {
  const pages = site.allPages().filter(({ continues }) => !continues);
  for (const root of site.roots.filter(({ config }) => config.feeds.length > 0)) {
    warnIfHostless(site, root);
    const listings = pages.filter((page) => page.root === root && page.children && page.matter.feed !== false);
    for (const config of root.config.feeds) {
      const isChosen = nameMatcher(config.listings ?? []);
      site.reporting(undefined, ['feeds'], () => {
        if (!config.listings) routeFeed(site, root, config);
        for (const listing of listings) if (isChosen(listing.name)) routeFeed(site, root, config, listing);
      });
    }
  }
  for (const page of pages.filter(({ matter }) => matter.feed === true)) {
    routeFeed(site, page.root, { path: 'feed.xml' }, page);
    warnIfHostless(site, page.root, page);
  }
}

/** An Atom feed for each listing with `feed: true`, and the `feeds` of each root. */
export const feeds: Feature = {
  config: { root: { feeds: v.optional(v.array(feedConfig), []) }, routingOnly: true },
  frontMatter: { feed: { read: (value) => (flag(value) instanceof WrongValue ? value : flag(value)) } },
  route: { listings: routeFeeds },
  reroute: (_, { versions }) => versions.every(({ matter }) => matter.feed !== true),
  producers: {
    feed: {
      showsPages: true,
      produce(job) {
        const write = (job.route.params as unknown as FeedParams).format === 'rss' ? rss : atom;
        return { content: write(readFeed(job)) };
      },
    },
  },
  questions: [feedEntries],
  pageFields: {
    feedUrl: (page) => linkTo(feedOf.get(page)),
    feedType: (page) => typeOf.get(page) ?? page.matter.feedType,
  },
  rootFields: { feeds: (root) => listingsWithFeeds.get(root) ?? [] },
};
