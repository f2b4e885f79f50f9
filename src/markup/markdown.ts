import { markdownToHtml, markdownToMdast, type MdastPluginList } from 'satteri';
import { fail } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { LIMITS } from '../limits.js';

// The only file that knows the Markdown library.
const features = { frontmatter: false };

// Parsing time grows faster than the depth of quotes and lists, and a table pads every row to its widest.
const TOO_DEEP = new RegExp(`^(?:[ \\t]*(?:>|[-*+][ \\t]|\\d{1,9}[.)][ \\t])){${LIMITS.markdownDepth + 1}}`, 'm');
const TOO_WIDE = new RegExp(`^[ >|]*(?::?-+:?[ \\t]*\\|[ \\t]*){${LIMITS.tableColumns + 1}}`, 'm');

/** CommonMark with GFM. Positions in errors are relative to `markdown`. */
export function renderMarkdown(markdown: string, visitors: readonly object[] = []): string {
  refuse(markdown, TOO_DEEP, `quotes or lists are nested more than ${LIMITS.markdownDepth} deep`);
  refuse(markdown, TOO_WIDE, `a table has more than ${LIMITS.tableColumns} columns`);
  const result = markdownToHtml(markdown, { features, mdastPlugins: visitors as MdastPluginList });
  if (!(result instanceof Promise)) return result.html;
  result.catch(() => {});
  fail('plugin', 'a Markdown plugin returned a promise', { hint: 'Markdown plugins must be synchronous.' });
}

function refuse(markdown: string, pattern: RegExp, message: string): void {
  const offset = markdown.search(pattern);
  if (offset !== -1) fail('limit', message, { ...positionAt(markdown, offset), hint: 'Simplify this part.' });
}

/** The offsets of code spans and blocks, in which nothing is a link. */
export function codeRanges(markdown: string): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  type Node = { type: string; children?: Node[]; position?: Record<'start' | 'end', { offset?: number }> };
  const pending = [markdownToMdast(markdown, { features }) as Node];
  for (let node; (node = pending.pop());) {
    for (const child of node.children ?? []) pending.push(child);
    if (node.type !== 'code' && node.type !== 'inlineCode') continue;
    ranges.push([node.position?.start.offset ?? 0, node.position?.end.offset ?? 0]);
  }
  return ranges;
}
