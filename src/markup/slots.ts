import { escapeHtml } from '../text/escape.js';
import { type LinkMapper, mapCssLinks, withEdits } from './css-links.js';
import { type LinkSlot, scanHtml } from './html-scan.js';
import { mapImportMapLinks, mapSpeculationLinks } from './json-links.js';
import { mapScriptLinks } from './script-links.js';

/** A slot's new value, as the HTML must spell it there. */
export function spelledIn({ within }: LinkSlot, value: string): string {
  if (within === 'element') return value;
  return within === 'quotes' ? escapeHtml(value) : `"${escapeHtml(value)}"`;
}

// A candidate is a URL, which may hold commas but not end in one, and then descriptors up to a comma.
const CANDIDATE = /([^\s,](?:\S*[^\s,])?)(,|[^,]*)/g;
const REFRESH = /^(\s*[\d.]+[\s;,]+(?:url\s*=\s*)?)(?:(["'])(.*?)(?=\2|$)|(.+))/is;
/** Each `srcdoc` within another is scanned once more. */
const DEEPEST_SRCDOC = 5;

/** A slot's value with each link mapped. */
export function mapSlot({ value, syntax, use }: LinkSlot, map: LinkMapper, depth = 0): string {
  switch (syntax) {
    case 'url':
      return map(value, use);
    case 'urls':
      return value.replace(/\S+/g, (link) => map(link));
    case 'srcset':
      return value.replace(CANDIDATE, (_, link: string, rest: string) => map(link) + rest);
    case 'css':
      return mapCssLinks(value, map);
    case 'refresh':
      return value.replace(
        REFRESH,
        (_, delay: string, quote = '', quoted, bare) => delay + quote + map(quoted ?? bare),
      );
    case 'script':
      return mapScriptLinks(value, map);
    case 'import-map':
      return mapImportMapLinks(value, map);
    case 'speculation':
      return mapSpeculationLinks(value, map);
    case 'html': {
      // The frame shares the page's URL, but not its ids.
      const inFrame: LinkMapper = (link, how) => (link.startsWith('#') ? link : map(link, how));
      return depth < DEEPEST_SRCDOC ? mapSlots(value, scanHtml(value).slots, inFrame, depth + 1) : value;
    }
  }
}

/** `markup` with the links of its slots mapped. */
export function mapSlots(markup: string, slots: LinkSlot[], map: LinkMapper, depth = 0): string {
  const edits = slots.flatMap((slot) => {
    const mapped = mapSlot(slot, map, depth);
    return mapped === slot.value ? [] : { start: slot.start, end: slot.end, text: spelledIn(slot, mapped) };
  });
  return withEdits(markup, edits);
}
