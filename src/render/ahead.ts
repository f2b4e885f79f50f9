import { highlightBlocks } from '../markup/highlight.js';
import { renderMarkdown } from '../markup/markdown.js';
import { inLockstep, MOST_HELD, type Staged } from '../runtime/lockstep.js';
import type { Route } from '../site/route.js';
import { findBlock } from '../sources/front-matter.js';
import { borrowBytes } from '../sources/small-file.js';
import { decodeText } from '../text/decode.js';
import { sha256 } from '../text/digest.js';
import { runsLiquid } from './bodies.js';
import type { World } from './questions.js';

/** The Markdown of a batch of jobs, which needs no site and so can be converted ahead of them, on any thread. */
export interface Conversion {
  highlight: boolean;
  sources: ({ file: string; sha256: string } | undefined)[];
}

export type Converted = (string | undefined)[];

export const conversionFor = ({ snapshot }: World, routes: readonly Route[]): Conversion => ({
  highlight: snapshot.settings.markdown.highlight,
  sources: routes.map((route) => {
    const { task, source } = route;
    const isPlain = task === 'page' && source?.facts.form === 'markdown' && route.isHtml && !runsLiquid(route);
    return isPlain ? { file: source.file, sha256: source.sha256 } : undefined;
  }),
});

/** The HTML of each body. A page that is large, has just changed or has a fault is left to its job. */
export function convertAhead({ highlight, sources }: Conversion, visitors: readonly object[] = []): Converted {
  function* convert(source: Conversion['sources'][number]): Staged<string | undefined> {
    if (!source) return undefined;
    const bytes = borrowBytes(source.file);
    if (bytes.length > MOST_HELD || sha256(bytes) !== source.sha256) return undefined;
    const text = decodeText(bytes);
    yield text.length;
    const html = renderMarkdown(text.slice(findBlock(text)?.bodyStart), visitors);
    if (!highlight) return html;
    yield html.length;
    return highlightBlocks(html);
  }
  return inLockstep(sources, convert).map((result) => ('value' in result ? result.value : undefined));
}
