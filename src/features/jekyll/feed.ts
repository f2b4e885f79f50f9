import { stringOf } from '../../render/liquid/html.js';
import { escapeXml } from '../../text/escape.js';
import type { Fields, Value } from '../../text/values.js';
import { fieldsOf, textOf, textsOf } from './config.js';
import type { Doc } from './documents.js';
import { JEKYLL_QUESTIONS as ASK } from './questions.js';
import type { Runner } from './runner.js';
import { authorOf, imageOf, plainText, stampOf } from './seo.js';

const element = (name: string, text: Value | undefined, attributes = '') =>
  textOf(text) ? `<${name}${attributes}>${escapeXml(String(text))}</${name}>\n` : '';

const person = ({ name, email, uri }: Fields) =>
  name ? `<author>\n${element('name', name)}${element('email', email)}${element('uri', uri)}</author>\n` : '';

/** The Atom feed of jekyll-feed, with its ids, so that no reader sees an old entry as new. It holds no clock time. */
export function atomFeed(runner: Runner, feed: Doc): string {
  runner.subject = feed;
  const { posts, title, isExcerptOnly } = runner.ask(ASK.outline, feed.id).feed!;
  const link = (rel: string, path: string) => `<link rel="${rel}" href="${escapeXml(runner.absoluteUrl(path))}"/>\n`;
  const updatedAt = (post: Doc) =>
    stampOf(runner, runner.field(post, 'last_modified_at')) ?? stampOf(runner, runner.field(post, 'date'));
  const newest =
    posts.flatMap((post) => updatedAt(post) ?? []).sort((a, b) => Date.parse(b) - Date.parse(a))[0] ??
    '1970-01-01T00:00:00Z';
  const entries = posts.map((post) => {
    const field = (key: string) => runner.field(post, key);
    const url = String(field('url'));
    const { url: image } = imageOf(runner, post);
    const hasContent = !isExcerptOnly && !fieldsOf(field('feed')).excerpt_only;
    return [
      '<entry>\n',
      element('title', plainText(stringOf(field('title')))),
      link('alternate', url),
      element('published', stampOf(runner, field('date'))),
      element('updated', updatedAt(post) ?? newest),
      element('id', runner.absoluteUrl(String(field('id')))),
      hasContent
        ? element(
            'content',
            runner.contentOf(post).trim(),
            ` type="html" xml:base="${escapeXml(runner.absoluteUrl(url))}"`,
          )
        : '',
      person(authorOf(runner, post)),
      ...[...textsOf(field('categories')), ...textsOf(field('tags'))].map(
        (term) => `<category term="${escapeXml(term)}"/>\n`,
      ),
      element('summary', plainText(stringOf(field('description') ?? runner.views.field(post, 'excerpt')))),
      image ? `<media:thumbnail xmlns:media="http://search.yahoo.com/mrss/" url="${escapeXml(image)}"/>\n` : '',
      '</entry>\n',
    ].join('');
  });
  const [name, language] = [textOf(runner.setting('title') ?? runner.setting('name')), textOf(runner.setting('lang'))];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<feed xmlns="http://www.w3.org/2005/Atom"${language ? ` xml:lang="${escapeXml(language)}"` : ''}>\n`,
    link('self', feed.url),
    link('alternate', '/'),
    element('updated', newest),
    element('id', runner.absoluteUrl(feed.url)),
    element(
      'title',
      [name, title?.replace(/^./, (first) => first.toUpperCase())].filter(Boolean).join(' | ') || feed.url,
    ),
    element('subtitle', runner.setting('description')),
    person({ name: name ?? null, ...authorOf(runner) }),
    ...entries,
    '</feed>\n',
  ].join('');
}
