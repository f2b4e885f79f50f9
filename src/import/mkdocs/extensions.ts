import type { Fields } from '../../text/values.js';
import type { ConfigFields } from '../config-text.js';
import { type Move, some } from '../move.js';
import { asText, asTexts } from '../project.js';
import type { OldPage } from '../source-folder.js';
import { optionsOf } from './config.js';

/** For each key of `markdown`, the extensions that it stands for. */
const SYNTAX: Record<string, RegExp> = {
  callouts:
    /^(admonition|pymdownx\.(details|blocks\.(admonition|details|html|caption))|(markdown_)?callouts|github-callouts)$/,
  tabs: /^pymdownx\.(tabbed|blocks\.tab)$/,
  math: /^(pymdownx\.arithmatex|mdx_math)$/,
  attributes: /^(attr_list|md_in_html|(pymdownx\.)?extra|pymdownx\.(superfences|highlight)|codehilite)$/,
  definitions: /^(def_list|abbr|pymdownx\.blocks\.definition|(pymdownx\.)?extra)$/,
  snippets: /^(pymdownx\.snippets|mdx_include|markdown_include\.include|include-markdown|macros)$/,
  emoji: /^pymdownx\.emoji$/,
  typography: /^smarty$/,
  wikilinks: /^wikilinks$/,
};

/** What Pubmap's Markdown does with no key. */
const BUILT_IN =
  /^(toc|tables|fenced_code|footnotes|meta|sane_lists|mdx_truly_sane_lists|pymdownx\.(tasklist|tilde|betterem|magiclink|inlinehilite))$/;
const CARRIED_PLUGINS =
  /^(search|blog|meta|redirects|rss|exclude|minify|optimize|privacy|offline|info|typeset|section-index|include-markdown|i18n|tags)$/;

const PLUGIN_ADVICE: [names: RegExp, advice: string][] = [
  [
    /^(mkdocstrings|gen-files|mkdocs-jupyter|api-autonav)$/,
    'Python code makes that text. Write it out as Markdown files.',
  ],
  [/^(awesome-pages|awesome-nav|literate-nav)$/, 'The menu follows the folders. To order it, list the pages in "nav".'],
  [
    /^(macros|markdownextradata)$/,
    'Its {{ tags }} show as text. With "liquid: true" on a page, they are read as Liquid.',
  ],
  [/^git-revision-date/, 'For dates from git, set "lastmod: \'git\'" on the root.'],
];

/** By the Python function that `toc` has for `slugify`, and its `separator`. */
function headingIdsOf(toc: Fields): string {
  const slugify = asText(toc.slugify) ?? '';
  if (slugify.includes('slugify_unicode')) return 'mkdocs-unicode';
  if (!slugify.includes('pymdownx')) return toc.separator === '_' ? 'mkdocs-underscore' : 'mkdocs';
  return /uslugify(?!_cased)|gfm|case=(lower|fold)/.test(slugify) ? 'pymdownx' : 'pymdownx-cased';
}

export function markdownOf(old: Fields): ConfigFields {
  const extensions = optionsOf(old.markdown_extensions);
  const all = [...extensions, ...optionsOf(old.plugins)];
  const used = Object.entries(SYNTAX).filter(([, names]) => all.some(([name]) => names.test(name)));
  const toc = extensions.find(([name]) => name === 'toc')?.[1] ?? {};
  return { headingIds: headingIdsOf(toc), ...Object.fromEntries(used.map(([key]) => [key, true])) };
}

/** Reports the plugins, hooks and extensions that have no counterpart. */
export function leaveCode(move: Move, old: Fields, pages: readonly OldPage[]): void {
  const plugins = optionsOf(old.plugins).flatMap(([name]) => (CARRIED_PLUGINS.test(name) ? [] : name));
  const unknown = plugins.filter((name) => {
    const advice = PLUGIN_ADVICE.find(([names]) => names.test(name))?.[1];
    if (advice) move.leave(`The plugin ${name}`, advice);
    return !advice;
  });
  const code = [...unknown, ...asTexts(old.hooks)];
  if (code.length > 0) {
    move.leave(
      `Plugins and hooks: ${some(code, 12)}`,
      'Python code is not run. "pubmap diff" shows any page that it made.',
    );
  }

  const extensions = optionsOf(old.markdown_extensions)
    .map(([name]) => name)
    .filter((name) => ![BUILT_IN, ...Object.values(SYNTAX)].some((names) => names.test(name)));
  if (extensions.length > 0) {
    move.leave(
      `Markdown extensions: ${some(extensions, 12)}`,
      'Their syntax shows as text. Write it as Markdown or HTML.',
    );
  }
  const documented = pages.filter(({ body }) => /^::: +\w[\w.]*$/m.test(body)).map(({ path }) => path);
  if (documented.length > 0) {
    move.leave(
      `The API text that "::: name" stands for, in ${some(documented)}`,
      'Python code makes it. Write it out as Markdown.',
    );
  }
}
