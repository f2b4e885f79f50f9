import { PubmapError } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import type { Dialect } from '../markup/dialect.js';
import type { BaseHost } from '../markup/expansion.js';
import { highlightBlocks } from '../markup/highlight.js';

export interface MarkdownOptions<Host> {
  dialect: Dialect<Host>;
  /** Those of the config's plugins. */
  visitors: readonly object[];
  host?: (Host & BaseHost) | undefined;
  /** The caller highlights what it needs. */
  leavesCode?: boolean;
}

/**
 * The one way from a page's Markdown to HTML. `markdown` is the body of the file's `text`, or what Liquid made of it.
 * The lines in its errors are the file's.
 */
export function convertMarkdown<Host>(
  { text, bodyStart }: { text: string; bodyStart: number },
  { dialect, visitors, host, leavesCode }: MarkdownOptions<Host>,
  markdown = text.slice(bodyStart),
): string {
  try {
    const html = dialect.toHtml(markdown, visitors, host);
    return dialect.highlight && !leavesCode ? highlightBlocks(html) : html;
  } catch (thrown) {
    if (!(thrown instanceof PubmapError)) throw thrown;
    const linesAbove = positionAt(text, bodyStart).line - 1;
    throw new PubmapError(
      ...thrown.diagnostics.map((found) =>
        found.line && !found.file ? { ...found, line: found.line + linesAbove } : found,
      ),
    );
  }
}
