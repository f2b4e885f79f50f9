import type { MarkdownToHtmlResult, MdastPluginList } from 'satteri';
import { fail, PubmapError } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { lazy } from '../runtime/libraries.js';
import { markAlerts } from './alerts.js';
import { refuseCostlyMarkdown } from './markdown-limits.js';

// The only file that knows the Markdown library.
const satteri = lazy<typeof import('satteri')>(() => require('satteri'));
const features = { frontmatter: false };

/** CommonMark with GFM and GitHub's alerts. Positions in errors are relative to `markdown`. */
export function renderMarkdown(markdown: string, visitors: readonly object[] = []): string {
  refuseCostlyMarkdown(markdown);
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
