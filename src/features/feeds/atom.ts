import { question } from '../../render/context.js';
import { Job } from '../../render/job.js';
import { QUESTIONS } from '../../render/questions.js';
import type { Page } from '../../site/page.js';
import { escapeXml } from '../../text/escape.js';
import { fieldOf, isFields, type Value } from '../../text/values.js';
import { timeOf, timestampIn } from '../../text/zones.js';

const MOST_ENTRIES = 50;

/** Zola spells `feed: false` as `include_in_feeds`. */
const isArticle = ({ date, children, matter }: Page) =>
  (date !== undefined || !children) && matter.feed !== false && matter.include_in_feeds !== false;

/** The newest pages below a listing, at any depth. Undated pages count only where there are no others. */
export const feedEntries = question({
  name: 'entries',
  answer({ site }, id): Page[] {
    const listing = site.page(id);
    const below = new Set<Page>(listing?.children?.items);
    if (!listing?.gathers) for (const page of below) for (const child of page.children?.items ?? []) below.add(child);
    const articles = [...below].filter((page) => page !== listing && isArticle(page));
    const dated = articles.filter(({ date }) => date !== undefined);
    return (dated.length > 0 ? dated.sort((a, b) => b.time - a.time) : articles).slice(0, MOST_ENTRIES);
  },
  change: (id) => `the newest pages below ${id} changed`,
});

const element = (name: string, text: Value | undefined, attributes = '') =>
  typeof text === 'string' && text !== '' ? `<${name}${attributes}>${escapeXml(text)}</${name}>\n` : '';

const link = (rel: string, url: string) => `<link rel="${rel}" href="${escapeXml(url)}"/>\n`;

const authors = (value: Value | undefined) =>
  [value ?? []]
    .flat()
    .map((author) => element('name', isFields(author) ? fieldOf(author, 'name') : author).trim())
    .map((name) => name && `<author>${name}</author>\n`)
    .join('');

/** The Atom feed of the listing whose id is the route's `params`. It holds no clock time. */
export function atomFeed(job: Job): string {
  const { reader, route } = job;
  const zone = job.settings.timezone;
  const listing = reader.ask(QUESTIONS.route, route.params as string) as Page;
  const field = (page: Page, key: string) => reader.ask(QUESTIONS.field, page.id, key) as Value | undefined;
  const ofSite = (...keys: string[]) => job.valueAt('site', ...keys);
  const urlOf = (page: Page) => reader.ask(QUESTIONS.route, page.id)!.url;
  const timeIn = (page: Page, key: string) => {
    const date = field(page, key);
    return typeof date === 'string' ? timeOf(date, zone) : undefined;
  };
  const stamp = (name: string, time: number | undefined) =>
    element(name, time === undefined ? '' : timestampIn(time, zone));

  const pages = reader.ask(feedEntries, listing.id);
  // Atom requires a time, so pages with none share the feed's.
  const updated = Math.max(0, ...[listing, ...pages].map((page) => timeIn(page, 'lastmod') ?? 0));
  const entries = pages.map((page) =>
    [
      '<entry>\n',
      element('title', field(page, 'title')),
      element('id', urlOf(page)),
      link('alternate', urlOf(page)),
      stamp('published', timeIn(page, 'date')),
      stamp('updated', timeIn(page, 'lastmod') ?? updated),
      authors(field(page, 'author') ?? field(page, 'authors')),
      ...[field(page, 'tags') ?? []].flat().map((tag) => `<category term="${escapeXml(String(tag))}"/>\n`),
      element('summary', field(page, 'description')),
      element('content', job.pages.contentOf(page), ' type="html"'),
      '</entry>\n',
    ].join(''),
  );

  const [siteTitle, ownTitle, language] = [ofSite('title'), field(listing, 'title'), ofSite('lang')];
  const title = [...new Set([ownTitle, siteTitle])].filter((part) => typeof part === 'string').join(' · ');
  const author = isFields(ofSite('author')) ? ofSite('author', 'name') : ofSite('author');
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<feed xmlns="http://www.w3.org/2005/Atom"${typeof language === 'string' ? ` xml:lang="${escapeXml(language)}"` : ''}>\n`,
    element('title', title),
    element('subtitle', field(listing, 'description')),
    element('id', route.url),
    link('self', route.url),
    link('alternate', urlOf(listing)),
    stamp('updated', updated),
    authors([author, siteTitle, ownTitle].find((name) => typeof name === 'string')),
    ...entries,
    '</feed>\n',
  ].join('');
}
