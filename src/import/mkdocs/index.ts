import { posix } from 'node:path';
import { fail } from '../../diagnostics/diagnostic.js';
import { textOfHtml } from '../../markup/html-scan.js';
import { hasScheme } from '../../site/output-path.js';
import { matcher } from '../../sources/globs.js';
import type { Fields, Value } from '../../text/values.js';
import { commented, unlessEmpty } from '../config-text.js';
import type { Generator } from '../generator.js';
import { count, type Move, some } from '../move.js';
import { asFields, asList, asText, asTexts, type Project } from '../project.js';
import {
  exactGlob,
  allowIncludes,
  followLinks,
  ignoredKeys,
  looseness,
  leaveDiagrams,
  linkTo,
  type MenuItem,
  menuValue,
  type OldPage,
  pagesIn,
  titleOf,
} from '../source-folder.js';
import { addBlog, type BlogKeys, postFolder } from './blog.js';
import { isOff, isOn, optionsOf, readConfig } from './config.js';
import { leaveCode, markdownOf } from './extensions.js';
import { languagesOf } from './languages.js';
import { addTagLists } from './tags.js';

const PAGE = /\.(md|markdown|mdown|mkdn?)$/;

/** The lines of a .gitignore as globs. */
const ignoreGlobs = (lines: Value | undefined): string[] =>
  (asText(lines) ?? '')
    .split('\n')
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean)
    .map((line) => line.replace(/^(!?)(?=[^/]+\/?$)/, '$1**/').replace(/^(!?)\//, '$1'));

/** A title in the menu may hold HTML. */
const plainTitle = (title: string) => (title.includes('</') ? textOfHtml(title) : title).trim() || undefined;

function menuOf(nav: Value | undefined, titles: Map<string, string>, isFolder: (path: string) => boolean): MenuItem[] {
  // Several plugins let a folder stand for its pages.
  const entry = (title: string | undefined, path: string): MenuItem =>
    isFolder(path) ? { title, items: [posix.join(linkTo(path), '/')] } : { title, link: link(path) };
  const link = (written: string) =>
    hasScheme(written) ? written : linkTo(written.replace(/#.*/, '')) + written.replace(/^[^#]*/, '');
  return asList(nav).flatMap((item): MenuItem[] => {
    if (typeof item === 'string') return /^\s*(\.\.\.(?!\/)|$)/.test(item) ? [] : [link(item)];
    return Object.entries(asFields(item)).flatMap(([written, target]): MenuItem | MenuItem[] => {
      const title = plainTitle(written);
      if (typeof target === 'string') {
        if (title) titles.set(posix.normalize(target), title);
        return target.trim() ? entry(title, target) : [];
      }
      const items = menuOf(target, titles, isFolder);
      if (items.length === 0) return [];
      // A section that opens with an untitled index is that page.
      const [first] = items;
      const isIndex = typeof first === 'string' && /(^|\/)(index|README)\.md$/.test(first);
      if (!isIndex && !title) return items;
      return isIndex ? { title, link: first, items: unlessEmpty(items.slice(1)) } : { title, items };
    });
  });
}

/** The templates of a theme whose `custom_dir` is inside the docs. */
function templatesAmongPages(project: Project, old: Fields, source: string): string[] {
  const theme = posix.relative(`/${source}`, `/${asText(asFields(old.theme).custom_dir) ?? ''}`);
  if (!theme || theme.startsWith('..')) return [];
  return project.files(`${source}/${theme}`).flatMap((path) => (path.endsWith('.html') ? `${theme}/${path}` : []));
}

function excludedIn(project: Project, old: Fields, source: string): string[] {
  const files = project.files(source);
  return [
    ...(project.isFolder(`${source}/templates`) ? ['templates'] : []),
    ...templatesAmongPages(project, old, source).map(exactGlob),
    ...files
      .filter((path) => posix.basename(path) === 'README.md' && files.includes(path.replace(/README\.md$/, 'index.md')))
      .map(exactGlob),
    ...ignoreGlobs(old.exclude_docs),
    ...ignoreGlobs(old.draft_docs),
    ...optionsOf(old.plugins).flatMap(([name, { glob }]) =>
      // That plugin's * crosses folders.
      name === 'exclude' ? asTexts(glob).map((pattern) => pattern.replace(/^\*+(?!\/)/, '**/*')) : [],
    ),
  ];
}

/** What the `meta` plugin hands down from each folder's .meta.yml. Only a post can be a draft. */
function addMeta(project: Project, source: string, name: string, keys: BlogKeys, postFolders: string[]): void {
  const files = project.files(source).filter((path) => posix.basename(path) === name);
  for (const file of files.sort((a, b) => a.length - b.length)) {
    const folder = file.slice(0, -name.length);
    const { draft, date, categories, tags, authors, description } = asFields(project.data(`${source}/${file}`));
    const add = (below: string, fields: object) => {
      const glob = `${exactGlob(below)}**`;
      if (unlessEmpty(fields)) keys.defaults[glob] = { ...keys.defaults[glob], ...fields };
    };
    add(folder, { date, categories, tags, authors, description });
    for (const posts of draft === undefined ? [] : postFolders) {
      if (folder.startsWith(posts) || posts.startsWith(folder)) {
        add(folder.length > posts.length ? folder : posts, { draft: isOn(draft) });
      }
    }
  }
}

function redirectsOf(move: Move, plugins: [string, Fields][], ending: string, base: string): Fields {
  const maps = plugins.flatMap(([name, options]) =>
    name === 'redirects' ? Object.entries(asFields(options.redirect_maps)) : [],
  );
  if (maps.length > 0) move.carry(count(maps.length, 'redirect'));
  const urlOf = (path: string) => {
    const stem = linkTo(path.replace(/^\//, '')).replace(PAGE, '');
    return base + (/(^|\/)(index|README)$/.test(stem) ? stem.replace(/(index|README)$/, '') : stem + ending);
  };
  return Object.fromEntries(maps.map(([from, to]) => [urlOf(from), hasScheme(String(to)) ? to : `@/${String(to)}`]));
}

function feedsOf(move: Move, plugins: [string, Fields][], postFolders: string[]): object[] {
  return plugins.flatMap(([name, options]) => {
    if (name !== 'rss') return [];
    move.leave(
      'The rss plugin’s JSON feeds, and its dates from git',
      'The RSS feeds hold the pages that have a "date".',
    );
    const names = asFields(options.feeds_filenames);
    const folder = /^\^?\/?([\w/-]+\/)\.[*+]\$?$/.exec(asText(options.match_path) ?? '')?.[1];
    const pages = unlessEmpty((folder ? [folder] : postFolders).map((below) => `${below}**`));
    return ['created', 'updated'].map((order) => ({
      path: asText(names[`rss_${order}`]) ?? `feed_rss_${order}.xml`,
      format: 'rss',
      limit: Math.max(0, Number(options.length) || 20),
      pages,
    }));
  });
}

/** Titles from the menu, for the pages that have none. */
function addTitles(keys: BlogKeys, pages: readonly OldPage[], titles: Map<string, string>): void {
  for (const page of pages) {
    const [glob, title] = [exactGlob(page.path), titles.get(page.path)];
    if (title && !titleOf(page)) keys.defaults[glob] = { ...keys.defaults[glob], title };
  }
}

/** MkDocs publishes all in a theme's `custom_dir` that is no template. */
function addThemeFiles(project: Project, move: Move, theme: Fields, docs: string, url: string): void {
  const source = posix.join(asText(theme.custom_dir) ?? '.', '.').replace(/\/$/, '');
  const isNested = source === '.' || `${source}/`.startsWith(`${docs}/`) || docs.startsWith(`${source}/`);
  const exclude = ['**/*.{html,py,pyc,md,xml,yml}', 'locales'];
  const isExcluded = matcher(exclude);
  if (isNested || project.files(source).every((path) => isExcluded(path) || /(^|\/)\./.test(path))) return;
  move.roots.push({ name: 'theme-files', source, output: move.output, url, render: false, exclude });
  move.carry(`The files in ${source}/, but for its templates`);
}

/** Read the Docs and mike publish each version in a folder, which pages link to by its full URL. */
function otherVersions(pages: readonly OldPage[], url: string): string[] | undefined {
  const folders = pages.flatMap(({ body }) =>
    body
      .split(url)
      .slice(1)
      .flatMap((rest) => /^([a-z]{2}\/)?(latest|stable|dev|v?\d[\d.]*)\//.exec(rest)?.[0] ?? []),
  );
  const others = [...new Set(folders)].filter((folder) => !pages.some(({ path }) => path.startsWith(folder)));
  return unlessEmpty(others.sort().map((folder) => url + folder));
}

export const mkdocs: Generator = {
  name: 'mkdocs',
  title: 'MkDocs',
  detect: (project) => project.firstFile('mkdocs.yml', 'mkdocs.yaml', 'properdocs.yml', 'properdocs.yaml'),

  read(project, move, file) {
    const old = file ? readConfig(project, file) : {};
    const source = posix.join(asText(old.docs_dir) ?? 'docs', '.').replace(/\/$/, '');
    if (!project.isFolder(source)) {
      fail('missing-source', `there is no folder "${source}"`, {
        file,
        hint: 'Correct "docs_dir", or make the pages first.',
      });
    }
    const url = move.siteUrl(asText(old.site_url));
    const ending = isOff(old.use_directory_urls) ? '.html' : '/';
    const plugins = optionsOf(old.plugins);
    const exclude = excludedIn(project, old, source);
    const isExcluded = matcher(exclude);
    const pages = pagesIn(project, source, (path) => PAGE.test(path) && !isExcluded(path));
    move.carry(`${count(pages.length, 'page')} in ${source}/, with their URLs and heading ids`);

    const titles = new Map<string, string>();
    const listsFolders = plugins.some(([name]) => /nav$|^awesome-pages$/.test(name));
    const isFolder = (path: string) =>
      listsFolders && pages.some((page) => page.path.startsWith(posix.join(path, '/')));
    const nav = unlessEmpty(menuOf(old.nav, titles, isFolder));
    if (nav) move.carry('The menu');
    const keys: BlogKeys = {
      permalinks: {},
      defaults: { '**': { listing: false } },
      taxonomies: [],
      sections: [],
      lists: {},
    };
    const blogs = plugins.flatMap(([name, options]) => (name === 'blog' ? [options] : []));
    const postFolders = blogs.map(postFolder);
    const meta = plugins.find(([name]) => name === 'meta')?.[1];
    if (meta) addMeta(project, source, asText(meta.meta_file) ?? '.meta.yml', keys, postFolders);
    for (const blog of blogs) addBlog(move, keys, blog, pages, ending);
    if (ending === '/' && pages.some(({ path }) => path === '404.md')) keys.defaults['404.md'] = { permalink: '/404/' };
    addTagLists(move, keys, plugins, pages);
    addTitles(keys, pages, titles);
    // A post's slug and draft are read. On any other page they mean nothing.
    const isPost = ({ path }: OldPage) => postFolders.some((folder) => path.startsWith(folder));
    const others = pages.filter((page) => !isPost(page));
    const honoured = ['slug', 'draft'].filter((key) => others.every(({ matter }) => matter[key] === undefined));
    for (const { path, matter } of honoured.includes('draft') ? [] : pages.filter(isPost)) {
      if (matter.draft !== undefined) keys.defaults[exactGlob(path)] = { draft: isOn(matter.draft) };
    }

    const theme = asFields(old.theme);
    const logo = asText(theme.logo);
    const repository = asText(old.repo_url);
    move.config.site = {
      title: asText(old.site_name),
      description: asText(old.site_description),
      author: asText(old.site_author),
      lang: asText(theme.language ?? theme.locale)?.replace('_', '-'),
      footer: asText(old.copyright)
        ?.replace(/<[^>]*>/g, '')
        .replaceAll('&copy;', '©')
        .trim(),
      header: unlessEmpty({
        logo:
          logo && project.firstFile(...[source, ...asTexts(theme.custom_dir)].map((folder) => `${folder}/${logo}`))
            ? posix.join('/', linkTo(logo))
            : undefined,
        links: repository && [{ title: asText(old.repo_name) ?? 'Source', link: repository }],
      }),
    };
    move.roots.push({
      source,
      output: move.output,
      url,
      urlStyle: ending === '/' ? undefined : 'file',
      indexNames: ['index', 'readme'],
      pageExtensions: unlessEmpty([...new Set(pages.flatMap(({ path }) => /\.(mdown|mkdn?)$/.exec(path)?.[1] ?? []))]),
      exclude: commented('What MkDocs did not publish.', unlessEmpty(exclude)),
      ignoreKeys: ignoredKeys(pages, honoured),
      looseFrontMatter: looseness(project, source, pages),
      permalinks: unlessEmpty(keys.permalinks),
      sections: unlessEmpty(keys.sections),
      lists: unlessEmpty(keys.lists),
      taxonomies: unlessEmpty(keys.taxonomies),
      paging: keys.paging,
      feeds: unlessEmpty(feedsOf(move, plugins, postFolders)),
      defaults: commented('Front matter for the pages that these globs match.', keys.defaults),
      nav: nav && menuValue(move, nav),
      languages: languagesOf(move, plugins),
    });
    addThemeFiles(project, move, theme, source, url);
    move.config.external = commented('Other versions of these docs.', otherVersions(pages, url));
    move.config.markdown = commented('The syntax of the old markdown_extensions.', markdownOf(old));
    const base = new URL(url, 'http://host').pathname;
    const redirects = redirectsOf(move, plugins, ending, base);
    // This theme has a page of search results.
    const hasTop = pages.some(({ path }) => /^(index|README)\.md$/.test(path));
    if (
      (theme.name ?? old.theme) === 'readthedocs' &&
      hasTop &&
      !pages.some(({ path }) => path === 'search.md' && ending !== '/')
    ) {
      redirects[`${base}search.html`] = '@/';
    }
    // MkDocs copied these as it would any file, tags and all. They are gone on purpose.
    const copied = templatesAmongPages(project, old, source).map((path) => [base + linkTo(path), null]);
    move.config.redirects = unlessEmpty({ ...redirects, ...Object.fromEntries(copied) });
    move.config.collisions = unlessEmpty(redirects) || blogs.length > 0 || move.roots.length > 1 ? 'warn' : undefined;
    move.oldOutput = asText(old.site_dir) ?? 'site';
    // MkDocs has search unless the config lists plugins without it.
    if (optionsOf(old.plugins ?? ['search']).some(([name]) => /(^|\/)search$/.test(name))) move.addSearch();
    leaveCode(move, old, pages);
    allowIncludes(project, move, source, pages);
    followLinks(project, move);
    leaveDiagrams(move, pages);
    const looks = [...asTexts(theme.custom_dir), ...asTexts(old.extra_css), ...asTexts(old.extra_javascript)];
    move.leave(
      `The theme${looks.length > 0 ? `, with ${some(looks, 3)}` : ''}`,
      'Pages get the built-in theme. Link your own styles and scripts from templates/theme/extra-head.liquid.',
    );
  },
};
