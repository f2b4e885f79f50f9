import { outsideRawText } from './raw-text.js';

export const FOOTNOTE_MARK = /<sup><a href="#user-content-fn-[^>]*>\d+<\/a><\/sup>/g;

const MARKER = /<!--\s*(?:more|truncate)\s*-->/i;
const MORE = outsideRawText(new RegExp(`(${MARKER.source})`));
const PARAGRAPH = outsideRawText(/(<p>(?!<\/p>))|(<section data-footnotes)/);
const TAG = outsideRawText(
  /<(\/?)([a-z][\w-]*)(?:"[^"]*"|'[^']*'|[^<>"'])*?(\/?)>(?<!<(?:script|style|textarea)\b[^<]*)/,
);
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

function firstMatch(html: string, pattern: RegExp): RegExpExecArray | undefined {
  for (const found of html.matchAll(pattern)) if (found[1] ?? found[2]) return found;
  return undefined;
}

/** All that comes before `<!--more-->`, else the first paragraph. Its footnotes are not in it, so their marks go. */
export function cutExcerpt(html: string): string {
  const more = MARKER.test(html) ? firstMatch(html, MORE) : undefined;
  let cut = '';
  if (more) cut = html.slice(0, more.index).replace(/[ \t]+$/, '');
  else {
    const opening = firstMatch(html, PARAGRAPH);
    const end = opening?.[1] ? html.indexOf('</p>', opening.index) : -1;
    if (end !== -1) cut = html.slice(opening!.index, end + '</p>'.length);
  }
  return balanced(cut.replace(FOOTNOTE_MARK, ''));
}

/** Closes the elements that a cut left open, and drops the end tags of those that started before it. */
function balanced(html: string): string {
  const open: string[] = [];
  const closing = (names: string[]) => names.reduce((tags, name) => `</${name}>${tags}`, '');
  const inside = html.replace(TAG, (tag, slash?: string, written?: string, selfClosing?: string) => {
    const name = written?.toLowerCase();
    if (!name || selfClosing || VOID.test(name) || /^(script|style|textarea)$/.test(name)) return tag;
    if (!slash) {
      // These may leave out their end tags.
      if (/^(p|li|d[dt]|t[dhr]|option)$/.test(name) && open.at(-1) === name) open.pop();
      open.push(name);
      return tag;
    }
    const at = open.lastIndexOf(name);
    return at === -1 ? '' : closing(open.splice(at).slice(1)) + tag;
  });
  return inside + closing(open);
}

const ID = outsideRawText(/(<[a-z](?:"[^"]*"|[^<>"])*?\sid=")([^"]*)/);

/** Numbers each id that is already `taken`, and adds the ids of the result to that set. */
export function withUnusedIds(html: string, taken: Set<string>): string {
  if (!html.includes(' id="')) return html;
  return html.replace(ID, (found, before?: string, written?: string) => {
    if (!before) return found;
    let id = written!;
    // Counting on from the size keeps a long list of like bodies from trying every number.
    for (let number = taken.size; taken.has(id); number++) id = `${written}-${number}`;
    taken.add(id);
    return before + id;
  });
}
