import { posix } from 'node:path';
import type { Fields } from '../../text/values.js';
import { unlessEmpty } from '../config-text.js';
import { count } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { exactGlob, type OldPage } from '../source-folder.js';
import { addStandIn, contentRoot, folderOption, type OldSite, routeOf, tagsOf } from './content.js';
import { pluginFolder } from './locales.js';

/** A date anywhere in the path, with the folders before it and the name after. */
const DATED = /^(.*?)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?(.*?)(?:\/index)?\.mdx?$/;

const ARCHIVE = (root: string) => `{% assign blog = roots | where: 'name', ${JSON.stringify(root)} | first -%}
{% for post in blog.pages %}{% if post.date %}
- {{ post.date | date: '%Y-%m-%d' }} <a href="{{ post.url }}">{{ post.title }}</a>
{%- endif %}{% endfor %}`;

/** The keys for a post that the root's pattern would put elsewhere. A URL takes its date from the path alone. */
function oddKeysOf({ path, matter }: OldPage): Fields | undefined {
  const [, folder, year, month = '', day = '', name] = DATED.exec(path) ?? [];
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const isUsual = year && /^\d{4}-\d\d-\d\d-[^/]+\.mdx?$/.test(path) && (asText(matter.date) ?? date).startsWith(date);
  const isPlain = !year && !matter.date && !/(index|readme)\.mdx?$/i.test(path);
  if (isUsual || isPlain) return undefined;
  const place = year ? `/${year}/${month}/${day}/${folder}${name}` : `/${path.replace(/(\/index)?\.mdx?$/, '')}`;
  return unlessEmpty({
    ...(!matter.slug && { permalink: place.replaceAll(':', '%3A') }),
    ...(year && !matter.date && { date }),
  });
}

export function addBlog(site: OldSite, options: Fields): void {
  const { project, move } = site;
  const source = folderOption(options, 'blog');
  if (!project.isFolder(source)) return;
  const name = asText(options.id) ?? 'blog';
  const route = routeOf(typeof options.routeBasePath === 'string' ? options.routeBasePath : 'blog');
  const { pages, keys, defaults } = contentRoot(site, name, source, route, options, pluginFolder('blog', options));
  if (pages.length === 0) return;
  for (const page of pages) {
    const [glob, odd] = [exactGlob(page.path), oddKeysOf(page)];
    if (odd) defaults[glob] = { ...defaults[glob], ...odd };
  }
  const paginate = options.postsPerPage === 'ALL' ? undefined : Number(options.postsPerPage) || 10;
  const feed = asFields(options.feedOptions);
  const types = feed.type === undefined || feed.type === 'all' ? ['rss', 'atom'] : asTexts(feed.type);
  const limit = feed.limit === undefined ? 20 : Number(feed.limit) || 0;
  const feeds = types.filter((format) => format !== 'json').map((format) => ({ path: `${format}.xml`, format, limit }));
  if (feed.type === 'all' || types.includes('json')) {
    move.leave(`The JSON feed /${route}feed.json`, 'Write it as feed.json.liquid.');
  }
  const tags = tagsOf(pages, options);
  const base = `/${asText(options.authorsBasePath) ?? 'authors'}`;
  const hasAuthors = project.isFile(`${source}/${asText(options.authorsMapPath) ?? 'authors.yml'}`);
  const taxonomies = unlessEmpty([
    ...(tags ?? []),
    ...(hasAuthors ? [{ key: 'authors', path: `${base}/:{term|kebab}`, index: base }] : []),
  ]);
  move.roots.push({
    ...keys,
    // A post in a folder of its own is no listing, and its URL has no final slash.
    indexNames: [],
    permalinks: { '**': ['/:{slug,}', '/:year/:month/:day/:slug', '/:path'], '_index.md': '/' },
    sections: ['.'],
    taxonomies,
    paging: { path: `${asText(options.pageBasePath) ?? 'page'}/:num` },
    feeds: unlessEmpty(feeds),
    defaults: {
      '_index.md': { title: asText(options.blogTitle) ?? 'Blog', paginate },
      'tags/*': tags && { paginate },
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
