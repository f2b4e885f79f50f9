import type { MarkdownToHtmlResult, MdastPluginList } from 'satteri';
import { fail, PubmapError } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { messageOf } from '../diagnostics/thrown.js';
import { lazy, requireLibrary } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { markAlerts } from './alerts.js';

// The only file that knows the Markdown library.
const satteri = lazy(() => requireLibrary<typeof import('satteri')>('satteri'));
const features = { frontmatter: false };

// Parsing time grows faster than the depth of quotes and lists, and a table pads every row to its widest.
const TOO_DEEP = new RegExp(`^(?:[ \\t]*(?:>|[-*+][ \\t]|\\d{1,9}[.)][ \\t])){${LIMITS.markdownDepth + 1}}`, 'm');
const TOO_WIDE = new RegExp(`^[ >|]*(?::?-+:?[ \\t]*\\|[ \\t]*){${LIMITS.tableColumns + 1}}`, 'm');
// These two are quick to rule out, and no limit can be passed without one of them.
const WIDE_TABLE = /\|(?:[ \t]*:?-+:?[ \t]*\|){3}/;
const NESTED = /(?:>|[-*+.)][ \t])[ \t\d]*(?:>|[-*+.)][ \t])[ \t\d]*[-*+.)>]/;

/** CommonMark with GFM and GitHub's alerts. Positions in errors are relative to `markdown`. */
export function renderMarkdown(markdown: string, visitors: readonly object[] = []): string {
  if (NESTED.test(markdown))
    refuse(markdown, TOO_DEEP, `quotes or lists are nested more than ${LIMITS.markdownDepth} deep`);
  if (WIDE_TABLE.test(markdown)) {
    refuse(markdown, TOO_WIDE, `a table has more than ${LIMITS.tableColumns} columns`);
    refusePadding(markdown);
  }
  refuseRepeats(markdown);
  try {
    const result = satteri().markdownToHtml(markdown, { features, mdastPlugins: visitors as MdastPluginList });
    // No visitor can make it a promise: see guardVisitors.
    return markAlerts((result as MarkdownToHtmlResult).html);
  } catch (thrown) {
    if (thrown instanceof PubmapError || visitors.length === 0) throw thrown;
    fail('plugin', `a Markdown plugin made a change that cannot be applied: ${messageOf(thrown)}`, {
      hint: 'A visitor returns an mdast node, { raw: markdown }, or nothing.',
    });
  }
}

function refuse(markdown: string, pattern: RegExp, message: string): void {
  const offset = markdown.search(pattern);
  if (offset !== -1) fail('limit', message, { ...positionAt(markdown, offset), hint: 'Simplify this part.' });
}

/** The parser's time grows with the square of the number of footnote marks, and of links in one word. */
function refuseRepeats(markdown: string): void {
  if (markdown.length < 4 * LIMITS.footnoteMarks) return;
  const fault = (offset: number, message: string) =>
    fail('limit', message, { ...positionAt(markdown, offset), hint: 'Split the page, or simplify this part.' });
  const extra = [...markdown.matchAll(/\[\^[^\s\]]{1,200}\]/g)][LIMITS.footnoteMarks];
  if (extra) fault(extra.index, `there are more than ${LIMITS.footnoteMarks} footnote marks`);
  for (const { 0: word, index } of markdown.matchAll(/(?<!\S)\S{800,}/g)) {
    const links = word.match(/(?<![/"'])www\.|(?<!["'(])https?:\/\//gi)?.length ?? 0;
    if (links > LIMITS.linksInWord) fault(index, `more than ${LIMITS.linksInWord} links have no space between them`);
  }
}

/** A cell that is written takes at least a character, so any more cells than that are padding. */
function refusePadding(markdown: string): void {
  let [offset, columns, cells] = [0, 0, 0];
  for (const line of markdown.split('\n')) {
    if (/^[\s>]*$/.test(line)) columns = 0;
    else if (/^[\s>|:-]+$/.test(line)) columns = Math.max(columns, line.split('|').length - 1);
    cells += Math.max(0, columns - line.length);
    if (cells > LIMITS.paddedCells) {
      const details = { ...positionAt(markdown, offset), hint: 'End each table with a blank line.' };
      fail('limit', `the rows of tables lack more than ${LIMITS.paddedCells} cells`, details);
    }
    offset += line.length + 1;
  }
}

/** The offsets of code spans and blocks, in which nothing is a link. */
export function codeRanges(markdown: string): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  type Node = { type: string; children?: Node[]; position?: Record<'start' | 'end', { offset?: number }> };
  const pending = [satteri().markdownToMdast(markdown, { features }) as Node];
  for (let node; (node = pending.pop());) {
    for (const child of node.children ?? []) pending.push(child);
    if (node.type !== 'code' && node.type !== 'inlineCode') continue;
    ranges.push([node.position?.start.offset ?? 0, node.position?.end.offset ?? 0]);
  }
  return ranges;
}
