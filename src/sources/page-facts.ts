import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { Body, GITHUB_HEADINGS } from '../markup/body.js';
import { Dialect } from '../markup/dialect.js';
import { orNothing } from '../runtime/or-nothing.js';
import { isText } from '../text/content-type.js';
import { findBlock, findJsonBlock, parseBlock, refuseJsonFrontMatter } from './front-matter.js';
import { hidingPartOf, withSectionCascade } from './hiding.js';
import { parseLoosely } from './loose-front-matter.js';
import { convertMarkdown } from './markdown-body.js';
import { findNearBlock, misspeltDraft, parseNearBlock } from './near-front-matter.js';
import type { FrontMatterKeys } from './page-fields.js';
import type { SourceFacts, SourceForm } from './source.js';

/** Facts outlast the config, so no setting may shape them. */
const PLAIN = new Dialect({ highlight: false }, []);

/** What routing needs of a file whose name makes it a page. */
export function pageFacts(
  file: string,
  text: string,
  form: SourceForm,
  keys: FrontMatterKeys,
  warnings: Diagnostic[],
  isLoose = false,
): SourceFacts {
  const block = findBlock(text) ?? (form === 'markdown' ? findJsonBlock(text) : undefined);
  const near = block || form === 'liquid' ? undefined : findNearBlock(text);
  let matter = near ? parseNearBlock(text, near, keys, warnings) : {};
  if (!block && form === 'html') return { form: 'copied-html', ...(near && { matter: hidingPartOf(matter) }) };
  if (block) matter = isLoose ? parseLoosely(text, keys, warnings) : parseBlock(text, block, keys, warnings);
  else if (form === 'markdown') refuseJsonFrontMatter(text);
  if (block?.fence === '+++' && /[\\/]_index\.\w+$/.test(file)) matter = withSectionCascade(matter);
  warnings.push(...misspeltDraft(text, matter));
  if (matter.title !== undefined) return { form, matter };
  const bodyStart = (block ?? near)?.bodyStart ?? 0;
  const html =
    form === 'markdown'
      ? convertMarkdown({ text, bodyStart }, { dialect: PLAIN, visitors: [] })
      : text.slice(bodyStart);
  const heading = new Body(html, GITHUB_HEADINGS).headings[0]?.title;
  return heading ? { form, matter, heading } : { form, matter };
}

const PAGE_ELSEWHERE = /\.(mdx|mdown|mkdn?|mdwn|adoc|asciidoc|ad|rst|org|pandoc|pdc|textile|njk|rmd|qmd|php|coffee)$/i;

/** Other generators read front matter in files that Pubmap copies. In YAML, the same dashes part its documents. */
export const mayBeDraft = (file: string): boolean =>
  PAGE_ELSEWHERE.test(file) || (isText(file) && !/\.ya?ml$/i.test(file));

/** What the front matter of a copied file says against publishing it. */
export function hidingFacts(text: string, keys: FrontMatterKeys): Pick<SourceFacts, 'matter'> | undefined {
  const matter = orNothing(() => {
    const block = findBlock(text);
    return block && hidingPartOf(parseBlock(text, block, keys));
  });
  return matter && Object.keys(matter).length > 0 ? { matter } : undefined;
}
