import { slug } from 'github-slugger';
import { escapeHtml } from '../text/escape.js';
import type { LinkMapper } from './css-links.js';
import { FOOTNOTE_MARK } from './excerpt.js';
import { type HeadingSpan, type LinkSlot, scanHtml, textOfHtml } from './html-scan.js';
import { mapSlot, spelledIn } from './slots.js';

export interface Heading {
  level: number;
  id: string;
  title: string;
}

export interface HeadingRules {
  /** A heading's HTML as far as it goes into a title. */
  shown(html: string): string;
  /** The same, with the words that its author wrote for what has taken their place. */
  written(html: string): string;
  /** Makes an id that is not `used` yet, and adds it there. */
  id(text: string, used: Map<string, number>): string;
}

export const GITHUB_HEADINGS: HeadingRules = {
  shown: (html) => html,
  written: (html) => html,
  id: (text, used) => unusedId(slug(text), used),
};

interface Replacement {
  start: number;
  end: number;
  text: string;
}

// "## Title {#id}", as Hugo, Zola and MkDocs spell a heading's own id.
const OWN_ID = / ?\{:? ?#([^\s{}<>&"']+) ?\}$/;

/** HTML whose links are still as their author wrote them, so that each page that shows it can restate them. */
export class Body {
  readonly ids: string[];
  readonly hasBase: boolean;
  readonly headings: Heading[] = [];
  readonly #edits: (LinkSlot | Replacement)[];

  /** With `rules`, headings that have no id get one. */
  constructor(
    readonly html: string,
    rules?: HeadingRules,
  ) {
    const { slots, ids, headings, base } = scanHtml(html);
    this.hasBase = base !== undefined;
    this.ids = ids;
    this.#edits = slots;
    if (headings.length > 0) this.#nameHeadings(headings, rules);
  }

  #nameHeadings(spans: HeadingSpan[], rules: HeadingRules | undefined): void {
    const ownIds = spans.map(({ id, start, end }) => (rules && !id ? OWN_ID.exec(this.html.slice(start, end)) : null));
    const used = new Map<string, number>();
    // A heading may hold an anchor of its own name, so only the ids of headings and footnotes are avoided.
    for (const [index, { id }] of spans.entries()) {
      const taken = ownIds[index]?.[1] ?? id;
      if (taken) used.set(taken, 0);
    }
    for (const [index, { level, nameEnd, start, end, id: writtenId }] of spans.entries()) {
      const own = ownIds[index];
      const textEnd = own ? start + own.index : end;
      const inner = (rules ?? GITHUB_HEADINGS).shown(this.html.slice(start, textEnd));
      const title = /[<\n]/.test(inner) ? titleOf(inner) : textOfHtml(inner).trim();
      const id = writtenId ?? own?.[1] ?? rules?.id(textOfHtml(rules.written(inner)).trim(), used) ?? '';
      if (own) this.#edits.push({ start: textEnd, end, text: '' });
      if (id && writtenId === undefined) {
        this.ids.push(id);
        this.#edits.push({ start: nameEnd, end: nameEnd, text: ` id="${escapeHtml(id)}"` });
      }
      if (id !== 'footnote-label') this.headings.push({ level, id, title });
    }
    this.#edits.sort((a, b) => a.start - b.start);
  }

  /** The HTML with each link mapped. */
  withLinks(map: LinkMapper): string {
    let html = '';
    let done = 0;
    for (const edit of this.#edits) {
      if (edit.start < done) continue;
      const text = 'text' in edit ? edit.text : rewriteSlot(edit, map);
      if (text === undefined) continue;
      html += this.html.slice(done, edit.start) + text;
      done = edit.end;
    }
    return html + this.html.slice(done);
  }
}

/** A link that is only a sign, as other generators put beside a heading. */
const SELF_LINK = /<a\s[^>]*href="#[^>]*>\s*(?:[#¶§🔗]|&para;)\s*<\/a>/gu;

/** What a heading says, without the marks that mean nothing away from it. */
function titleOf(html: string): string {
  const bare = html.replace(FOOTNOTE_MARK, '').replace(SELF_LINK, '');
  const text = textOfHtml(bare.replace(/<br\s*\/?>|<rt>.*?<\/rt>/gi, (found) => (/^<b/i.test(found) ? ' ' : '')));
  return text.replace(/\s*\n\s*/g, ' ').trim();
}

/** As GitHub's, but Hugo drops combining marks too, such as the one that colours an emoji. */
export const hugoSlug = (text: string): string => slug(text).replace(/\p{M}/gu, '');

/** Numbers a repeated id as GitHub does. `used` holds the last number that each id was given. */
export function unusedId(wanted: string, used: Map<string, number>): string {
  let id = wanted;
  while (used.has(id)) {
    const number = used.get(wanted)! + 1;
    used.set(wanted, number);
    id = `${wanted}-${number}`;
  }
  used.set(id, 0);
  return id;
}

function rewriteSlot(slot: LinkSlot, map: LinkMapper): string | undefined {
  const mapped = mapSlot(slot, map);
  return mapped === slot.value ? undefined : spelledIn(slot, mapped);
}
