import { commented, type ConfigFields, imported } from '../config-text.js';
import { count, type Move, some } from '../move.js';
import { asText } from '../project.js';
import { leaveDiagrams } from '../source-folder.js';
import type { OldPage, OldSite } from './old-site.js';
import { at, isOn } from './settings.js';
import { SINCE } from './version.js';

/** The ids of every release that may have built the site. */
function headingIdsOf({ settings, versions: { first, last } }: OldSite): unknown {
  const parser = (key: string) => asText(at(settings, `markup.goldmark.parser.${key}`));
  const type = parser('autoidtype') ?? parser('autoheadingidtype');
  const isOlder = last < SINCE.goldmark || /^blackfriday$/i.test(String(at(settings, 'markup.defaultmarkdownhandler')));
  const own = type === 'blackfriday' ? type : type === 'github-ascii' ? 'hugo-ascii' : 'hugo';
  const styles = [...new Set([...(isOlder ? ['blackfriday'] : []), own, ...(first < SINCE.textIds ? ['source'] : [])])];
  return styles.length > 1 ? commented('A heading also answers to the ids that other versions gave it.', styles) : own;
}

/** The `markdown` of the config. */
export function markdownKeys(site: OldSite, pages: OldPage[], move: Move): ConfigFields {
  const { settings } = site;
  const goldmark = (path: string) => at(settings, `markup.goldmark.${path}`);
  const isOff = (name: string) =>
    goldmark(`extensions.${name}`) === false || isOn(goldmark(`extensions.${name}.disable`));
  // Most themes load KaTeX or MathJax where one of these is set.
  const asksForMath = [
    settings.params,
    ...pages.map(({ matter }) => matter),
    ...pages.map(({ matter }) => matter.params),
  ].some((fields) => ['math', 'katex', 'mathjax', 'math.enable'].some((key) => isOn(at(fields, key))));
  const prose = (body: string) => body.replace(/^ *(```|~~~)[^]*?^ *\1|`[^`\n]*`/gm, '');
  const withHtml = pages.filter(
    ({ path, body }) => !path.endsWith('.html') && /^<(?!!--\s*more)[a-z!][\w-]*[\s>]/im.test(prose(body)),
  );
  if (withHtml.length > 0 && !isOn(goldmark('renderer.unsafe'))) {
    const what = `Leaving out raw HTML, which ${count(withHtml.length, 'page')} may hold: ${some(
      withHtml.map(({ path }) => path),
      3,
    )}`;
    move.leave(what, 'Pubmap publishes it, comments too. Remove any that must not be seen.');
  }
  leaveDiagrams(move, pages);
  return {
    headingIds: headingIdsOf(site),
    shortcodes: true,
    attributes: true,
    // TOML in a shortcode looks like them.
    wikilinks: pages.some(({ body }) => body.includes('[[')) ? false : undefined,
    definitions: !isOff('definitionlist'),
    termIds: isOn(goldmark('parser.autodefinitiontermid')) || undefined,
    typography: !isOff('typographer'),
    emoji: isOn(settings.enableemoji),
    math: isOn(goldmark('extensions.passthrough.enable')) || asksForMath || undefined,
    cjk: isOn(goldmark('extensions.cjk.enable')) || undefined,
  };
}

const HOOKS = ['_markup', '_default/_markup'];
const linkHook = (site: OldSite) => site.layout(...HOOKS.map((folder) => `${folder}/render-link.html`)) ?? '';

/** Whether a hook looks links up as source files. Without one, a link is a URL. */
export const linksNameSources = (site: OldSite): boolean =>
  /GetPage|relref/i.test(linkHook(site)) ||
  isOn(at(site.settings, 'markup.goldmark.renderhooks.link.enabledefault')) ||
  ['always', 'fallback'].includes(String(at(site.settings, 'markup.goldmark.renderhooks.link.useembedded')));

/** Whether a hook or a shortcode looks paths up, which Hugo does from the top too, and in any case. */
export const looksPathsUp = (site: OldSite): boolean =>
  linksNameSources(site) ||
  [...site.layouts.keys()].some(
    (name) => /_markup\/|shortcodes\//.test(name) && site.layout(name)?.includes('resources.Get'),
  );

/** Reports the render hooks. Links to a word that the link hook gives a meaning get a plugin that keeps their text. */
export function moveHooks(site: OldSite, move: Move): void {
  const hooks = [...site.layouts].filter(
    ([name, file]) => name.includes('_markup/') && !site.themes.some((theme) => file.startsWith(`${theme}/`)),
  );
  if (hooks.length > 0) {
    const names = hooks.map(([name]) => name.replace(/^.*\/|\.\w+$/g, ''));
    move.leave(
      `The render hooks ${some(names)}`,
      'Pubmap writes its own markup. To change it, use a plugin’s "markdown".',
    );
  }
  const words = [...linkHook(site).matchAll(/\beq\s+(?:\.Destination|\$\w+\.String)\s+"([\w-]+)"/g)].map(
    (found) => found[1]!,
  );
  if (words.length === 0) return;
  const file = move.addFile(
    'link-hook.ts',
    `// The old link hook gave these destinations a meaning. For now, such a link is only its text.
import type { Plugin } from 'pubmap';

const WORDS = ['${words.join("', '")}'];

export default {
  name: 'link-hook',
  markdown: {
    link: (node, context) => (WORDS.includes(node.url) ? { type: 'text', value: context.textContent(node) } : undefined),
  },
} satisfies Plugin;
`,
  );
  move.config.plugins = [imported('linkHook', file)];
  move.leave(
    `Where the link hook leads [text](${words.join('), (')})`,
    `These links are plain text now. Give them a URL in ${file}.`,
  );
}
