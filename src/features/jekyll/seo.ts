import type { Context } from 'liquidjs';
import { textOfHtml } from '../../markup/html-scan.js';
import { stringOf } from '../../render/liquid/html.js';
import { escapeHtml, unicodeEscape } from '../../text/escape.js';
import { strftime } from '../../text/strftime.js';
import { fieldOf, type Fields, isFields, type Value } from '../../text/values.js';
import { fieldsOf, textOf, textsOf } from './config.js';
import { type Doc, timeIn } from './documents.js';
import type { Runner } from './runner.js';

const VERIFICATIONS = {
  google: 'google-site-verification',
  bing: 'msvalidate.01',
  alexa: 'alexaVerifyID',
  yandex: 'yandex-verification',
  baidu: 'baidu-site-verification',
  facebook: 'facebook-domain-verification',
};

export const plainText = (html: string): string => textOfHtml(html).replace(/\s+/g, ' ').trim();

export function stampOf(runner: Runner, value: Value | undefined): string | undefined {
  const time = timeIn(value, runner.zone);
  return time === undefined ? undefined : strftime(time, '%Y-%m-%dT%H:%M:%S%:z', runner.zone);
}

/** An author is written out, or named by a key of _data/authors. With no `doc`, the site's. */
export function authorOf(runner: Runner, doc?: Doc): Fields {
  const own = doc && (runner.field(doc, 'author') || [runner.field(doc, 'authors')].flat()[0]);
  const written = own || runner.setting('author');
  if (isFields(written)) return written;
  const [name] = textsOf(written);
  if (!name) return {};
  const { authors } = runner.views.site.liquidMethodMissing('data') as Fields;
  return { name, ...fieldsOf(fieldOf(authors, name)) };
}

export function imageOf(runner: Runner, doc: Doc): Fields & { url?: string } {
  const written = runner.field(doc, 'image');
  const image = fieldsOf(written);
  const path = textOf(written) ?? textOf(image.path ?? image.facebook ?? image.twitter);
  if (!path) return {};
  return { ...image, url: runner.absoluteUrl(path) };
}

/** What the tag `seo` prints: the title, and what search engines and social sites read. */
export function seoTags(runner: Runner, context: Context, hasTitle: boolean): string {
  const doc = runner.subject;
  const [page, site] = [(key: string) => runner.field(doc, key), (key: string) => runner.setting(key)];
  const plain = (value: unknown) => plainText(runner.markdownToHtml(stringOf(value))) || undefined;
  const [siteTitle, siteDescription] = [plain(site('title') ?? site('name')), plain(site('description'))];
  const ownTitle = plain(page('title')) ?? siteTitle;
  const second = ownTitle === siteTitle ? (plain(site('tagline')) ?? siteDescription) : siteTitle;
  const paginator = fieldsOf(context.getSync(['paginator']) as Value);
  const numbering = (textOf(site('seo_paginator_message')) ?? 'Page %<current>s of %<total>s for ')
    .replace('%<current>s', String(paginator.page))
    .replace('%<total>s', String(paginator.total_pages));
  const title =
    ownTitle && (Number(paginator.page) > 1 ? numbering : '') + [ownTitle, second].filter(Boolean).join(' | ');
  const description = plain(page('description') ?? runner.views.field(doc, 'excerpt')) ?? siteDescription;
  const url = textOf(page('canonical_url')) ?? runner.absoluteUrl(String(page('url'))).replace(/\/index\.html$/, '/');
  const [author, image, seo] = [authorOf(runner, doc), imageOf(runner, doc), fieldsOf(page('seo'))];
  const [twitter, facebook, social] = ['twitter', 'facebook', 'social'].map((key) => fieldsOf(site(key))) as [
    Fields,
    Fields,
    Fields,
  ];
  const published = stampOf(runner, page('date'));
  const handle = (name: Value | undefined) => textOf(name)?.replace(/^@?/, '@');
  const tag = (start: string, value: Value | undefined) =>
    textOf(value) ? `<${start}="${escapeHtml(String(value))}" />\n` : '';
  const named = (name: string, value: Value | undefined) => tag(`meta name="${name}" content`, value);
  const property = (name: string, value: Value | undefined) => tag(`meta property="${name}" content`, value);
  const neighbour = (rel: string, path: Value | undefined) =>
    tag(`link rel="${rel}" href`, path && runner.absoluteUrl(String(path)));
  const verifications = {
    google: site('google_site_verification'),
    ...fieldsOf(site('webmaster_verifications')),
  } as Fields;

  const isHome = /^\/(about\/)?(index\.html?)?$/.test(String(page('url')));
  const type = seo.type ?? (isHome ? 'WebSite' : published ? 'BlogPosting' : 'WebPage');
  const logo = textOf(site('logo'));
  const linkedData = {
    '@context': 'https://schema.org',
    '@type': type,
    author: author.name ? { '@type': 'Person', name: author.name, url: author.url } : undefined,
    dateModified: stampOf(runner, seo.date_modified ?? page('last_modified_at')) ?? published,
    datePublished: published,
    description,
    headline: ownTitle,
    image: image.url,
    mainEntityOfPage: type === 'BlogPosting' ? { '@type': 'WebPage', '@id': url } : undefined,
    name: seo.name ?? (isHome ? (social.name ?? siteTitle) : undefined),
    publisher: logo && {
      '@type': 'Organization',
      logo: { '@type': 'ImageObject', url: runner.absoluteUrl(logo) },
      name: author.name,
    },
    sameAs: seo.links ?? (isHome ? social.links : undefined),
    url,
  };
  return [
    hasTitle && title ? `<title>${escapeHtml(title)}</title>\n` : '',
    property('og:title', ownTitle),
    named('author', author.name),
    property(
      'og:locale',
      (textOf(page('locale') ?? site('locale') ?? page('lang') ?? site('lang')) ?? 'en_US').replace('-', '_'),
    ),
    named('description', description),
    property('og:description', description),
    tag('link rel="canonical" href', url),
    property('og:url', url),
    property('og:site_name', siteTitle),
    property('og:image', image.url),
    ...['height', 'width', 'alt'].map((key) => property(`og:image:${key}`, image[key])),
    property('og:type', published || doc.collection ? 'article' : 'website'),
    property('article:published_time', published),
    neighbour('prev', paginator.previous_page_path),
    neighbour('next', paginator.next_page_path),
    named(
      'twitter:card',
      image.url ? (fieldsOf(page('twitter')).card ?? twitter.card ?? 'summary_large_image') : 'summary',
    ),
    property('twitter:image', image.url),
    property('twitter:title', ownTitle),
    named('twitter:site', handle(twitter.username)),
    named('twitter:creator', twitter.username && handle(author.twitter ?? author.name)),
    property('fb:admins', facebook.admins),
    property('article:publisher', facebook.publisher),
    property('fb:app_id', facebook.app_id),
    ...Object.entries(VERIFICATIONS).map(([key, name]) => named(name, verifications[key])),
    `<script type="application/ld+json">\n${JSON.stringify(linkedData).replace(/[<>&]/g, unicodeEscape)}</script>\n`,
  ].join('');
}
