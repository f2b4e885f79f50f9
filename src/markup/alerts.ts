import { outsideRawText } from './raw-text.js';

const MARKER = /<blockquote>\n<p>\[!(note|tip|important|warning|caution)\](<\/p>\n(?!<\/blockquote>)|(?:<br>)?\n)/;
const QUOTE_EDGE = outsideRawText(new RegExp(`${MARKER.source}|(<blockquote[\\s>]|</blockquote>)`));

/** Turns each quote of rendered Markdown that opens with a line such as `[!NOTE]` into GitHub's markup for an alert. */
export function markAlerts(html: string): string {
  if (!html.includes('[!')) return html;
  const closers: string[] = [];
  return html.replace(QUOTE_EDGE, (found, marker?: string, after?: string, edge?: string) => {
    if (edge?.startsWith('</')) return closers.pop() ?? found;
    if (edge) closers.push('</blockquote>');
    if (!marker) return found;
    closers.push('</div>');
    const kind = marker.toLowerCase();
    const title = `<p class="markdown-alert-title">${kind[0]!.toUpperCase()}${kind.slice(1)}</p>`;
    return `<div class="markdown-alert markdown-alert-${kind}">${title}\n${after!.startsWith('</p>') ? '' : '<p>'}`;
  });
}
