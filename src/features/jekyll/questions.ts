import { posix } from 'node:path';
import { question, type RenderContext } from '../../render/context.js';
import type { Source } from '../../sources/source.js';
import { type Spelling, spellingOf } from '../../text/spelling.js';
import { strftime } from '../../text/strftime.js';
import { fieldOf, type Fields } from '../../text/values.js';
import { fieldsOf, textOf } from './config.js';
import type { Doc, Shown } from './documents.js';
import { docOfPage, type Project, projects, type StaticFile } from './project.js';

export interface Spelled {
  value: Shown;
  spelling?: Spelling | undefined;
}

function projectNamed({ site }: RenderContext, name: string): Project | undefined {
  const root = site.rootNamed(name);
  return root && projects.get(root);
}

function docNamed({ site }: RenderContext, id: string): Doc | undefined {
  return site.roots.map((root) => projects.get(root)?.docs.get(id)).find(Boolean);
}

function staticFile({ config }: Project, { path, output, collection }: StaticFile): Fields {
  const { base: name, name: basename, ext: extname } = posix.parse(path);
  const own = {
    path: collection ? path : `/${path}`,
    url: `/${output}`,
    name,
    basename,
    extname,
    collection: collection ?? null,
  };
  return { ...config.defaultsFor(path, collection), ...own };
}

/** What of GitHub Pages' `site.github` follows from `repository`, without asking GitHub. */
function github({ config: { values }, root }: Project): Fields {
  const [owner, name] = textOf(values.repository)?.split('/').slice(-2) ?? [];
  const home = `https://github.com/${owner}/${name}`;
  const ofRepository = owner &&
    name && {
      owner_name: owner,
      owner_url: `https://github.com/${owner}`,
      repository_name: name,
      repository_nwo: `${owner}/${name}`,
      repository_url: home,
      project_title: name,
      issues_url: `${home}/issues`,
      releases_url: `${home}/releases`,
      is_project_page: !name.endsWith('.github.io'),
      is_user_page: name.endsWith('.github.io'),
    };
  return { url: root.url.slice(0, -1), ...ofRepository, ...fieldsOf(values.github) };
}

/** The root's URL is the one truth about where the site is. _config.yml says only where `baseurl` starts in it. */
function siteUrl({ root, config: { values } }: Project): string {
  const [url = '', base = ''] = [values.url, values.baseurl].map((part) => textOf(part)?.replace(/\/$/, ''));
  return `${url}${base}/` === root.url ? url : root.host.slice(0, -1);
}

const baseUrl = (project: Project) => project.root.url.slice(siteUrl(project).length, -1);
const finalSlash = (written: Fields[string] | undefined) => (textOf(written)?.endsWith('/') ? '/' : '');

const SITE_FIELDS: Record<string, (project: Project) => Shown> = {
  posts: ({ posts }) => posts,
  pages: ({ pages }) => pages,
  html_pages: ({ pages }) => pages.filter(({ ending, url }) => ending === '.html' || url.endsWith('/')),
  documents: ({ collections }) => [...collections.values()].flat(),
  categories: (project) => [...project.postsBy('categories')],
  tags: (project) => [...project.postsBy('tags')],
  static_files: (project) => project.files.map((file) => staticFile(project, file)),
  collections: (project) =>
    [...project.collections].map(([label, docs]) => ({
      output: false,
      ...project.config.collections.get(label),
      label,
      docs,
      files: project.files.filter(({ collection }) => collection === label).map((file) => staticFile(project, file)),
      relative_directory: `_${label}`,
    })),
  url: siteUrl,
  baseurl: baseUrl,
  // For a template that counts on the config's final slash.
  'url/': (project) => siteUrl(project) + finalSlash(project.config.values.url),
  'baseurl/': (project) => baseUrl(project) + finalSlash(project.config.values.baseurl),
  timezone: ({ zone }) => zone,
  plugins: ({ config }) => [...config.plugins],
  github: (project) => (project.config.plugin('github-metadata') ? github(project) : project.config.values.github),
};

const DEFAULTS: Fields = {
  excerpt_separator: '\n\n',
  paginate_path: '/page:num',
  permalink: 'date',
  markdown: 'kramdown',
  encoding: 'utf-8',
};

const under = (project: Project | undefined, folders: string[] = []) =>
  folders.flatMap((folder) =>
    [...(project?.sources.values() ?? [])].flatMap((source): [string, Source][] =>
      source.path.startsWith(folder) ? [[source.path.slice(folder.length), source]] : [],
    ),
  );

const linkTables = new WeakMap<Project, Map<string, string>>();

/** The URL of each source path, and of each post by its name. */
function linksOf(project: Project): Map<string, string> {
  let table = linkTables.get(project);
  if (table) return table;
  linkTables.set(project, (table = new Map()));
  for (const { path, output } of project.files) table.set(path, encodeURI(`/${output}`));
  for (const { source, url, fields, collection, continues } of project.docs.values()) {
    if (!source || continues) continue;
    table.set(source.path.slice(project.config.source.length), url).set(String(fields.path), url);
    if (collection !== 'posts') continue;
    const name = String(fields.path).replace(/\.\w+$/, '');
    // A post is also found by the date in its front matter.
    const dated = `post:${String(fields.date).slice(0, 10)}-${posix.basename(name).replace(/^(\d+-){3}/, '')}`;
    if (!table.has(dated)) table.set(dated, url);
    for (const key of [posix.basename(name), name.replace('_posts/', '')]) table.set(`post:${key}`, url);
  }
  return table;
}

const sourceChange = (source: Source | undefined) => source && [source.id, source.sha256];

export const JEKYLL_QUESTIONS = {
  site: question({
    name: 'jekyll-site',
    answer(context, key, rootName): Spelled {
      const project = projectNamed(context, rootName);
      if (!project) return { value: undefined };
      if (Object.hasOwn(SITE_FIELDS, key)) return { value: SITE_FIELDS[key]!(project) };
      const value = project.collections.get(key) ?? fieldOf(project.config.values, key) ?? fieldOf(DEFAULTS, key);
      const isOverridden = Object.hasOwn(context.site.settings.site, key);
      return { value, spelling: isOverridden ? undefined : spellingOf(project.spelling, key) };
    },
    change: (key) => `site.${key} changed`,
  }),
  field: question({
    name: 'jekyll-field',
    answer(context, id, key): Spelled {
      const doc = docNamed(context, id);
      if (doc && Object.hasOwn(doc.links, key)) return { value: doc.links[key] };
      const value = fieldOf(doc?.fields, key);
      const isAsRead = value === fieldOf(doc?.source?.facts.matter, key);
      return { value, spelling: isAsRead ? spellingOf(doc?.spelling, key) : undefined };
    },
    change: (id, key) => `"${key}" of ${id} changed`,
  }),
  /** The names of a document's fields, and what plugins gave it. */
  outline: question({
    name: 'jekyll-outline',
    answer(context, id) {
      const { fields = {}, paginator, feed, collection, ending } = docNamed(context, id) ?? {};
      return { keys: Object.keys(fields), paginator, feed, collection, ending };
    },
    change: (id) => `the keys or the paging of ${id} changed`,
  }),
  /** The document behind a page. */
  doc: question({
    name: 'jekyll-doc',
    answer: ({ site }, id) => docOfPage.get(site.page(id) ?? {}),
    change: (id) => `the source of ${id} changed`,
  }),
  body: question({
    name: 'jekyll-body',
    volatile: true,
    answer: (context, id) => docNamed(context, id)?.source,
    significantPart: sourceChange,
    change: (id) => `the content of ${id} changed`,
  }),
  /** A layout by its name, or an include or a data file by its path. `where` is a kind, a slash and a root's name. */
  file: question({
    name: 'jekyll-file',
    volatile: true,
    answer(context, name, where) {
      const [kind, rootName] = where.split('/') as ['layouts' | 'includes' | 'data', string];
      const project = projectNamed(context, rootName);
      const folders = project?.config.foldersOf(kind);
      if (kind === 'layouts') {
        return under(project, folders).find(([path]) => path.replace(/\.[^./]+$/, '') === name)?.[1];
      }
      return folders
        ?.map((folder) => project!.sources.get(posix.join(folder, posix.join('/', name)).normalize()))
        .find(Boolean);
    },
    significantPart: sourceChange,
    change: (name) => `"${name}" changed`,
  }),
  dataFiles: question({
    name: 'jekyll-data',
    answer(context, rootName) {
      const project = projectNamed(context, rootName);
      const paths = under(project, project?.config.foldersOf('data')).map(([path]) => path);
      return [...new Set(paths)].filter((path) => /\.(ya?ml|json|[ct]sv)$/i.test(path));
    },
    change: () => 'the files in _data changed',
  }),
  link: question({
    name: 'jekyll-link',
    answer(context, path, rootName) {
      const project = projectNamed(context, rootName);
      return project && linksOf(project).get(path.normalize());
    },
    change: (path) => `the target of "${path}" changed`,
  }),
  /** The time in a format, so that a page that prints the year is built again only in the next. */
  now: question({
    name: 'jekyll-now',
    volatile: true,
    answer: ({ snapshot }, format, zone) => strftime(snapshot.now, format, zone),
    change: () => 'it prints the time',
  }),
};
