import { escapeXml } from '../../text/escape.js';
import type { Value } from '../../text/values.js';
import { timestampIn } from '../../text/zones.js';
import { element, type Feed } from './feed.js';

const link = (rel: string, url: string) => `<link rel="${rel}" href="${escapeXml(url)}"/>\n`;

const author = (name: Value | undefined) => (name ? `<author>${element('name', name).trim()}</author>\n` : '');

export function atom(feed: Feed): string {
  const { language, updated } = feed;
  const stamp = (name: string, time: number | undefined) =>
    element(name, time === undefined ? '' : timestampIn(time, feed.zone));
  const entries = feed.entries.flatMap((entry) => [
    '<entry>\n',
    element('title', entry.title),
    element('id', entry.id),
    link('alternate', entry.url),
    stamp('published', entry.published),
    // Atom requires a time, so pages with none share the feed's.
    stamp('updated', entry.updated ?? updated),
    ...entry.authors.map(author),
    ...entry.tags.map((tag) => `<category term="${escapeXml(tag)}"/>\n`),
    element('summary', entry.summary),
    element('content', entry.content, ' type="html"'),
    '</entry>\n',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<feed xmlns="http://www.w3.org/2005/Atom"${typeof language === 'string' ? ` xml:lang="${escapeXml(language)}"` : ''}>\n`,
    element('title', feed.title || feed.home),
    element('subtitle', feed.description),
    element('id', feed.url),
    link('self', feed.url),
    link('alternate', feed.home),
    stamp('updated', updated),
    author(feed.author ?? feed.home),
    ...entries,
    '</feed>\n',
  ].join('');
}
