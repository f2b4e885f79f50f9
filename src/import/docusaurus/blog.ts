import { posix } from 'node:path';
import type { Fields } from '../../text/values.js';
import { unlessEmpty } from '../config-text.js';
import { count } from '../move.js';
import { postList } from '../post-list.js';
import { asFields, asText, asTexts } from '../project.js';
import { exactGlob, type OldPage } from '../source-folder.js';
import { addStandIn, contentRoot, folderOption, type OldSite, routeOf } from './content.js';
import { pluginFolder } from './locales.js';
import { authorsOf, tagIndex, tagsOf } from './terms.js';

/** A date anywhere in the path, with the folders before it and the name after. */
const DATED = /^(.*?)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?(.*?)(?:\/index)?\.mdx?$/;

const ARCHIVE = (root: string) => `{% assign blog = roots | where: 'name', ${JSON.stringify(root)} | first -%}
{% for post in blog.pages %}{% if post.date %}{% assign year = post.date | date: '%Y' %}{% if year != above %}{% assign above = year %}

## {{ year }}
{% endif %}
- {{ post.date | date: '%Y-%m-%d' }} <a href="{{ post.url }}">{{ post.title }}</a>
{%- endif %}{% endfor %}`;

/** A post's path below the blog, if it has no slug. */
function placeOf(path: string): string {
  const [, folder, year, month, day, name] = DATED.exec(path) ?? [];
  return year ? `/${year}/${month}/${day}/${folder}${name}` : `/${path.replace(/(\/index)?\.mdx?$/, '')}`;
}

/** The keys for a post that the root's pattern would put elsewhere. A URL takes its date from the path alone. */
function oddKeysOf({ path, matter }: OldPage, prefix: string): Fields | undefined {
  const [year, month = '', day = ''] = DATED.exec(path)?.slice(2) ?? [];
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const isUsual = year && /^\d{4}-\d\d-\d\d-[^/]+\.mdx?$/.test(path) && (asText(matter.date) ?? date).startsWith(date);
  const isPlain = !year && !matter.date && !/(index|readme)\.mdx?$/i.test(path);
  if (isUsual || isPlain) return undefined;
  return unlessEmpty({
    ...(!matter.slug && { permalink: prefix + placeOf(path).replaceAll(':', '%3A') }),
    ...(year && !matter.date && { date }),
  });
}

export function addBlog(site: OldSite, options: Fields): void {
  const { move } = site;
  const source = folderOption(options, 'blog');
  const name = asText(options.id) ?? 'blog';
  const route = routeOf(typeof options.routeBasePath === 'string' ? options.routeBasePath : 'blog');
  const { pages, keys, defaults, prefix } = contentRoot(
    site,
    name,
    source,
    route,
    options,
    pluginFolder('blog', options),
    () => true,
  );
  const title = asText(options.blogTitle) ?? 'Blog';
  if (pages.length === 0) {
    // Docusaurus publishes the list even so.
    if (route) addStandIn(site, route, { title, noindex: true, search: false }, 'There are no posts yet.');
    return;
  }
  for (const page of pages) {
    const [glob, odd] = [exactGlob(page.path), oddKeysOf(page, prefix)];
    if (page.matter.draft !== true) {
      site.pagePaths.push(posix.join('/', route, asText(page.matter.slug) ?? placeOf(page.path)));
    }
    if (odd) defaults[glob] = { ...defaults[glob], ...odd };
  }
  site.pagePaths.push(`/${route.slice(0, -1)}`);
  const paginate = options.postsPerPage === 'ALL' ? undefined : Number(options.postsPerPage) || 10;
  const feed = asFields(options.feedOptions);
  const types = feed.type === undefined || feed.type === 'all' ? ['rss', 'atom'] : asTexts(feed.type);
  const limit = feed.limit === undefined ? 20 : Number(feed.limit) || 0;
  const feeds = types
    .filter((format) => format !== 'json')
    .map((format) => ({ path: `${prefix}/${format}.xml`.slice(1), format, limit }));
  if (feed.type === 'all' || types.includes('json')) {
    move.leave(`The JSON feed /${route}feed.json`, 'Write it as feed.json.liquid.');
  }
  const content = { source, route, prefix, pages };
  const [tags, authors] = [tagsOf(site, content, options), authorsOf(site, content, options)];
  const list = { ...postList(move, 'truncate'), paginate };
  move.roots.push({
    ...keys,
    // A post in a folder of its own is no listing, and its URL has no final slash.
    indexNames: [],
    permalinks: {
      '**': ['/:{slug,}', '/:year/:month/:day/:slug', '/:path'].map((pattern) => prefix + pattern),
      '_index.md': '/',
    },
    sections: ['.'],
    taxonomies: unlessEmpty([...(tags ?? []), ...authors]),
    paging: { path: `${asText(options.pageBasePath) ?? 'page'}/:num` },
    feeds: unlessEmpty(feeds),
    defaults: {
      '_index.md': { title, permalink: prefix || undefined, ...list },
      // The lists of terms themselves, `_index.md`, are not paged.
      'tags/[^_]*': tags && list,
      ...(tags && tagIndex(site)),
      'authors/[^_]*': authors.length > 0 ? list : undefined,
      ...defaults,
    },
    nav: [],
  });
  if (options.archiveBasePath !== null) {
    addStandIn(
      site,
      posix.join(route, asText(options.archiveBasePath) ?? 'archive'),
      { title: 'Archive', liquid: true },
      ARCHIVE(name),
    );
  }
  move.carry(`The blog in ${source}/: ${count(pages.length, 'post')}, with its tags, archive, paging and feeds`);
}
