import { posix } from 'node:path';
import { matcher } from '../../sources/globs.js';
import type { Fields } from '../../text/values.js';
import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import type { Generator } from '../generator.js';
import { markLinksElsewhere } from '../header-links.js';
import { count, type Move, some } from '../move.js';
import { asFields, asText, asTexts, type Project } from '../project.js';
import { readScript, reportUnknown, scriptNames } from '../script/read-script.js';
import {
  exactGlob,
  allowIncludes,
  followLinks,
  ignoredKeys,
  looseness,
  leaveDiagrams,
  menuValue,
  type OldPage,
  pagesIn,
  unlinkedFiles,
} from '../source-folder.js';
import { headingIdsOf } from './heading-ids.js';
import { headerLinks, menuOf } from './menu.js';
import { rewriterOf } from './rewrites.js';

const MATTERS =
  /^(base|markdown\.anchor\.slugify|srcDir|srcExclude|cleanUrls|rewrites|title|(locales\.\w+\.)?themeConfig(\.(nav|sidebar)\b.*|\.logo)?)(\.\d+)?$/;

const HOME = `---
layout: page
---
{% # The "hero" and "features" of a page's front matter. -%}
{% if page.hero.text %}<p class="lead">{{ page.hero.text | strip_html }}</p>{% endif %}
{% if page.hero.tagline %}<p>{{ page.hero.tagline | strip_html }}</p>{% endif %}
<p>{% for action in page.hero.actions %}{% if action.link %}<a class="button" href="{{ action.link | url }}">{{ action.text }}</a> {% endif %}{% endfor %}</p>
{% for feature in page.features -%}
<h2>{% if feature.link %}<a href="{{ feature.link | url }}">{{ feature.title }}</a>{% else %}{{ feature.title }}{% endif %}</h2>
{{ feature.details | markdownify }}
{% endfor -%}
{{ content }}
`;

const isDynamic = (path: string) => /\[\w+\]/.test(path);

/** One pattern for a folder whose pages all move alike, and else one for each page. */
function permalinksOf(pages: readonly OldPage[], rewrite: (path: string) => string, ending: string): ConfigFields {
  const rules: ConfigFields = {};
  const escaped = (path: string) => path.replaceAll('%', '%25').replaceAll(':', '%3A');
  for (const { path } of pages) {
    const to = rewrite(path);
    if (to === path) continue;
    const [from, into] = [path.split('/'), to.split('/')];
    while (from.length > 0 && from.at(-1) === into.at(-1)) [from, into].forEach((names) => names.pop());
    const [a, b] = [from, into].map((names) => names.map((name) => `${name}/`).join('')) as [string, string];
    const isWhole =
      path.startsWith(a) &&
      pages.every((page) => !page.path.startsWith(a) || rewrite(page.path) === b + page.path.slice(a.length));
    if (isWhole) rules[`${exactGlob(a)}**`] = `/${escaped(b)}:path${ending}`;
    else rules[exactGlob(path)] = `/${escaped(to).replace(/\.md$/, ending)}`.replace(/\/index(\.html)?$/, '/');
  }
  return rules;
}

function attributesOf({ leftDelimiter, rightDelimiter }: Fields): true | string[] {
  const marks = [asText(leftDelimiter) ?? '{', asText(rightDelimiter) ?? '}'];
  return marks.join('') === '{}' || marks;
}

/** With no `.vitepress`, a home page shows whose it is: no other generator reads both that layout and these parts. */
function homeIn(project: Project): string | undefined {
  return ['index.md', 'docs/index.md'].filter(project.isFile).find((path) => {
    const { matter, body } = project.page(path);
    return matter.layout === 'home' && Boolean(matter.hero || matter.titleTemplate || /^<script setup/m.test(body));
  });
}

/** With no config to say so, a rule of `_redirects` that leads to a page without `.html` shows that URLs are clean. */
function redirectsToCleanUrls(project: Project, source: string, pages: readonly OldPage[]): boolean {
  const file = project.firstFile(posix.join(source, 'public/_redirects'));
  const targets = new Set(file ? project.text(file).match(/(?<=^\/\S*[ \t]+\/)[^\s#?]+/gm) : []);
  return pages.some(({ path }) => targets.has(path.slice(0, -'.md'.length)));
}

/** Since VitePress 2, a folder of pages may have a config of its own. */
async function folderTheme(project: Project, move: Move, folder: string): Promise<Fields> {
  const file = project.firstFile(...scriptNames(posix.join(folder, 'config')));
  if (!file || !project.text(file).includes('themeConfig')) return {};
  const script = await readScript(project, file);
  reportUnknown(move, file, script, MATTERS);
  return asFields(asFields(script.value).themeConfig);
}

function leaveCode(move: Move, old: Fields, pages: readonly OldPage[]): void {
  const prose = ({ body }: OldPage) => body.replace(/^([ \t]*`{3,})[^]*?^\1|`.*?`/gm, '');
  const withVue = pages.filter((page) => /<script setup|<(?!Badge\b)[A-Z][a-z]\w*[\s/>]/.test(prose(page)));
  if (withVue.length > 0) {
    move.leave(
      `Vue components in ${some(withVue.map(({ path }) => path))}`,
      'Their inner text is kept, and the build names each. Write the rest as Markdown or HTML.',
    );
  }
  const hooks = ['buildEnd', 'transformHead', 'transformHtml', 'transformPageData', 'postRender'].filter(
    (key) => old[key],
  );
  if (hooks.length > 0) {
    move.leave(
      `What ${some(hooks)} made`,
      'The code was not run. For a feed, add "feeds" to the root; "pubmap diff" shows the rest.',
    );
  }
  if (asFields(old.markdown).config) move.leave('The plugins in markdown.config', 'Their syntax shows as text.');
  move.leave(
    'The theme, and the tags in "head"',
    'Pages get the built-in theme. Put your own tags in _pubmap/templates/theme/extra-head.liquid.',
  );
}

export const vitepress: Generator = {
  name: 'vitepress',
  title: 'VitePress',
  // VitePress needs no config.
  detect: (project) =>
    project.firstFile(
      ...['', 'docs/'].flatMap((top) =>
        ['config', 'config/index'].flatMap((stem) => scriptNames(`${top}.vitepress/${stem}`)),
      ),
    ) ??
    ['.vitepress', 'docs/.vitepress'].find(project.isFolder) ??
    (project.firstFile('_config.yml') ? undefined : homeIn(project)),

  async read(project, move, file) {
    const script = file?.includes('.vitepress/') ? await readScript(project, file) : { value: {}, unknown: [] };
    const old = asFields(script.value);
    const top = file?.startsWith('docs/') ? 'docs' : '.';
    const source = posix.join(top, asText(old.srcDir) ?? '.', '.').replace(/\/$/, '');
    const locales = Object.entries(asFields(old.locales)).map(([key, locale]) => [key, asFields(locale)] as const);
    const main = { ...old, ...asFields(asFields(old.locales).root) };
    const theme = {
      ...asFields(old.themeConfig),
      ...asFields(main.themeConfig),
      ...(await folderTheme(project, move, source)),
    };
    const host = URL.parse(asText(asFields(old.sitemap).hostname) ?? '')?.origin ?? '';
    const url = move.siteUrl(host + posix.join('/', asText(old.base) ?? ''));

    const files = project.files(source).filter((path) => !path.startsWith('public/'));
    const dynamic = files.filter((path) => path.endsWith('.md') && isDynamic(path));
    if (dynamic.length > 0) {
      move.leave(`The pages that code makes of ${some(dynamic)}`, 'Put their values in data/, and use "each".');
    }
    move.oldOutput = posix.join(top, asText(old.outDir) ?? '.vitepress/dist');
    const built = posix.relative(`/${source}`, `/${move.oldOutput}`);
    const hidden = [
      ...asTexts(old.srcExclude),
      ...dynamic.map(exactGlob),
      ...(built.startsWith('.') ? [] : [built]),
      ...(files.some((path) => /(^|\/)dist\//.test(path)) ? ['**/dist'] : []),
      ...(source === '.' ? [move.folder] : []),
    ];
    const isHidden = matcher(hidden);
    const pages = pagesIn(
      project,
      source,
      (path) => path.endsWith('.md') && !path.startsWith('public/') && !isHidden(path),
    );
    move.carry(`${count(pages.length, 'page')}, with their URLs and heading ids`);
    if (source === '.' && pages.some(({ path }) => path.startsWith('data/'))) {
      move.leave('The pages in data/, a folder that Pubmap keeps for its data files', 'Move the config one folder up.');
    }

    const title = asText(theme.siteTitle) ?? asText(main.title);
    const defaults: ConfigFields = { '**': { listing: false } };
    for (const { path, matter } of pages.filter((page) => page.matter.layout === 'home')) {
      move.addTemplate('home.liquid', HOME);
      defaults[exactGlob(path)] = {
        layout: 'home',
        title: matter.title ? undefined : (asText(asFields(matter.hero).name) ?? title),
      };
    }
    const nav = menuOf(theme);
    for (const [key, locale] of locales) {
      const items =
        key === 'root'
          ? []
          : menuOf({ ...asFields(locale.themeConfig), ...(await folderTheme(project, move, posix.join(source, key))) });
      if (items.length > 0) nav.push({ title: asText(locale.label), items });
    }
    if (nav.length > 0) move.carry('The sidebars, as one menu, and the top bar’s links');
    const rewrite = rewriterOf(old.rewrites);
    const known = [...files, ...pages.map(({ path }) => rewrite(path)), ...project.files(posix.join(source, 'public'))];
    const links = markLinksElsewhere(move, headerLinks(theme), url, known);
    const logo = asText(asFields(theme.logo).src ?? asFields(theme.logo).light ?? theme.logo);
    move.config.site = {
      title,
      description: asText(main.description),
      lang: asText(main.lang),
      header: unlessEmpty({ logo: logo?.replace(/^(?!\/|\w+:)/, '/'), links: unlessEmpty(links) }),
    };
    const isClean = file?.includes('.vitepress/')
      ? old.cleanUrls && old.cleanUrls !== 'disabled'
      : redirectsToCleanUrls(project, source, pages);
    const urlStyle = isClean ? 'extensionless' : 'file';
    const permalinks = unlessEmpty(permalinksOf(pages, rewrite, urlStyle === 'file' ? '.html' : ''));
    move.roots.push({
      name: 'pages',
      source,
      output: move.output,
      url,
      urlStyle,
      indexNames: ['index'],
      exclude: commented(
        'What VitePress did not publish.',
        unlessEmpty([
          ...hidden,
          ...unlinkedFiles(
            files.filter((path) => !isHidden(path)),
            pages,
          ),
        ]),
      ),
      ignoreKeys: ignoredKeys(pages),
      looseFrontMatter: looseness(project, source, pages),
      permalinks: commented('The old rewrites.', permalinks),
      linkBase: permalinks && new URL(url, 'http://host').pathname,
      defaults: commented('Front matter for the pages that these globs match.', defaults),
      nav: nav.length > 0 ? menuValue(move, nav) : undefined,
    });
    const copied = posix.join(source, 'public');
    if (project.isFolder(copied)) {
      const redirectsFile = project.isFile(`${copied}/_redirects`) || undefined;
      move.roots.push({ source: copied, output: move.output, url, render: false, redirectsFile });
      move.carry(`The files in ${copied}/${redirectsFile ? ', and the plain rules of _redirects' : ''}`);
      move.config.collisions = 'warn';
    }
    if (Object.hasOwn(theme, 'search') || Object.hasOwn(theme, 'algolia')) move.addSearch();
    const math = asFields(old.markdown).math ? true : undefined;
    move.config.markdown = {
      headingIds: headingIdsOf(project, move, asFields(asFields(old.markdown).anchor).slugify, pages),
      callouts: true,
      tabs: true,
      attributes: attributesOf(asFields(asFields(old.markdown).attrs)),
      snippets: true,
      emoji: true,
      vue: true,
      math,
    };
    if (file) reportUnknown(move, file, script, MATTERS);
    leaveCode(move, old, pages);
    allowIncludes(project, move, source, pages);
    followLinks(project, move);
    leaveDiagrams(move, pages);
  },
};
