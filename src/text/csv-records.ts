import type { Options } from 'csv-parse/sync';
import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { lazy } from '../runtime/libraries.js';

const library = lazy<typeof import('csv-parse/sync')>(() => require('csv-parse/sync'));

export interface CsvRecord {
  line: number;
  cells: string[];
  /** How many cells are not empty. */
  filled: number;
}

/** The records that are not empty. Their cells are in one list, as an object for each would cost more than its text. */
export class CsvRecords {
  readonly #cells: string[] = [];
  readonly #ends: number[] = [];
  readonly #lines: number[] = [];

  add(line: number, cells: string[]): void {
    if (!cells.some(Boolean)) return;
    for (const cell of cells) this.#cells.push(cell);
    if (this.#cells.length > LIMITS.csvCells) failTooLarge();
    if (this.#ends.push(this.#cells.length) > LIMITS.csvRows) failTooLarge();
    this.#lines.push(line);
  }

  *from(start = 0, end = Infinity): Generator<CsvRecord> {
    for (let at = start; at < Math.min(end, this.#ends.length); at++) {
      const cells = this.#cells.slice(at === 0 ? 0 : this.#ends[at - 1], this.#ends[at]);
      yield { line: this.#lines[at]!, cells, filled: cells.reduce((sum, cell) => (cell ? sum + 1 : sum), 0) };
    }
  }
}

export function failTooLarge(): never {
  fail(
    'limit',
    `the table has more than ${LIMITS.csvCells / 1e6} million cells or ${LIMITS.csvRows / 1e6} million rows`,
    {
      line: 1,
      hint: 'Split it, or remove unused columns.',
    },
  );
}

/** Counting is much quicker than parsing. A stray quote makes the count too low, so the records count again. */
function refuseTooLarge(text: string, delimiter: string): void {
  if (text.length <= LIMITS.csvRows) return;
  const between = delimiter.charCodeAt(0);
  let [cells, rows, isQuoted] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) isQuoted = !isQuoted;
    else if (!isQuoted && code === between) cells++;
    else if (!isQuoted && code === 0x0a) rows++;
  }
  if (rows > LIMITS.csvRows || rows + cells > LIMITS.csvCells) failTooLarge();
}

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE = { chars: 256 * 1024, records: 100 };

/** Splits text at the delimiter that it declares or uses. `usual` wins when nothing tells them apart. */
export function splitRecords(text: string, usual: string): CsvRecords {
  // Excel's declaration. Its line stays, empty, so that the others keep their numbers.
  const [declaration = '', declared] = /^"?sep=([^"\n])"?[,;\t ]*$/im.exec(text.slice(0, 100).split('\n')[0]!) ?? [];
  const table = text.slice(declaration.length);
  const delimiter = declared ?? guessDelimiter(table, usual);
  refuseTooLarge(table, delimiter);
  const strict = readStrictly(table, delimiter);
  if (strict) return strict;
  // A quote inside a cell, as in 5" disk, is harmless. One that opens a cell and runs on would swallow rows.
  const { records, faultLine } = read(table, { delimiter, relax_quotes: true });
  let runaway: CsvRecord | undefined;
  for (const record of records.from()) {
    if (record.cells.some((cell) => cell.startsWith('"') && cell.includes('\n'))) runaway ??= record;
  }
  if (!runaway && faultLine === undefined) return records;
  fail('csv', 'a quote that opens a cell in this row is not closed at its end', {
    line: runaway?.line ?? faultLine,
    hint: 'Put the whole cell in quotes, and double each quote inside it: "a 5"" disk".',
  });
}

function readStrictly(text: string, delimiter: string): CsvRecords | undefined {
  const { records, faultLine } = read(text, { delimiter });
  return faultLine === undefined ? records : undefined;
}

/** The one that splits the most rows, and then the most evenly. A list in a cell loses, as it leaves the header whole. */
function guessDelimiter(text: string, usual: string): string {
  const sample = text.slice(0, SAMPLE.chars);
  const scored = [...new Set([usual, ...DELIMITERS])].map((delimiter) => {
    const records = [...read(sample, { delimiter, relax_quotes: true, to: SAMPLE.records }).records.from()];
    const widths = records.map(({ cells }) => cells.length);
    const split = widths.filter((width) => width > 1);
    const counts = split.map((width) => split.filter((other) => other === width).length);
    const even = Math.max(0, ...counts);
    // Below a title come names. Rows that start alike are rather a single column of lists.
    const [first, second] = records.filter(({ filled }) => filled > 1).map(({ cells }) => cells[0]);
    const isColumn = widths[0] === 1 && Boolean(first) && first === second;
    const isTable = !isColumn && split.length * 2 >= widths.length;
    return {
      delimiter,
      score: isTable ? split.length + even : 0,
      width: isTable ? (split[counts.indexOf(even)] ?? 0) : 0,
    };
  });
  return scored.toSorted((a, b) => b.score - a.score || b.width - a.width)[0]!.delimiter;
}

function read(text: string, options: Options): { records: CsvRecords; faultLine?: number } {
  const { parse, CsvError } = library();
  const records = new CsvRecords();
  let line = 1;
  const keep = (written: string[], { lines }: { lines: number }) => {
    records.add(line, written.map(cleanCell));
    line = lines + 1;
    return null;
  };
  try {
    parse(text, { ...options, record_delimiter: '\n', relax_column_count: true, trim: true, on_record: keep });
    return { records };
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    return { records, faultLine: line };
  }
}

/** `="007"` is how exports keep a spreadsheet from dropping the zeros. */
const cleanCell = (cell: string) => cell.trim().replace(/^="([^"]*)"$/, '$1');
