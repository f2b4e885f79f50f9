import { markdownSettings } from '../config/resolve.js';
import { Dialect, type MarkdownSettings, type UnreadSyntax } from '../markup/dialect.js';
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
import type { RenderExtension } from './extension.js';

/** The Markdown of a batch of jobs. Most of it needs no site, and so can be converted ahead of them, on any thread. */
export interface Conversion {
  /** For each root. */
  settings: MarkdownSettings[];
  sources: ({ file: string; sha256: string; root: number; encoding: string | undefined } | undefined)[];
}

export interface ConvertedBody {
  html: string;
  unread: UnreadSyntax[];
}

export type Converted = (ConvertedBody | undefined)[];

export const conversionFor = ({ snapshot: { settings } }: RenderContext, routes: readonly Route[]): Conversion => ({
  settings: settings.roots.map((root) => markdownSettings(settings, root)),
  sources: routes.map((route) => {
    const { source } = route;
    const isPlain = route instanceof Page && source?.facts.form === 'markdown' && route.isHtml && !runsLiquid(route);
    const { encoding } = route.root.config;
    return isPlain ? { file: source.file, sha256: source.sha256, root: source.root, encoding } : undefined;
  }),
});

/** The HTML of each body. A page that is large, has just changed, has a fault or needs the site is left to its job. */
export function convertAhead(
  { settings, sources }: Conversion,
  extensions: readonly RenderExtension[],
  visitors: readonly object[] = [],
): Converted {
  const syntax = extensions.flatMap(({ markdown }) => markdown ?? []);
  const dialects = settings.map((ofRoot) => new Dialect(ofRoot, syntax));
  function* convert(source: Conversion['sources'][number]): Staged<ConvertedBody | undefined> {
    if (!source) return undefined;
    const bytes = borrowBytes(source.file);
    if (bytes.length > MOST_HELD || sha256(bytes) !== source.sha256) return undefined;
    const text = decodeText(bytes, [], source.encoding);
    yield text.length;
    const [dialect, bodyStart] = [dialects[source.root]!, markdownStart(text)];
    const html = convertMarkdown({ text, bodyStart }, { dialect, visitors });
    return { html, unread: dialect.unreadIn(text.slice(bodyStart)) };
  }
  return inLockstep(sources, convert).map((result) => ('value' in result ? result.value : undefined));
}
