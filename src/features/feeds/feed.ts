import { Uri } from '../../location/index.js';
import type { Job } from '../../render/job.js';
import { QUESTIONS } from '../../render/questions.js';
import { styled } from '../../site/name-styles.js';
import type { Page } from '../../site/page.js';
import { escapeXml } from '../../text/escape.js';
import { fieldOf, isFields, type Value } from '../../text/values.js';
import { timeOf } from '../../text/zones.js';
import { feedEntries, type FeedParams } from './entries.js';

export interface Entry {
  id: string;
  url: string;
  title: Value | undefined;
  published: number | undefined;
  updated: number | undefined;
  authors: string[];
  tags: string[];
  summary: Value | undefined;
  content: string;
}

/** What a feed says, in any format. It holds no clock time. */
export interface Feed {
  url: string;
  /** The URL of the page that it stands for. */
  home: string;
  title: string;
  description: Value | undefined;
  language: Value | undefined;
  author: Value | undefined;
  updated: number;
  zone: string;
  entries: Entry[];
}

export const element = (name: string, text: Value | undefined, attributes = ''): string =>
  typeof text === 'string' && text !== '' ? `<${name}${attributes}>${escapeXml(text)}</${name}>\n` : '';

const namesOf = (value: Value | undefined) =>
  [value ?? []]
    .flat()
    .map((author) => (isFields(author) ? fieldOf(author, 'name') : author))
    .filter((name): name is string => typeof name === 'string' && name !== '');

export function readFeed(job: Job): Feed {
  const { reader, route } = job;
  const params = route.params as unknown as FeedParams;
  const zone = job.settings.timezone;
  const listing = params.listing === undefined ? undefined : (reader.ask(QUESTIONS.route, params.listing) as Page);
  const field = (page: Page | undefined, key: string) =>
    page && (reader.ask(QUESTIONS.field, page.id, key) as Value | undefined);
  const ofSite = (...keys: string[]) => job.valueAt('site', ...keys);
  const urlOf = (page: Page) => reader.ask(QUESTIONS.route, page.id)!.url;
  const timeIn = (page: Page | undefined, key: string) => {
    const date = field(page, key);
    return typeof date === 'string' ? timeOf(date, zone) : undefined;
  };
  const idOf = (page: Page) => {
    if (params.id !== 'slug') return urlOf(page);
    const name = reader.ask(QUESTIONS.source, page.id)!.name.split('/').at(-1)!;
    const above = urlOf(page)
      .slice(route.root.url.length)
      .replace(/[^/]*\/?$/, '');
    return route.root.url + above + Uri.encode(String(field(page, 'slug') ?? styled(name, ['undated'])));
  };

  const entries = reader.ask(feedEntries, JSON.stringify(params)).map((page) => ({
    id: idOf(page),
    url: urlOf(page),
    title: field(page, 'title'),
    published: timeIn(page, 'date'),
    updated: timeIn(page, 'lastmod'),
    authors: namesOf(field(page, 'author') ?? field(page, 'authors')),
    tags: [field(page, 'tags') ?? []].flat().map(String),
    summary: field(page, 'description'),
    content: job.pages.contentOf(page),
  }));
  const [siteTitle, ownTitle] = [ofSite('title'), field(listing, 'title')];
  const author = isFields(ofSite('author')) ? ofSite('author', 'name') : ofSite('author');
  return {
    url: route.url,
    home: listing ? urlOf(listing) : route.root.url,
    title: params.title ?? [...new Set([ownTitle, siteTitle])].filter((part) => typeof part === 'string').join(' · '),
    description: listing ? field(listing, 'description') : ofSite('description'),
    language: ofSite('lang'),
    author: [author, siteTitle, ownTitle].find((name) => typeof name === 'string'),
    updated: entries.reduce(
      (last, { updated }) => Math.max(last, updated ?? 0),
      Math.max(0, timeIn(listing, 'lastmod') ?? 0),
    ),
    zone,
    entries,
  };
}
