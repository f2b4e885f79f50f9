import { posix } from 'node:path';
import { type Fields, isFields, type Value } from '../../text/values.js';
import { fieldsOf, textOf, textsOf } from './config.js';
import { Doc } from './documents.js';
import type { Project } from './project.js';
import { dateParts, slugify, urlFrom } from './urls.js';

// The pages that Jekyll's plugins add.

function madeDoc(project: Project, url: string, fields: Fields, like?: Doc): Doc {
  const doc = new Doc(`${project.root.name}:${url}`, { ...fields, url, dir: url.replace(/[^/]*$/, '') }, like?.source);
  doc.url = url;
  doc.continues = like !== undefined;
  return doc;
}

function paginate(project: Project, first: Doc, posts: Doc[], size: number, urlOf: (page: number) => string): Doc[] {
  const count = Math.max(1, Math.ceil(posts.length / size));
  const pathOf = (page: number) => (page < 1 || page > count ? null : page === 1 ? first.url : urlOf(page));
  return Array.from({ length: count }, (_, at) => {
    const page = at + 1;
    const doc =
      at === 0
        ? first
        : madeDoc(project, urlFrom(urlOf(page).replace(/(?<!\/|\.html)$/, '/'), {}), first.fields, first);
    if (at > 0) project.add(doc);
    doc.paginator = {
      page,
      per_page: size,
      posts: posts.slice(at * size, page * size),
      total_posts: posts.length,
      total_pages: count,
      previous_page: at || null,
      previous_page_path: pathOf(at),
      next_page: page < count ? page + 1 : null,
      next_page_path: pathOf(page + 1),
      first_page: 1,
      first_page_path: first.url,
      last_page: count,
      last_page_path: pathOf(count),
    };
    return doc;
  });
}

const sizeOf = (value: Value | undefined) => Math.max(0, Math.trunc(Number(value))) || 0;

/** jekyll-paginate pages the deepest index.html on the way to `paginate_path`. */
function addPaging(project: Project): void {
  const { values } = project.config;
  const size = sizeOf(values.paginate);
  if (!size || !project.config.plugin('paginate')) return;
  const pattern = posix.join('/', textOf(values.paginate_path) ?? '/page:num');
  const [first] = project.pages
    .filter(
      ({ fields }) =>
        fields.name === 'index.html' && pattern.startsWith(`/${String(fields.path).slice(0, -'index.html'.length)}`),
    )
    .sort((a, b) => String(b.fields.path).length - String(a.fields.path).length);
  const posts = project.posts.filter(({ fields }) => !fields.hidden);
  if (first) paginate(project, first, posts, size, (page) => pattern.replace(':num', String(page)));
}

/** jekyll-paginate-v2 pages whatever asks for it. */
function addPagingByPage(project: Project): void {
  const shared = project.config.plugin('paginate-v2', 'pagination');
  if (!shared?.enabled) return;
  for (const first of project.pages.filter(({ fields }) => fieldsOf(fields.pagination).enabled)) {
    const settings = { ...shared, ...fieldsOf(first.fields.pagination) };
    const wanted = (key: string) => textsOf(settings[key]).flatMap((text) => text.toLowerCase().split(/\s*[,;]\s*/));
    const holds = (doc: Doc, key: string, terms: string[]) =>
      terms.every((term) => term === 'posts' || textsOf(doc.fields[key]).some((own) => own.toLowerCase() === term));
    const labels = settings.collection ? wanted('collection') : ['posts'];
    const posts = [...project.collections]
      .flatMap(([label, docs]) => ((labels.includes('all') ? label !== 'posts' : labels.includes(label)) ? docs : []))
      .filter(
        (doc) =>
          !doc.fields.hidden && holds(doc, 'categories', wanted('category')) && holds(doc, 'tags', wanted('tag')),
      );
    if (settings.sort_reverse) posts.reverse();
    const pattern = textOf(settings.permalink) ?? '/page:num/';
    const urlOf = (page: number) =>
      posix.join(first.url.replace(/(index)?\.html$/, ''), pattern.replace(':num', String(page)));
    const pages = paginate(
      project,
      first,
      posts.slice(sizeOf(settings.offset)),
      sizeOf(settings.per_page) || 10,
      urlOf,
    );
    const title = textOf(first.fields.title) ?? textOf(project.config.values.title) ?? '';
    for (const [at, { fields }] of pages.slice(1).entries()) {
      const numbered = (textOf(settings.title) ?? ':title - page :num').replace(':num', String(at + 2));
      fields.title = numbered.replace(':max', String(pages.length)).replace(':title', () => title);
      fields.autogen = 'jekyll-paginate-v2';
    }
  }
}

const ARCHIVES = [
  ['tag', 'tags', '/tag/:name/'],
  ['category', 'categories', '/category/:name/'],
  ['year', 'year', '/:year/'],
  ['month', 'month', '/:year/:month/'],
  ['day', 'day', '/:year/:month/:day/'],
] as const;

function addArchives(project: Project): void {
  const settings = project.config.plugin('archives', 'jekyll-archives');
  for (const [type, name, usual] of settings ? ARCHIVES : []) {
    if (!textsOf(settings!.enabled).some((word) => [name, 'all', 'true'].includes(word))) continue;
    const pattern = textOf(fieldsOf(settings!.permalinks)[type]) ?? usual;
    const layout = fieldsOf(settings!.layouts)[type] ?? settings!.layout ?? 'archive';
    const add = (url: string, fields: Fields) => {
      const doc = madeDoc(project, url, { ...fields, layout, type });
      const known = project.docs.get(doc.id);
      if (!known) project.add(doc);
      return ((known ?? doc).links.posts ??= []) as Doc[];
    };
    if (name === 'tags' || name === 'categories') {
      for (const [title, posts] of project.postsBy(name)) {
        add(urlFrom(pattern, { name: slugify(title, textOf(settings!.slug_mode)), type }), { title }).push(...posts);
      }
    } else {
      for (const post of project.posts) {
        add(urlFrom(pattern, { ...dateParts(() => post.time!, project.zone), type }), { date: post.fields.date! }).push(
          post,
        );
      }
    }
  }
}

function addFeeds(project: Project): void {
  const settings = project.config.plugin('feed');
  if (!settings) return;
  const add = (path: string, docs: Doc[], title?: string) => {
    const doc = madeDoc(project, urlFrom(path, {}), { sitemap: false, layout: null });
    const isTaken =
      project.pages.some(({ url }) => url === doc.url) || project.files.some(({ output }) => `/${output}` === doc.url);
    if (isTaken) return;
    const posts = docs
      .filter(({ fields }) => !fields.draft || project.site.snapshot.drafts)
      .sort((a, b) => (b.time ?? 0) - (a.time ?? 0));
    doc.ending = '';
    doc.feed = {
      posts: posts.slice(0, sizeOf(settings.posts_limit) || 10),
      title,
      isExcerptOnly: !!settings.excerpt_only,
    };
    project.add(doc);
  };
  const listed = Array.isArray(settings.collections)
    ? Object.fromEntries(textsOf(settings.collections).map((label) => [label, {}]))
    : fieldsOf(settings.collections);
  const ofPosts = { path: settings.path ?? null, categories: settings.categories ?? null, ...fieldsOf(listed.posts) };
  for (const [label, own] of Object.entries({ ...listed, posts: ofPosts })) {
    const docs = project.collections.get(label)?.toReversed() ?? [];
    const stem = label === 'posts' ? '/feed' : `/feed/${label}`;
    add(textOf(fieldsOf(own).path) ?? `${stem}.xml`, docs, label === 'posts' ? undefined : label);
    for (const category of textsOf(fieldsOf(own).categories)) {
      add(
        `${stem}/${category}.xml`,
        docs.filter(({ fields }) => textsOf(fields.categories).includes(category)),
        category,
      );
    }
  }
  const { tags } = settings;
  const { only, except, path } = isFields(tags) ? tags : ({} as Fields);
  for (const [tag, posts] of tags ? project.postsBy('tags') : []) {
    if ((only && !textsOf(only).includes(tag)) || textsOf(except).includes(tag) || /\W/.test(tag)) continue;
    add(`${textOf(path) ?? '/feed/by_tag/'}${tag}.xml`, posts);
  }
}

export function addGenerated(project: Project): void {
  for (const add of [addPaging, addPagingByPage, addArchives, addFeeds]) add(project);
}
