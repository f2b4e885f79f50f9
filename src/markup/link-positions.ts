import { type Position, positionAt } from '../diagnostics/position.js';
import { Uri } from '../location/index.js';
import { codeRanges } from './markdown.js';

/**
 * Where `link` is written in `text`. Rendering loses positions, and only the few links that get a message need one,
 * so they are searched for. For a Markdown file, `markdownFrom` is the offset of its body.
 */
export function linkPositions(text: string, link: string, markdownFrom?: number): Position[] {
  const decoded = Uri.decode(link);
  const spellings = new Set([link, decoded, decoded.replaceAll(' ', '%20'), link.replaceAll('&', '&amp;')]);
  let found = [...spellings].flatMap((spelling) => occurrences(text, spelling));
  const inSyntax = found.filter(({ offset }) =>
    /(\]\(|\]:|=|url\(|@import|,)\s*["'<]?$/.test(text.slice(Math.max(0, offset - 20), offset)),
  );
  if (inSyntax.length > 0) found = inSyntax;
  if (found.length > 1 && markdownFrom !== undefined) {
    const code = codeRanges(text.slice(markdownFrom));
    const inCode = (offset: number) => code.some(([start, end]) => offset >= start && offset < end);
    const outside = found.filter(({ offset }) => !inCode(offset - markdownFrom));
    // The indented text of a callout looks like code here.
    if (outside.length > 0) found = outside;
  }
  return found.map(({ offset, length }) => positionAt(text, offset, length));
}

const MOST_REPORTED = 100;

function occurrences(text: string, spelling: string) {
  const found = [];
  for (
    let at = text.indexOf(spelling);
    at !== -1 && found.length < MOST_REPORTED;
    at = text.indexOf(spelling, at + 1)
  ) {
    const standsAlone =
      /[\s(<>"'=:,;]/.test(text[at - 1] ?? ' ') && /[\s)>"',]/.test(text[at + spelling.length] ?? ' ');
    if (standsAlone) found.push({ offset: at, length: spelling.length });
  }
  return found;
}
