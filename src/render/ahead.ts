import { inLockstep, MOST_HELD, type Staged } from '../runtime/lockstep.js';
import { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import { borrowBytes } from '../sources/file-bytes.js';
import { convertMarkdown } from '../sources/markdown-body.js';
import { markdownStart } from '../sources/near-front-matter.js';
import { decodeText } from '../text/decode.js';
import { sha256 } from '../text/digest.js';
import { runsLiquid } from './bodies.js';
import type { RenderContext } from './context.js';

/** The Markdown of a batch of jobs, which needs no site and so can be converted ahead of them, on any thread. */
export interface Conversion {
  highlight: boolean;
  sources: ({ file: string; sha256: string } | undefined)[];
}

export type Converted = (string | undefined)[];

export const conversionFor = ({ snapshot }: RenderContext, routes: readonly Route[]): Conversion => ({
  highlight: snapshot.settings.markdown.highlight,
  sources: routes.map((route) => {
    const { source } = route;
    const isPlain = route instanceof Page && source?.facts.form === 'markdown' && route.isHtml && !runsLiquid(route);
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
    return convertMarkdown({ text, bodyStart: markdownStart(text) }, { highlight, visitors });
  }
  return inLockstep(sources, convert).map((result) => ('value' in result ? result.value : undefined));
}
