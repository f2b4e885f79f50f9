import { type Diagnostic, fail, note, warning } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';
import { type CsvRecord, failTooLarge, splitRecords } from './csv-records.js';
import { blankOf } from './parsed.js';
import { EVERY_ITEM, isIndex, ORDER, type Typed } from './spelling.js';
import type { Fields } from './values.js';

type Column = [name: string, at: number];

/** The rows of a table, by the names in its header. Cells stay text, and an empty one is `null`. */
export function readCsv(
  text: string,
  usualDelimiter: string,
  diagnostics: Diagnostic[] = [],
): Typed & { value: Fields[] } {
  refuseOtherFormats(text);
  const records = splitRecords(text, usualDelimiter);
  const head = [...records.from(0, 100)];
  const start = headerIndex(head);
  const header = head[start];
  if (!header) {
    diagnostics.push(warning('csv', 'the file is empty', { hint: 'Export it again, or give it a header row.' }));
    return { value: [] };
  }
  // Such a line could be the header itself: of fewer columns, or of one whose cells hold lists.
  const isDoubtful = ({ filled, cells, line }: CsvRecord) =>
    filled > 1 || (cells.length === 1 && line + 1 === header.line);
  if (head.slice(0, start).some(isDoubtful)) {
    const hint = 'If the header is one of the lines above, give each column a name there.';
    diagnostics.push(
      note('csv', 'this row was taken as the header, and what is above it as a title', { line: header.line, hint }),
    );
  }
  // Exports that were joined, or that were made for print, repeat the header.
  const isHeader = ({ cells }: CsvRecord) => header.filled > 1 && header.cells.every((name, at) => name === cells[at]);
  function* rows(): Generator<CsvRecord> {
    for (const row of records.from(start + 1)) if (!isHeader(row)) yield row;
  }
  const { columns, count, last } = survey(header, rows());
  diagnostics.push(...doubtsAbout(header, last, columns));
  if (count * columns.length > text.length + LIMITS.paddedCells) {
    fail('limit', `the rows lack more than ${LIMITS.paddedCells} cells`, {
      line: header.line,
      hint: 'Remove unused columns.',
    });
  }
  if (count * columns.length > LIMITS.csvCells) failTooLarge();
  const names = columns.map(([name]) => name);
  const json = blankOf(names);
  const blank: Fields = JSON.parse(json);
  const hasIndex = names.some(isIndex);
  const value = Array.from(rows(), ({ cells }) => {
    // A copy is as compact as what was parsed, unless it has a key of digits.
    const row: Fields = hasIndex ? JSON.parse(json) : { ...blank };
    for (const [name, at] of columns) row[name] = cells[at] || null;
    return row;
  });
  return { value, spelling: hasIndex ? { [EVERY_ITEM]: { [ORDER]: names } } : undefined };
}

function refuseOtherFormats(text: string): void {
  if (text.includes('\0')) {
    fail('csv', 'the file holds a NUL byte, so it is damaged, or a workbook and not text', {
      line: positionAt(text, text.indexOf('\0')).line,
      hint: 'In the spreadsheet, save it as "CSV UTF-8".',
    });
  }
  if (/^\s*```/.test(text)) {
    fail('csv', 'the table is fenced', { line: 1, hint: 'Remove the ``` lines around the data.' });
  }
}

const MOST_TITLE_ROWS = 20;

/** Passes over a title: rows of one cell, or a label and its value, that are narrower than the table below. */
function headerIndex(sample: CsvRecord[]): number {
  const isTitle = ({ filled, cells, line }: CsvRecord, at: number) => {
    const below = sample.slice(at + 1);
    const wider = below.filter((row) => row.filled > filled);
    if (wider.length === 0 || below.filter((row) => row.cells.length > filled).length * 2 < below.length) return false;
    if (filled === 1) return true;
    // Wider rows right below two names may as well be rows with a cell too many.
    const isSetApart = wider[0]!.line - line > below.indexOf(wider[0]!) + 1;
    return /^#\s*\S/.test(cells[0]!) || (filled === 2 && (isSetApart || cells[0]!.endsWith(':')));
  };
  const start = sample.slice(0, MOST_TITLE_ROWS).findIndex((row, at) => !isTitle(row, at));
  // A row that starts with a number is more likely data than names.
  return start > 0 && !/^[\d.,-]+$/.test(sample[start]!.cells[0]!) ? start : 0;
}

function survey(header: CsvRecord, rows: Iterable<CsvRecord>) {
  const named = header.cells.findLastIndex(Boolean) + 1;
  const used = new Set<number>();
  let count = 0;
  let last: CsvRecord | undefined;
  for (last of rows) {
    const { cells, line } = last;
    count++;
    const length = cells.findLastIndex(Boolean) + 1;
    if (length > named && cells.length > header.cells.length) {
      fail('csv', `this row has ${length} cells, but the header on line ${header.line} names ${named}`, {
        line,
        hint: 'Put quotes around a cell that holds the separator, or name the column.',
      });
    }
    for (let at = 0; at < length; at++) if (cells[at] && !header.cells[at]) used.add(at);
  }
  const columns = new Map<string, number>();
  for (const [at, written] of header.cells.entries()) {
    if (!written && !used.has(at)) continue;
    const name = written.replace(/\s+/g, ' ').normalize() || `column${at + 1}`;
    if (columns.has(name)) {
      fail('csv', `two columns are named "${name}"`, {
        line: header.line,
        hint: 'Start with a row that gives each column its own name.',
      });
    }
    columns.set(name, at);
  }
  return { columns: [...columns], count, last };
}

/** Layouts that are meant for the eye, and read wrongly as rows. */
function doubtsAbout(header: CsvRecord, last: CsvRecord | undefined, columns: Column[]): Diagnostic[] {
  const doubts: Diagnostic[] = [];
  // Tools that number the rows leave that first column unnamed.
  const unnamed = columns.find(([, at]) => at > 0 && !header.cells[at]);
  if (unnamed) {
    const hint = 'The header must be one row, with a name for each column.';
    doubts.push(warning('csv', `a column has no name, and was read as "${unnamed[0]}"`, { line: header.line, hint }));
  }
  if (last && last.filled < header.filled && /^((grand )?totals?|sum):?$/i.test(last.cells.find(Boolean)!)) {
    const hint = 'Remove it, or fill its other cells if it is an item.';
    doubts.push(warning('csv', 'the last row looks like a total, but was read as an item', { line: last.line, hint }));
  }
  return doubts;
}
