import type { QuoteType, TokenizerCallbacks } from 'htmlparser2';

const NAME = '[a-z][a-z\\d]*';
const ORDINARY_NAME = `(?!(?:script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext)\\b)${NAME}`;
const ATTRIBUTES = '(?: [\\w:-]+(?:="[^"<>]*")?)*';
/** The commonest attributes that hold no link and no id. */
const IDLE_ATTRIBUTES = '(?: (?:class|aria-[a-z]+|rel|title|data-title|lang|datetime|type|popovertarget)="[^"<>]*")*';
const IDLE_META =
  'meta (?:charset|(?:name|property)="(?:og:)?(?:viewport|description|title|type|site_name)" content)="[^"<>]*">';
const IDLE_TAG = `/(?!h[1-6])${NAME}>|(?!h[1-6])${ORDINARY_NAME}${IDLE_ATTRIBUTES}>|${IDLE_META}|!(?:doctype|DOCTYPE) html>`;
const PLAIN_TAG = `/h[1-6]>|${ORDINARY_NAME}${ATTRIBUTES}(?: ?/)?>|(script|title)${ATTRIBUTES}>(?=[^<]*</\\1>)`;

// Each "<" opens a tag that holds nothing of interest, a plainly written one, or something else, and then matches alone.
const OPENING = new RegExp(`<(?!${IDLE_TAG})(?:${PLAIN_TAG})?`, 'g');

/** Matches up to the value, in an `a` element that has nothing else of interest. */
const HYPERLINK = new RegExp(`<a${IDLE_ATTRIBUTES} href="(?=[^"]+"${IDLE_ATTRIBUTES}>)`, 'y');

export interface PlainTagListener extends TokenizerCallbacks {
  /** Stands for all the events of such an element's tag, and gives the place of its `href`. */
  onhyperlink(start: number, end: number): void;
}

const DOUBLE_QUOTES: QuoteType.Double = 3;
const [SPACE, SLASH, EQUALS, GREATER] = [0x20, 0x2f, 0x3d, 0x3e];

/**
 * Reports the headings' tags and those with attributes of interest, as the tokenizer would but several times as fast.
 * At a comment, a style or anything else that only the tokenizer can judge, it gives up and returns false.
 */
export function reportPlainTags(html: string, listener: PlainTagListener): boolean {
  OPENING.lastIndex = 0;
  for (let match; (match = OPENING.exec(html));) {
    const [start, end] = [match.index, OPENING.lastIndex - 1];
    if (start === end) return false;
    HYPERLINK.lastIndex = start;
    if (HYPERLINK.test(html)) listener.onhyperlink(HYPERLINK.lastIndex, html.indexOf('"', HYPERLINK.lastIndex));
    else if (html.charCodeAt(start + 1) === SLASH) listener.onclosetag(start + 2, end);
    else reportOpeningTag(html, start + 1, end, listener);
  }
  return true;
}

function reportOpeningTag(html: string, start: number, end: number, listener: TokenizerCallbacks): void {
  let at = endOfName(html, start);
  listener.onopentagname(start, at);
  while (html.charCodeAt(at) === SPACE && html.charCodeAt(at + 1) !== SLASH) {
    listener.onattribname(at + 1, (at = endOfName(html, at + 1)));
    if (html.charCodeAt(at) === EQUALS) {
      const closingQuote = html.indexOf('"', at + 2);
      listener.onattribdata(at + 2, closingQuote);
      at = closingQuote + 1;
    }
    listener.onattribend(DOUBLE_QUOTES, at);
  }
  if (at === end) listener.onopentagend(end);
  else listener.onselfclosingtag(end);
}

function endOfName(html: string, start: number): number {
  for (let at = start; ; at++) {
    const code = html.charCodeAt(at);
    if (code === SPACE || code === EQUALS || code === SLASH || code === GREATER) return at;
  }
}
