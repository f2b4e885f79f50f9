import type { Features, MarkdownToHtmlResult, MdastPluginList } from 'satteri';
import { fail, PubmapError } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { lazy } from '../runtime/libraries.js';
import { markAlerts } from './alerts.js';
import { refuseCostlyMarkdown } from './markdown-limits.js';
import { kept } from './kept.js';

// The only file that knows the Markdown library.
const satteri = lazy<typeof import('satteri')>(() => require('satteri'));

/** The library's own extensions that are right as they are. */
export type ParserOptions = Pick<Features, 'definitionList' | 'smartPunctuation'>;

/** CommonMark with GFM and GitHub's alerts. Positions in errors are relative to `markdown`. */
export function renderMarkdown(markdown: string, visitors: readonly object[] = [], parser?: ParserOptions): string {
  // A plugin's visitor may read anything.
  if (visitors.length > 0) return convert(markdown, visitors, parser);
  return kept(parser ? JSON.stringify(parser) : '', markdown, () => convert(markdown, visitors, parser));
}

function convert(markdown: string, visitors: readonly object[], parser: ParserOptions | undefined): string {
  const features = { frontmatter: false, ...parser };
  refuseCostlyMarkdown(markdown);
  try {
    const result = satteri().markdownToHtml(escapeStrayTildes(markdown), {
      features,
      mdastPlugins: visitors as MdastPluginList,
    });
    // No visitor can make it a promise: see guardVisitors.
    return markAlerts((result as MarkdownToHtmlResult).html);
  } catch (thrown) {
    if (thrown instanceof PubmapError || visitors.length === 0) throw thrown;
    fail('plugin', `a Markdown plugin made a change that cannot be applied: ${messageOf(thrown)}`, {
      hint: 'A visitor returns an mdast node, { raw: markdown }, or nothing.',
    });
  }
}

/** A node of a Markdown document, and the offsets between which it is written. */
export interface Span {
  type: string;
  start: number;
  end: number;
}

/** The nodes of some types, in the order of the text. */
export function spansOf(markdown: string, types: readonly string[], parser?: ParserOptions): Span[] {
  const features = { frontmatter: false, ...parser };
  const spans: Span[] = [];
  type Node = {
    type: string;
    children?: Node[];
    position?: Record<'start' | 'end', { offset?: number }>;
  };
  const pending = [satteri().markdownToMdast(markdown, { features }) as Node];
  for (let node; (node = pending.pop());) {
    const { type, children = [], position } = node;
    for (const child of children.toReversed()) pending.push(child);
    if (types.includes(type)) spans.push({ type, start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 });
  }
  return spans;
}

/** The offsets of code spans and blocks, in which nothing is a link. */
export const codeRanges = (markdown: string): [start: number, end: number][] =>
  spansOf(markdown, ['code', 'inlineCode']).map(({ start, end }) => [start, end]);

const TILDE_IN_WORD = /[\p{L}\p{N}%°]~(?!~)[\p{L}\p{N}$]/u;

/** GitHub strikes out what lies between single tildes, even those of `3~5 days, or 7~9`. Inside a word they are text. */
function escapeStrayTildes(markdown: string): string {
  if (!markdown.includes('~') || !/[^\s~]~[^\s~]/.test(markdown) || !TILDE_IN_WORD.test(markdown)) return markdown;
  const isInWord = (at: number) => TILDE_IN_WORD.test(markdown.slice(Math.max(0, at - 1), at + 2));
  const strays = spansOf(markdown, ['delete'])
    .filter(({ start, end }) => isInWord(start) || isInWord(end - 1))
    .flatMap(({ start, end }) => [start, end - 1])
    .sort((a, b) => a - b);
  return [0, ...strays].map((start, at) => markdown.slice(start, strays[at])).join('\\');
}
