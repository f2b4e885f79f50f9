import { escapeXml } from '../../text/escape.js';
import { strftime } from '../../text/strftime.js';
import { element, type Feed } from './feed.js';

export function rss(feed: Feed): string {
  const stamp = (name: string, time: number | undefined) =>
    element(name, time ? strftime(time, '%a, %d %b %Y %H:%M:%S %z', feed.zone) : '');
  const title = feed.title || feed.home;
  const items = feed.entries.flatMap((entry) => [
    '<item>\n',
    element('title', entry.title),
    element('link', entry.url),
    element('guid', entry.id, entry.id === entry.url ? '' : ' isPermaLink="false"'),
    stamp('pubDate', entry.published),
    // The format's own "author" must be an email address.
    ...entry.authors.map((name) => element('dc:creator', name)),
    ...entry.tags.map((tag) => element('category', tag)),
    element('description', entry.content),
    '</item>\n',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">\n',
    '<channel>\n',
    element('title', title),
    element('link', feed.home),
    element('description', feed.description) || element('description', title),
    element('language', feed.language),
    stamp('lastBuildDate', feed.updated),
    `<atom:link rel="self" type="application/rss+xml" href="${escapeXml(feed.url)}"/>\n`,
    ...items,
    '</channel>\n</rss>\n',
  ].join('');
}
