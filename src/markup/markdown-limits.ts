import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';

// Parsing time grows faster than the depth of quotes and lists, and a table pads every row to its widest.
const TOO_DEEP = new RegExp(`^(?:[ \\t]*(?:>|[-*+][ \\t]|\\d{1,9}[.)][ \\t])){${LIMITS.markdownDepth + 1}}`, 'm');
const TOO_WIDE = new RegExp(`^[ >|]*(?::?-+:?[ \\t]*\\|[ \\t]*){${LIMITS.tableColumns + 1}}`, 'm');
const FOUR_COLUMNS = /\|(?:[ \t]*:?-+:?[ \t]*\|){3}/;
const STRIDE = LIMITS.markdownDepth >> 1;
const ONLY_MARKERS = new RegExp(`[ \\t>*+\\d.)-]{${STRIDE}}`, 'y');

/** Fails on Markdown that would take the parser too long. Positions are relative to `markdown`. */
export function refuseCostlyMarkdown(markdown: string): void {
  if (mayBeDeep(markdown)) {
    refuse(markdown, TOO_DEEP, `quotes or lists are nested more than ${LIMITS.markdownDepth} deep`);
  }
  if (mayHaveLargeTable(markdown)) {
    refuse(markdown, TOO_WIDE, `a table has more than ${LIMITS.tableColumns} columns`);
    refusePadding(markdown);
  }
  refuseRepeats(markdown);
}

/** A row of markers that is twice as long as the stride covers one whole stride. */
function mayBeDeep(markdown: string): boolean {
  for (let at = 0; at < markdown.length; at += STRIDE) {
    ONLY_MARKERS.lastIndex = at;
    if (ONLY_MARKERS.test(markdown)) return true;
  }
  return false;
}

/** No table has more columns than the page has bars, or more rows than it has characters. */
function mayHaveLargeTable(markdown: string): boolean {
  let room = Math.min(LIMITS.tableColumns, LIMITS.paddedCells / markdown.length);
  for (let at = markdown.indexOf('|'); at !== -1 && room >= 0; at = markdown.indexOf('|', at + 1)) room--;
  return room < 0 && FOUR_COLUMNS.test(markdown);
}

function refuse(markdown: string, pattern: RegExp, message: string): void {
  const offset = markdown.search(pattern);
  if (offset !== -1) fail('limit', message, { ...positionAt(markdown, offset), hint: 'Simplify this part.' });
}

/** The parser's time grows with the square of the number of footnote marks, and of links in one word. */
function refuseRepeats(markdown: string): void {
  if (markdown.length < 4 * LIMITS.footnoteMarks) return;
  const fault = (offset: number, message: string) =>
    fail('limit', message, { ...positionAt(markdown, offset), hint: 'Split the page, or simplify this part.' });
  const extra = [...markdown.matchAll(/\[\^[^\s\]]{1,200}\]/g)][LIMITS.footnoteMarks];
  if (extra) fault(extra.index, `there are more than ${LIMITS.footnoteMarks} footnote marks`);
  if ((markdown.match(/www\.|:\/\//gi)?.length ?? 0) <= LIMITS.linksInWord) return;
  for (const { 0: word, index } of markdown.matchAll(/(?<!\S)\S{800,}/g)) {
    const links = word.match(/(?<![/"'])www\.|(?<!["'(])https?:\/\//gi)?.length ?? 0;
    if (links > LIMITS.linksInWord) fault(index, `more than ${LIMITS.linksInWord} links have no space between them`);
  }
}

/** A cell that is written takes at least a character, so any more cells than that are padding. */
function refusePadding(markdown: string): void {
  let [offset, columns, cells] = [0, 0, 0];
  for (const line of markdown.split('\n')) {
    if (/^[\s>]*$/.test(line)) columns = 0;
    else if (/^[\s>|:-]+$/.test(line)) columns = Math.max(columns, line.split('|').length - 1);
    cells += Math.max(0, columns - line.length);
    if (cells > LIMITS.paddedCells) {
      const details = { ...positionAt(markdown, offset), hint: 'End each table with a blank line.' };
      fail('limit', `the rows of tables lack more than ${LIMITS.paddedCells} cells`, details);
    }
    offset += line.length + 1;
  }
}
