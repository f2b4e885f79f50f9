import { warning } from '../diagnostics/diagnostic.js';
import { Page } from './page.js';
import { filePlace, folderOf, folderPlace } from './place.js';
import { Route } from './route.js';
import type { Site } from './site.js';

const FEED_ENTRIES = 50;

/** The folder of what belongs to a listing: `blog/` for both `blog/index.html` and `blog.html`. */
const folderFor = ({ path }: Route) =>
  /(^|\/)index\.html$/.test(path) ? folderOf(path) : path.replace(/(\.\w+)?$/, '/');

/** The further pages of each listing with `paginate`, and the feed of each with `feed`. */
export function routeListings(site: Site): void {
  for (const { page } of Array.from(site.routes.values())) {
    if (page?.matter.paginate && page.route.isHtml) routePaging(site, page, page.matter.paginate);
    if (page?.matter.feed === true) routeFeed(site, page);
  }
}

function routePaging(site: Site, first: Page, size: number): void {
  const { root, source, inSitemap } = first.route;
  const pages = [first];
  first.paging = { pages, size, index: 0 };
  for (let index = 1; index * size < (first.children?.size ?? 0); index++) {
    const route = new Route(root, folderPlace(`${folderFor(first.route)}page/${index + 1}/`), 'page', 'page', source);
    route.inSitemap = inSitemap;
    route.origin = `page ${index + 1} of ${source ? 'the listing in' : `"${first.title}"`}`;
    const page = new Page(route, { ...first, version: `${first.version} ${index}` }, site.settings.timezone);
    page.paging = { pages, size, index };
    pages.push(page);
    site.add(route);
  }
}

function routeFeed(site: Site, page: Page): void {
  const { root, source } = page.route;
  const route = new Route(root, filePlace(`${folderFor(page.route)}feed.xml`), 'generated', 'feed');
  route.origin = `the feed of "${page.title}"`;
  route.listing = page;
  site.addIfRoom(route);
  page.feed = root.byOutput.get(route.path);
  if (page.feed && !page.term) root.feeds.push(page);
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

/** The newest pages below a listing, at any depth. Undated pages count only where there are no others. */
export function feedEntries(listing: Page): Page[] {
  const below = new Set<Page>(listing.children?.items);
  if (!listing.term) for (const page of below) for (const child of page.children?.items ?? []) below.add(child);
  const articles = [...below].filter((page) => page !== listing && (page.date !== undefined || !page.children));
  const dated = articles.filter(({ date }) => date !== undefined);
  return (dated.length > 0 ? dated.sort((a, b) => b.time - a.time) : articles).slice(0, FEED_ENTRIES);
}
