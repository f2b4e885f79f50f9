import { markdownSettings } from '../config/resolve.js';
import { Dialect, type MarkdownSettings, type UnreadSyntax } from '../markup/dialect.js';
import type { KeptTexts } from '../markup/kept.js';
import { inLockstep, MOST_HELD, type Staged } from '../runtime/lockstep.js';
import { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import { borrowBytes } from '../sources/file-bytes.js';
import { convertMarkdown } from '../sources/markdown-body.js';
import { markdownStart } from '../sources/near-front-matter.js';
import { decodeText } from '../text/decode.js';
import { digest, sha256 } from '../text/digest.js';
import { runsLiquid } from './bodies.js';
import type { RenderContext } from './context.js';
import type { RenderExtension } from './extension.js';

const KEY_LENGTH = 24;

/** The Markdown of a batch of jobs. Most of it needs no site, and so can be converted ahead of them, on any thread. */
export interface Conversion {
  roots: { markdown: MarkdownSettings; encoding: string | undefined }[];
  sources: ({ file: string; sha256: string; root: number; bytes: Uint8Array | undefined } | undefined)[];
}

export interface ConvertedBody {
  html: string;
  unread: UnreadSyntax[];
}

export type Converted = (ConvertedBody | undefined)[];

/** A route whose job is to run, with its source's bytes if this build has them at hand. */
export interface Upcoming {
  route: Route;
  bytes?: Uint8Array | undefined;
}

export const conversionFor = ({ snapshot: { settings } }: RenderContext, jobs: readonly Upcoming[]): Conversion => ({
  roots: settings.roots.map((root) => ({ markdown: markdownSettings(settings, root), encoding: root.encoding })),
  sources: jobs.map(({ route, bytes }) => {
    const { source } = route;
    const isPlain = route instanceof Page && source?.facts.form === 'markdown' && route.isHtml && !runsLiquid(route);
    return isPlain ? { file: source.file, sha256: source.sha256, root: source.root, bytes } : undefined;
  }),
});

/**
 * The HTML of each body. A page that is large, has just changed, has a fault or needs the site is left to its job. What
 * is in `texts` under its source's digest is not even read.
 */
export function convertAhead(
  { roots, sources }: Conversion,
  extensions: readonly RenderExtension[],
  texts: KeptTexts | undefined,
  visitors: readonly object[] = [],
): Converted {
  const syntax = extensions.flatMap(({ markdown }) => markdown ?? []);
  const dialects = roots.map(({ markdown }) => new Dialect(markdown, syntax));
  const ways = roots.map((root) => digest(JSON.stringify(root)));
  function* convert(source: Conversion['sources'][number]): Staged<ConvertedBody | undefined> {
    if (!source) return undefined;
    const key = source.sha256.slice(0, KEY_LENGTH) + ways[source.root]!;
    const known = texts?.get(key);
    if (known) {
      const end = known.indexOf('\n');
      return { html: known.slice(end + 1), unread: JSON.parse(known.slice(0, end)) };
    }
    const held = source.bytes;
    const bytes = held ? Buffer.from(held.buffer, held.byteOffset, held.length) : borrowBytes(source.file);
    if (bytes.length > MOST_HELD || (!held && sha256(bytes) !== source.sha256)) return undefined;
    const text = decodeText(bytes, [], roots[source.root]!.encoding);
    yield text.length;
    const [dialect, bodyStart] = [dialects[source.root]!, markdownStart(text)];
    const html = convertMarkdown({ text, bodyStart }, { dialect, visitors });
    const unread = dialect.unreadIn(text.slice(bodyStart));
    texts?.set(key, `${JSON.stringify(unread)}\n${html}`);
    return { html, unread };
  }
  return inLockstep(sources, convert).map((result) => ('value' in result ? result.value : undefined));
}
