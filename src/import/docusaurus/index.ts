import { posix } from 'node:path';
import { hasScheme } from '../../site/output-path.js';
import type { Fields, Value } from '../../text/values.js';
import { imported, moduleText, unlessEmpty } from '../config-text.js';
import type { Generator } from '../generator.js';
import { markLinksElsewhere } from '../header-links.js';
import { count, some } from '../move.js';
import { asFields, asList, asText, asTexts, type Project } from '../project.js';
import { readScript, reportUnknown, scriptNames } from '../script/read-script.js';
import { followLinks, leaveDiagrams } from '../source-folder.js';
import { addBlog } from './blog.js';
import { addStandIn, addStandInRoot, markdownLink, type OldSite } from './content.js';
import { addDocs } from './docs.js';
import { localesOf, translateNavbar } from './locales.js';
import { addCodePages, addPages } from './pages.js';

type Plugin = [name: string, options: Fields];

const MATTERS =
  /^(url|baseUrl|trailingSlash|title|staticDirectories|i18n(\.\w+)?|(presets|plugins)(\.\d+){0,2}|themeConfig(\.navbar(\.items.*)?)?)$|^(presets|plugins)\..*\b(docs|blog|path|routeBasePath|sidebarPath|versions|lastVersion|onlyIncludeVersions|includeCurrentVersion|redirects|createRedirects)(\.\d+)?$/;
/** What Docusaurus may publish at the site's top with no source. */
const GENERATED = ['search', 'tags', 'archive', 'authors', 'rss.xml', 'atom.xml', 'sitemap.xml'];
const SHORT_LIST = 10;
const QUIET_PLUGINS = /^(content-(docs|blog|pages)|client-redirects|sitemap|debug|svgr|ideal-image)$/;

/** Those of the preset come first. */
function pluginsOf(old: Fields): Plugin[] {
  const listed = (items: Value | undefined) =>
    (Array.isArray(items) ? items : []).filter(Boolean).map((item): Plugin => {
      const [name, options] = asList(item);
      return [(asText(name) ?? 'a function').replace(/^@docusaurus\/(plugin|preset)-/, ''), asFields(options)];
    });
  const classic = listed(old.presets).filter(
    // A preset of another name that takes the same options is built on the classic one.
    ([name, options]) => /classic|preset-openapi/.test(name) || options.docs || options.blog,
  );
  const bundled = (old.presets || old.plugins ? classic : [['classic', {}] as Plugin]).flatMap(([, options]) =>
    ['docs', 'blog', 'pages'].flatMap((kind): Plugin[] =>
      options[kind] === false ? [] : [[`content-${kind}`, asFields(options[kind])]],
    ),
  );
  return [...bundled, ...listed(old.plugins)];
}

function headerLinks({ links, url }: OldSite, items: Value | undefined): { title: string; link: string }[] {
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
    return title && link && !path?.startsWith('#') ? [{ title, link }] : [];
  });
}

/** The old paths of each page, by the plugin's function and its list of endings. */
function madeRedirects({ pagePaths }: OldSite, options: Fields): { from: string[]; to: string }[] {
  const create: unknown = options.createRedirects;
  return [...pagePaths, '/404.html'].map((to) => ({
    from: [
      ...asTexts(typeof create === 'function' ? create(to) : []),
      ...asTexts(/(\/|\.html)$/.test(to) ? [] : options.fromExtensions).map((ending) => `${to}.${ending}`),
    ],
    to,
  }));
}

function redirectsOf(site: OldSite, plugins: Plugin[]): unknown {
  const { move, url, urlStyle, pagePaths } = site;
  const base = new URL(url, 'http://host').pathname;
  const all = plugins.flatMap(([name, options]) => (name === 'client-redirects' ? [options] : []));
  if (all.some((options) => options.createRedirects ?? options.fromExtensions ?? options.toExtensions)) {
    const advice =
      'Those to today’s pages are listed. "pubmap diff" shows any others, each with its line for the config.';
    move.leave('The rule by which plugin-client-redirects made redirects', advice);
  }
  const full = (path: string) => (hasScheme(path) ? path : posix.join(base, path));
  const slashed = (path: string) => path.replace(/(?<!\.html?|\/)$/, '/');
  const tops = ['', ...site.locales.slice(1).map(({ code }) => `/${code}`)];
  const entries = all
    .flatMap((options) => [...madeRedirects(site, options), ...asList(options.redirects).map(asFields)])
    .flatMap(({ from, to }) => (asText(to) ? asTexts(from).map((path) => [path, asText(to)!] as const) : []))
    .filter(([from]) => !pagePaths.includes(from))
    // Each locale is a build of its own, with all the redirects.
    .flatMap(([from, to]) =>
      tops.map((top) => [posix.join('/', top, from), hasScheme(to) ? to : posix.join('/', top, to)] as const),
    )
    // The plugin writes a folder for each, whatever `trailingSlash` is.
    .map(([from, to]) => [urlStyle === 'extensionless' ? slashed(from) : from, to] as const)
    // A locale has a term's page only if it has translated one of its posts.
    .concat(site.moved.flatMap(([from, to]) => tops.map((top) => [top + from, to] as const)))
    .map(([from, to]) => [full(urlStyle === 'directory' ? slashed(from) : from), full(to)]);
  if (entries.length > 0) move.carry(count(entries.length, 'redirect'));
  const redirects = Object.fromEntries(entries);
  if (entries.length <= SHORT_LIST) return unlessEmpty(redirects);
  return imported(
    'redirects',
    move.addFile('redirects.ts', moduleText('Each old URL, and where it leads.', redirects)),
  );
}

/** The themes for Algolia, Typesense and local search each have a page of results. */
function searchPathOf(old: Fields, configText: string): string | undefined {
  const { algolia, typesense } = asFields(old.themeConfig);
  if (!algolia && !typesense && !configText.includes('@easyops-cn/')) return undefined;
  const { searchPagePath = 'search' } = asFields(algolia ?? typesense);
  return asText(searchPagePath)?.replace(/^\/|\/$/g, '');
}

/** Before version 3, Docusaurus read no directives in headings. */
const isOldMdx = (project: Project) =>
  project.isFile('package.json') && /"@docusaurus\/core": *"\D*2\./.test(project.text('package.json'));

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
    const statics = asTexts(old.staticDirectories ?? 'static').filter(project.isFolder);
    const site: OldSite = {
      project,
      move,
      url,
      urlStyle,
      locales: localesOf(asFields(old.i18n)),
      pages: [],
      links: new Map(),
      pagePaths: [],
      codePages: [],
      topFiles: new Set(statics.flatMap((folder) => project.files(folder).map((path) => path.toLowerCase()))),
      moved: [],
    };
    const plugins = pluginsOf(old);
    for (const [name, options] of plugins) {
      if (name === 'content-docs') await addDocs(site, options);
      if (name === 'content-blog') addBlog(site, options);
      if (name === 'content-pages') addPages(site, options);
    }

    const navbar = asFields(asFields(old.themeConfig).navbar);
    const known = [...site.pagePaths, ...site.codePages.map(({ path }) => path), ...site.topFiles, ...GENERATED];
    const links = markLinksElsewhere(move, headerLinks(site, navbar.items), url, known);
    const title = asText(old.title);
    const list = links.map((entry) => `- ${markdownLink(entry.title, entry.link)}`).join('\n');
    addCodePages(site, { title: title ?? 'Home', text: [...asTexts(old.tagline), list] });
    // Algolia and the like are keys of the theme; local search is a plugin or a theme, often named by a call.
    const configText = file ? project.text(file).replace(/^\s*\/\/.*/gm, '') : '';
    const hasSearch = /\b(algolia|docsearch|typesense)["']?\s*[:,]|search-local|lunr-search|theme-search/.test(
      configText,
    );
    const searchPath = hasSearch ? searchPathOf(old, configText) : undefined;
    if (searchPath && !site.codePages.some(({ path }) => path.replace(/\/$/, '') === searchPath)) {
      const matter = { title: 'Search', noindex: true, search: false };
      addStandIn(site, searchPath, matter, 'Use the search box at the top of the page, or press `/`.');
    }
    // A redirect needs a root that holds its old URL.
    const isTopHeld = move.roots.some((root) => root.url === url) || site.codePages.length > 0;
    if (!isTopHeld && plugins.some(([name]) => name === 'client-redirects')) {
      addStandIn(site, '/404', { title: 'Page not found' }, 'There is no page at this address.');
    }
    addStandInRoot(site);
    for (const source of statics) {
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
      headingIds: asFields(asFields(old.markdown).anchors).maintainCase
        ? 'docusaurus-cased'
        : isOldMdx(project)
          ? 'github'
          : 'docusaurus',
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
    followLinks(project, move);
    leaveDiagrams(move, site.pages);
    if (hasSearch) move.addSearch();
    move.leave(
      'The theme and its footer',
      'Pages get the built-in theme. Link your own styles from templates/theme/extra-head.liquid.',
    );
  },
};
