import { decodeHTMLAttribute } from 'entities/decode';
import { Parser } from 'htmlparser2';
import { type Edit, withEdits } from '../markup/css-links.js';
import { scanHtml } from '../markup/html-scan.js';
import { mapSlot, spelledIn } from '../markup/slots.js';
import { digest } from '../text/digest.js';
import { escapeHtml } from '../text/escape.js';
import { localHeader } from './headers.js';
import type { LocalUrls } from './local-urls.js';

export interface LocalHtml {
  html: string;
  /** Where a script can go without changing how the page parses. */
  scriptAt: number;
  /** The URLs of the page's stylesheets. */
  stylesheets: string[];
  /** A digest of the page without its stylesheet URLs, so that a change of only those needs no reload. */
  markupDigest: string;
}

type Attributes = Record<string, string>;

const PREAMBLE = new Set(['html', 'head', 'meta']);
const URL_ATTRIBUTES = new Map([
  ['base', 'href'],
  ['form', 'action'],
  ['button', 'formaction'],
  ['input', 'formaction'],
]);

/** A page whose links lead to the preview. Text, scripts and comments stay as they are. */
export function localHtml(original: string, urls: LocalUrls, nonce: string): LocalHtml {
  const linked = withLocalLinks(original, urls);
  const edits: Edit[] = [];
  const stylesheets: string[] = [];
  const withoutStylesheets: Edit[] = [];
  let scriptAt: number | undefined;
  let growth = 0;

  function onopentag(name: string, written: Attributes, isImplied: boolean): void {
    if (isImplied) return;
    const start = parser.startIndex;
    const end = parser.endIndex + 1;
    if (!PREAMBLE.has(name)) scriptAt ??= start + growth;
    if (name !== 'link' && name !== 'meta' && !URL_ATTRIBUTES.has(name)) return;
    const before = Object.fromEntries(Object.entries(written).map(([key, raw]) => [key, decodeHTMLAttribute(raw)]));
    const after = localAttributes(name, before, urls, nonce);
    if (after !== before) {
      const text = tagOf(name, after);
      edits.push({ start, end, text });
      growth += text.length - (end - start);
    }
    if (name === 'link' && isStylesheet(after)) {
      stylesheets.push(after.href!);
      withoutStylesheets.push({ start, end, text: tagOf(name, { ...after, href: '' }) });
    }
  }
  const parser = new Parser({ onopentag }, { decodeEntities: false });
  parser.end(linked);
  const html = withEdits(linked, edits);
  return {
    html,
    scriptAt: scriptAt ?? html.length,
    stylesheets,
    markupDigest: digest(withEdits(linked, withoutStylesheets)),
  };
}

function withLocalLinks(html: string, { localize }: LocalUrls): string {
  const edits = scanHtml(html).slots.flatMap((slot) => {
    // Only full URLs change, so a srcset need not be well formed.
    const local =
      slot.syntax === 'srcset'
        ? slot.value.replace(/(?<=^|\s|\s[\d.]+[wx],)(?:https?:)?\/\/\S+/gi, localize)
        : mapSlot(slot, localize);
    return local === slot.value ? [] : { start: slot.start, end: slot.end, text: spelledIn(slot, local) };
  });
  return withEdits(html, edits);
}

const isStylesheet = ({ href, rel = '', as }: Attributes) =>
  Boolean(href) && (/\bstylesheet\b/i.test(rel) || as === 'style');

const tagOf = (name: string, attributes: Attributes) =>
  `<${[name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escapeHtml(value)}"`)].join(' ')}>`;

/** Rewrites a tag's attributes for the preview. Returns the same object if nothing changes. */
function localAttributes(name: string, attributes: Attributes, urls: LocalUrls, nonce: string): Attributes {
  if (name === 'link') {
    // The site's stylesheets are served with local URLs in them, so their `integrity` digests would not match.
    const { integrity, ...others } = attributes;
    const { href = '' } = attributes;
    const isOurs = () => !href.includes('//') || urls.origins.some(([, origin]) => href.startsWith(`${origin}/`));
    return integrity !== undefined && isStylesheet(attributes) && isOurs() ? others : attributes;
  }
  const key = URL_ATTRIBUTES.get(name) ?? 'content';
  const value = attributes[key];
  if (value === undefined) return attributes;
  const header = attributes['http-equiv']?.toLowerCase() ?? '';
  const local = name === 'meta' ? localHeader(header, value, urls, nonce) : urls.localize(value);
  return local === value ? attributes : { ...attributes, [key]: local };
}
