import type { Output } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import { Page } from '../../site/page.js';
import { fieldIgnoringCase } from '../../sources/page-fields.js';
import { escapeHtml } from '../../text/escape.js';
import type { Feature } from '../feature.js';
import { sharesSource } from './names.js';
import { languagesKey, splitRoot } from './roots.js';
import { alternatesOf, pairTranslations, redirectUntranslated, translationsOf, waysOut } from './translations.js';
import { filesOfDrafts, langOf, variantsOf } from './variants.js';

/** Any layout's head gets the links, unless it has its own. */
function addAlternates({ route, reader }: Job, output: Output): Output | undefined {
  const { content } = output;
  if (!route.root.config.language || !(route instanceof Page) || typeof content !== 'string') return undefined;
  const end = content.search(/<\/head>|<body[\s>]/i);
  if (end === -1 || /<link\s[^>]*hreflang=/i.test(content.slice(0, end))) return undefined;
  const links = reader
    .ask(alternatesOf, route.id)
    .map(([lang, url]) => `<link rel="alternate" hreflang="${escapeHtml(lang)}" href="${escapeHtml(url)}">\n`);
  return { ...output, content: content.slice(0, end) + links.join('') + content.slice(end) };
}

/** A link that leaves the reader's language says so. Its text is still the author's, so it gets no `lang`. */
function markLinks(html: string, { linker }: Job, from: Page): string {
  if (!from.root.config.language) return html;
  return html.replace(/<a href="([^"]*)"(?![^>]*hreflang=)/g, (start, link: string) => {
    const target = linker.targetOf(link);
    const lang = target?.kind === 'page' && target.root.config.language && langOf(target.root);
    return lang && lang !== langOf(from.root) ? `${start} hreflang="${escapeHtml(lang)}"` : start;
  });
}

/** A root for each language of a root, and the links between a page's translations. */
export const languages: Feature = {
  config: { nesting: languagesKey },
  splitRoot,
  sharesSource,
  variants: variantsOf,
  sourceRules: filesOfDrafts,
  route: { renames: pairTranslations, indexes: redirectUntranslated },
  questions: [alternatesOf, waysOut],
  pageFields: {
    translations: (page) =>
      page.root.config.language ? translationsOf(page) : fieldIgnoringCase(page.matter, 'translations'),
  },
  showBody: markLinks,
  finish: addAlternates,
  liquid: () => import('./liquid.js'),
};
