import { posix } from 'node:path';
import type { Fields } from '../../text/values.js';
import type { ConfigFields } from '../config-text.js';
import { count, type Move } from '../move.js';
import { postList } from '../post-list.js';
import { asFields, asText } from '../project.js';
import { exactGlob, type OldPage } from '../source-folder.js';
import { isOff, isOn } from './config.js';

/** The keys of the root that Material's blogs add to. */
export interface BlogKeys {
  permalinks: ConfigFields;
  defaults: Record<string, ConfigFields>;
  taxonomies: ConfigFields[];
  sections: string[];
  lists: Record<string, string[]>;
  paging?: { path: string };
}

const DATE_PARTS: Record<string, string> = {
  yyyy: ':{year}',
  yy: ':{short_year}',
  MM: ':{month}',
  M: ':{i_month}',
  dd: ':{day}',
  d: ':{i_day}',
};

const blogFolder = (options: Fields) => posix.join(asText(options.blog_dir) ?? 'blog', '.').replace(/\/$/, '');

export const postFolder = (options: Fields): string =>
  posix.join((asText(options.post_dir) ?? '{blog}/posts').replace('{blog}', blogFolder(options)), '/');

/** Material for MkDocs's `blog` plugin. `ending` is that of a page's URL. */
export function addBlog(move: Move, keys: BlogKeys, options: Fields, pages: readonly OldPage[], ending: string): void {
  const option = (name: string, usual: string) => asText(options[name]) ?? usual;
  const [blog, folder] = [blogFolder(options), postFolder(options)];
  const placeOf = (pattern: string) => posix.join('/', blog, pattern).replace(/\/$/, '') + ending;
  const glob = `${exactGlob(folder)}**`;
  const posts = pages.filter(({ path }) => path.startsWith(folder));

  const parts: Record<string, string> = {
    date: option('post_url_date_format', 'yyyy/MM/dd').replace(/([yMd])\1*/g, (part) => DATE_PARTS[part] ?? part),
    slug: ':{slug,title|words}',
    file: ':{name}',
    categories: ':{categories|words}',
  };
  const format = option('post_url_format', '{date}/{slug}');
  const pattern = format.replace(/\{(\w+)\}/g, (written, name: string) => parts[name] ?? written);
  keys.permalinks[glob] = placeOf(pattern.replace(/:\{(\w+)\}(?![\w])/g, ':$1'));
  if (format.includes('{categories}') || options.post_slugify || options.post_slugify_separator) {
    move.leave(
      'The blog’s own way to spell slugs or categories in URLs',
      'Run "pubmap diff" to see which posts moved.',
    );
  }

  const paginate = isOff(options.pagination) ? undefined : Number(options.pagination_per_page) || 10;
  const index = ['index.md', 'README.md']
    .map((name) => posix.join(blog, name))
    .find((path) => pages.some((page) => page.path === path));
  if (!index) keys.sections.push(blog);
  // The page of a folder among the posts would take those beside it for its own.
  if (posts.some(({ path }) => /\/(index|README)\.md$/.test(path))) keys.lists[blog] = [glob];
  keys.defaults[exactGlob(index ?? posix.join(blog, '_index.md'))] = { ...postList(move, 'more'), paginate };
  const paging = option('pagination_url_format', 'page/{page}').replace('{page}', ':num') + ending;
  if (paging !== 'page/:num/') keys.paging = { path: paging };

  const addViews = (key: string, view: string, pattern: string) => {
    if (isOff(options[view])) return;
    keys.taxonomies.push({ key, path: placeOf(pattern), index: false, pages: [glob] });
    const isPaged = !isOff(options[`${view}_pagination`]);
    const size = Number(options[`${view}_pagination_per_page`]) || paginate;
    keys.defaults[`${key.replace(':', '')}/*`] = { ...postList(move, 'more'), paginate: isPaged ? size : undefined };
  };
  addViews(
    'categories',
    'categories',
    option('categories_url_format', 'category/{slug}').replace('{slug}', ':{term|words}'),
  );
  addViews(':year', 'archive', option('archive_url_format', 'archive/{date}').replace('{date}', ':term'));
  if (option('archive_url_date_format', 'yyyy') !== 'yyyy' && !isOff(options.archive)) {
    move.leave('The blog’s archive by month or day', 'There is one for each year. Add "redirects" for the old pages.');
  }
  if (isOn(options.authors_profiles)) {
    const pattern = option('authors_profiles_url_format', 'author/{slug}');
    addViews('authors', 'authors_profiles', pattern.replace(/\{(slug|name)\}/, ':term'));
  }

  for (const { path, matter } of isOn(options.draft_if_future_date) ? posts : []) {
    const date = asText(asFields(matter.date).created ?? matter.date) ?? '';
    if (Date.parse(date) > Date.now()) keys.defaults[exactGlob(path)] = { draft: true };
  }
  move.carry(`The blog in ${blog}/: ${count(posts.length, 'post')}, with its archive, categories and paging`);
}
