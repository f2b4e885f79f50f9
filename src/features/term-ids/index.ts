import { onOff } from '../../config/schema.js';
import { hugoSlug, unusedId } from '../../markup/body.js';
import { textOfHtml } from '../../markup/html-scan.js';
import { escapeHtml } from '../../text/escape.js';
import type { Feature } from '../feature.js';

/** Terms and headings draw on one set of ids, in the order of the page. */
function nameTerms(html: string): string {
  if (!html.includes('<dt>')) return html;
  const used = new Map<string, number>();
  const ofTerms = new Set<string>();
  return html.replace(/<(dt|h[1-6])>(.{0,2000}?)<\/\1>/g, (all, name: string, inner: string) => {
    if (/\{:? ?#[^{}]*\}$/.test(inner)) return all;
    const wanted = hugoSlug(textOfHtml(inner).trim()) || 'term';
    const id = unusedId(wanted, used);
    if (name === 'dt') ofTerms.add(wanted);
    return ofTerms.has(wanted) ? `<${name} id="${escapeHtml(id)}">${inner}</${name}>` : all;
  });
}

/** An id for each term of a definition list. */
export const termIds: Feature = {
  config: { markdown: { termIds: onOff } },
  markdown: { key: 'termIds', html: nameTerms },
};
