import type { Page } from '../site/page.js';
import { escapeXml } from '../text/escape.js';
import { fieldOf, isFields, type Value } from '../text/values.js';
import { timeOf, timestampIn } from '../text/zones.js';
import type { Rendering } from './liquid/rendering.js';

const element = (name: string, text: Value | undefined, attributes = '') =>
  typeof text === 'string' && text !== '' ? `<${name}${attributes}>${escapeXml(text)}</${name}>\n` : '';

const link = (rel: string, url: string) => `<link rel="${rel}" href="${escapeXml(url)}"/>\n`;

const authors = (value: Value | undefined) =>
  [value ?? []]
    .flat()
    .map((author) => element('name', isFields(author) ? fieldOf(author, 'name') : author).trim())
    .map((name) => name && `<author>${name}</author>\n`)
    .join('');

/** The Atom feed of the listing that the rendering's route belongs to. It holds no clock time. */
export function atomFeed(rendering: Rendering, zone: string): string {
  const { reader, route } = rendering.job;
  const listing = reader.ask('listing', route.id)!;
  const field = (page: Page, key: string) => reader.ask('field', page.id, key) as Value | undefined;
  const ofSite = (...keys: string[]) => reader.ask('value', JSON.stringify(['site', ...keys]));
  const urlOf = (page: Page) => reader.ask('route', page.id)!.url;
  const timeIn = (page: Page, key: string) => {
    const date = field(page, key);
    return typeof date === 'string' ? timeOf(date, zone) : undefined;
  };
  const stamp = (name: string, time: number | undefined) =>
    element(name, time === undefined ? '' : timestampIn(time, zone));

  const pages = reader.ask('entries', listing.id);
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
      element('content', rendering.contentOf(page.route), ' type="html"'),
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
