import { question } from '../../render/context.js';
import type { Page } from '../../site/page.js';
import { matcher } from '../../sources/globs.js';
import { fieldIgnoringCase, termsOf } from '../../sources/page-fields.js';
import type { FeedConfig } from './public-types.js';

/** The `params` of a feed's route. `listing` is the id of a page, and without it the feed is of all of `root`. */
export type FeedParams = Omit<FeedConfig, 'path' | 'listings'> & { root: string; listing?: string };

const MOST_ENTRIES = 50;

/** Zola spells `feed: false` as `include_in_feeds`. */
const isArticle = ({ date, children, matter }: Page) =>
  (date !== undefined || !children) && matter.feed !== false && matter.include_in_feeds !== false;

function hasTerm({ matter }: Page, key: string, term: string): boolean {
  // A key such as "categories" may be written in the singular, and its terms with spaces between them.
  const values = [key, key.replace(/ies$/, 'y').replace(/s$/, '')].map((name) => fieldIgnoringCase(matter, name));
  return values.some(
    (value) => termsOf(value).includes(term) || (typeof value === 'string' && value.split(/\s+/).includes(term)),
  );
}

/** The newest pages of a feed, at any depth. Undated pages count only where there are no others, or there is no limit. */
export const feedEntries = question({
  name: 'entries',
  answer({ site }, params): Page[] {
    const { root: name, listing: id, pages, where = {}, limit = MOST_ENTRIES } = JSON.parse(params) as FeedParams;
    const [root, listing] = [site.rootNamed(name), id === undefined ? undefined : site.page(id)];
    const below = new Set<Page>(id === undefined ? root && site.in(root).sortedPages() : listing?.children?.items);
    // The terms of a taxonomy are its entries.
    const listsTerms = limit === 0 && below.size > 0 && [...below].every(({ gathers }) => gathers);
    if (listsTerms) return [...below];
    if (!listing?.gathers) for (const page of below) for (const child of page.children?.items ?? []) below.add(child);
    const isChosen = pages && matcher(pages);
    const articles = [...below].filter(
      (page) =>
        page !== listing &&
        isArticle(page) &&
        (!isChosen || (page.source && isChosen(page.source.path))) &&
        Object.entries(where).every(([key, term]) => hasTerm(page, key, term)),
    );
    const dated = articles.filter(({ date }) => date !== undefined).sort((a, b) => b.time - a.time);
    if (limit === 0) return [...dated, ...articles.filter(({ date }) => date === undefined)];
    return (dated.length > 0 ? dated : articles).slice(0, limit);
  },
  change: () => 'the newest pages of the feed changed',
});
