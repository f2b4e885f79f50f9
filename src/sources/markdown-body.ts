import { PubmapError } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { highlightBlocks } from '../markup/highlight.js';
import { renderMarkdown } from '../markup/markdown.js';
import { settleEscapes } from '../text/escape.js';

export interface MarkdownOptions {
  highlight: boolean;
  /** Those of the config's plugins. */
  visitors: readonly object[];
}

/**
 * The one way from a page's Markdown to HTML. `markdown` is the body of the file's `text`, or what Liquid made of it.
 * The lines in its errors are the file's.
 */
export function convertMarkdown(
  { text, bodyStart }: { text: string; bodyStart: number },
  { highlight, visitors }: MarkdownOptions,
  markdown = text.slice(bodyStart),
): string {
  try {
    const html = settleEscapes(renderMarkdown(markdown, visitors));
    return highlight ? highlightBlocks(html) : html;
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
