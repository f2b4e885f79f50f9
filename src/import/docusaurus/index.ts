import { posix } from 'node:path';
import { hasScheme } from '../../site/output-path.js';
import type { Fields, Value } from '../../text/values.js';
import { imported, moduleText, unlessEmpty } from '../config-text.js';
import type { Generator } from '../generator.js';
import { count, some } from '../move.js';
import { asFields, asList, asText, asTexts } from '../project.js';
import { readScript, reportUnknown, scriptNames } from '../script/read-script.js';
import { leaveDiagrams } from '../source-folder.js';
import { addBlog } from './blog.js';
import {
  addStandIn,
  addStandInRoot,
  contentRoot,
  folderOption,
  markdownLink,
  type OldSite,
  routeOf,
} from './content.js';
import { addDocs } from './docs.js';
import { localesOf, pluginFolder, translateNavbar } from './locales.js';

type Plugin = [name: string, options: Fields];

const MATTERS =
  /^(url|baseUrl|trailingSlash|title|staticDirectories|i18n(\.\w+)?|(presets|plugins)(\.\d+){0,2}|themeConfig(\.navbar(\.items.*)?)?)$|^(presets|plugins)\..*\b(docs|blog|path|routeBasePath|sidebarPath|versions|lastVersion|onlyIncludeVersions|includeCurrentVersion|redirects|createRedirects)(\.\d+)?$/;
const SHORT_LIST = 10;
const QUIET_PLUGINS = /^(content-(docs|blog|pages)|client-redirects|sitemap|debug|svgr|ideal-image)$/;

/** Those of the preset come first. */
function pluginsOf(old: Fields): Plugin[] {
  const listed = (items: Value | undefined) =>
    (Array.isArray(items) ? items : []).filter(Boolean).map((item): Plugin => {
      const [name, options] = asList(item);
      return [(asText(name) ?? 'a function').replace(/^@docusaurus\/(plugin|preset)-/, ''), asFields(options)];
    });
  const classic = listed(old.presets).filter(([name]) => /classic|preset-openapi/.test(name));
  const bundled = (old.presets || old.plugins ? classic : [['classic', {}] as Plugin]).flatMap(([, options]) =>
    ['docs', 'blog', 'pages'].flatMap((kind): Plugin[] =>
      options[kind] === false ? [] : [[`content-${kind}`, asFields(options[kind])]],
    ),
  );
  return [...bundled, ...listed(old.plugins)];
}

function addPages(site: OldSite, options: Fields): void {
  const source = folderOption(options, 'src/pages');
  const route = routeOf(asText(options.routeBasePath));
  const { pages, files, keys, defaults } = contentRoot(
    site,
    asText(options.id) ?? 'pages',
    source,
    route,
    options,
    pluginFolder('pages', options),
  );
  const code = files.filter((path) => /(?<!\.test|\.d)\.[jt]sx?$/.test(path));
  for (const path of code) site.codePages.add(route + path.replace(/(\/index)?\.\w+$/, ''));
  if (code.length > 0) {
    site.move.leave(
      `Pages that are React code: ${some(
        code.map((path) => `${source}/${path}`),
        12,
      )}`,
      `Write each as Markdown in ${source}/.`,
    );
  }
  if (pages.length === 0) return;
  const permalinks = { '**': ['/:{slug,}', '/:path'] };
  site.move.roots.push({ ...keys, permalinks, defaults: { '**': { listing: false }, ...defaults }, nav: [] });
  site.move.carry(`${count(pages.length, 'page')} in ${source}/`);
}

function headerLinks({ links, url, codePages }: OldSite, items: Value | undefined): { title: string; link: string }[] {
  const base = new URL(url, 'http://host').pathname;
  return asList(items).flatMap((value) => {
    const item = asFields(value);
    const plugin = asText(item.docsPluginId) ?? 'default';
    const path = asText(item.to ?? item.href)?.replace(/^pathname:\/\//, '');
    const own = path === undefined || hasScheme(path) || path.startsWith(base) ? path : posix.join(base, path);
    const link =
      own ??
      links.get(item.docId ? `${plugin} doc ${asText(item.docId)}` : `${plugin} sidebar ${asText(item.sidebarId)}`);
    const title = asText(item.label ?? item['aria-label']);
    const isLeftOut = path?.startsWith('#') || codePages.has(own?.slice(base.length).replace(/\/$/, '') ?? '');
    return title && link && !isLeftOut ? [{ title, link }] : [];
  });
}

/** The old paths of each doc, by the plugin's function and its list of endings. */
function madeRedirects({ docPaths }: OldSite, options: Fields): { from: string[]; to: string }[] {
  const create: unknown = options.createRedirects;
  return docPaths.map((to) => ({
    from: [
      ...asTexts(typeof create === 'function' ? create(to) : []),
      ...asTexts(to.endsWith('/') ? [] : options.fromExtensions).map((ending) => `${to}.${ending}`),
    ],
    to,
  }));
}

function redirectsOf(site: OldSite, plugins: Plugin[]): unknown {
  const { move, url, urlStyle, docPaths } = site;
  const base = new URL(url, 'http://host').pathname;
  const all = plugins.flatMap(([name, options]) => (name === 'client-redirects' ? [options] : []));
  if (all.some((options) => options.createRedirects ?? options.fromExtensions ?? options.toExtensions)) {
    const advice = 'Those to docs are listed. "pubmap diff" shows any others, each with its line for the config.';
    move.leave('The rule by which plugin-client-redirects made redirects', advice);
  }
  const full = (path: string) => (hasScheme(path) ? path : posix.join(base, path));
  const entries = all
    .flatMap((options) => [...madeRedirects(site, options), ...asList(options.redirects).map(asFields)])
    .flatMap(({ from, to }) => (asText(to) ? asTexts(from).map((path) => [path, asText(to)!] as const) : []))
    .filter(([from]) => !docPaths.includes(from))
    .map(([from, to]) => [full(urlStyle === 'directory' ? from.replace(/(?<!\.html?|\/)$/, '/') : from), full(to)]);
  if (entries.length > 0) move.carry(count(entries.length, 'redirect'));
  const redirects = Object.fromEntries(entries);
  if (entries.length <= SHORT_LIST) return unlessEmpty(redirects);
  return imported(
    'redirects',
    move.addFile('redirects.ts', moduleText('Each old URL, and where it leads.', redirects)),
  );
}

export const docusaurus: Generator = {
  name: 'docusaurus',
  title: 'Docusaurus',
  detect: (project) => project.firstFile(...scriptNames('docusaurus.config')),

  async read(project, move, file) {
    const script = file ? await readScript(project, file) : { value: {}, unknown: [] };
    const old = asFields(script.value);
    const host = URL.parse(asText(old.url) ?? '')?.origin ?? '';
    const url = move.siteUrl(host + posix.join('/', asText(old.baseUrl) ?? ''));
    const urlStyle = old.trailingSlash === undefined ? 'slashless' : old.trailingSlash ? 'directory' : 'extensionless';
    const site: OldSite = {
      project,
      move,
      url,
      urlStyle,
      locales: localesOf(asFields(old.i18n)),
      pages: [],
      links: new Map(),
      docPaths: [],
      codePages: new Set(['search']),
    };
    const plugins = pluginsOf(old);
    for (const [name, options] of plugins) {
      if (name === 'content-docs') await addDocs(site, options);
      if (name === 'content-blog') addBlog(site, options);
      if (name === 'content-pages') addPages(site, options);
    }

    const navbar = asFields(asFields(old.themeConfig).navbar);
    const links = headerLinks(site, navbar.items);
    const title = asText(old.title);
    const home = project.firstFile(
      ...['', '/index'].flatMap((folder) =>
        ['js', 'jsx', 'ts', 'tsx'].map((type) => `src/pages/index${folder}.${type}`),
      ),
    );
    if (home) {
      const list = links.map((entry) => `- ${markdownLink(entry.title, entry.link)}`).join('\n');
      addStandIn(site, '/', { title: title ?? 'Home' }, [...asTexts(old.tagline), list].join('\n\n'));
      move.leave(
        `The text of the home page, ${home}`,
        `It has a stand-in with the title and links. Write it in ${move.folder}/stand-ins/index.md.`,
      );
    }
    // A redirect needs a root that holds its old URL.
    if (
      !home &&
      !move.roots.some((root) => root.url === url) &&
      plugins.some(([name]) => name === 'client-redirects')
    ) {
      addStandIn(site, '/404', { title: 'Page not found' }, 'There is no page at this address.');
    }
    addStandInRoot(site);
    for (const source of asTexts(old.staticDirectories ?? 'static').filter(project.isFolder)) {
      const redirectsFile = project.isFile(`${source}/_redirects`) || undefined;
      const name = move.roots.some((root) => root.name === posix.basename(source))
        ? `static-${move.roots.length}`
        : posix.basename(source);
      move.roots.push({ name, source, output: move.output, url, render: false, redirectsFile });
      move.carry(`The files in ${source}/${redirectsFile ? ', and the plain rules of _redirects' : ''}`);
    }

    const logo = asText(asFields(navbar.logo).src);
    const i18n = asFields(old.i18n);
    move.config.site = {
      title,
      description: asText(old.tagline),
      lang: asText(i18n.defaultLocale),
      schemeSwitch: asFields(asFields(old.themeConfig).colorMode).disableSwitch !== true || undefined,
      header: { logo: logo && (hasScheme(logo) ? logo : posix.join('/', logo)), links },
    };
    const math = file && project.text(file).includes('remark-math') ? true : undefined;
    move.config.markdown = {
      headingIds: 'docusaurus',
      mdx: true,
      callouts: true,
      tabs: true,
      attributes: true,
      emoji: true,
      math,
    };
    move.config.redirects = redirectsOf(site, plugins);
    move.config.collisions = 'warn';
    move.oldOutput = 'build';

    if (file) reportUnknown(move, file, script, MATTERS);
    const others = plugins.flatMap(([name]) => (QUIET_PLUGINS.test(name) ? [] : name));
    if (others.length > 0) {
      move.leave(`Plugins: ${some(others, 12)}`, 'Their code is not run. "pubmap diff" shows any page that it made.');
    }
    translateNavbar(site, links);
    if (site.locales.length > 0) {
      move.carry(
        `The locales ${some(
          site.locales.map(({ code }) => code),
          12,
        )}. The URL of a page with no translation redirects to the original`,
      );
    }
    const importing = site.pages.filter(({ body }) =>
      /^import .* from ["'](?!@theme\/Tab|.*\.mdx?["'])/m.test(body.replace(/^```(?!mdx-)[^]*?^```/gm, '')),
    );
    if (importing.length > 0) {
      move.leave(
        `React components in ${count(importing.length, 'page')}`,
        'Their inner text is kept, and the build names each. Write the rest as Markdown or HTML.',
      );
    }
    leaveDiagrams(move, site.pages);
    // Algolia and the like are keys of the theme; local search is a plugin or a theme, often named by a call.
    if (file && /\b(algolia|docsearch|typesense)\s*:|search-local|lunr-search/.test(project.text(file))) {
      move.addSearch();
    }
    move.leave(
      'The theme, its footer, and the search page',
      'Pages get the built-in theme. Link your own styles from templates/theme/extra-head.liquid.',
    );
  },
};
