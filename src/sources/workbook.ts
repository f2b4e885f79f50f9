import { type Diagnostic, fail, note } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { messageOf } from '../diagnostics/thrown.js';
import { peerLoader } from '../runtime/libraries.js';

type Cell = string | number | boolean | Date | null;
type ReadSheets = (bytes: Buffer) => Promise<{ sheet: string; data: Cell[][] }[]>;

const LIBRARY = 'read-excel-file/node';
const SAVE_AGAIN = 'In the spreadsheet, save it as .xlsx with no password, or as "CSV UTF-8".';

export const canReadWorkbooks = (dir: string): boolean => peerLoader(LIBRARY, dir) !== undefined;
export const WORKBOOK_HINT = 'Run "npm install read-excel-file@9" in the project folder.';

/** The sizes that the archive's own list gives for its files. */
function unpackedBytes(zip: Buffer): number {
  let sum = 0;
  for (let at = -1; (at = zip.indexOf('PK\x01\x02', at + 1, 'latin1')) !== -1 && at + 46 < zip.length;) {
    if (
      zip.toString('latin1', at + 46, at + 49) === 'xl/' &&
      !zip.toString('latin1', at + 46, at + 54).startsWith('xl/media')
    ) {
      sum += zip.readUInt32LE(at + 24);
    }
  }
  return sum;
}

function textOf(cell: Cell): string {
  if (cell instanceof Date) {
    return new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  }
  // A spreadsheet shows 15 digits, which hides the noise of its sums.
  return String(typeof cell === 'number' ? Number(cell.toPrecision(15)) : (cell ?? ''));
}

/** The first sheet that holds anything, as CSV with a line for each row. */
export async function workbookAsCsv(bytes: Buffer, dir: string, diagnostics: Diagnostic[]): Promise<string> {
  const library = peerLoader(LIBRARY, dir)?.(LIBRARY) as ReadSheets | { default: ReadSheets } | undefined;
  if (!library) fail('data', 'the package "read-excel-file" is not installed', { hint: WORKBOOK_HINT });
  if (unpackedBytes(bytes) > LIMITS.workbookBytes) {
    fail('limit', `the workbook unpacks to more than ${megabytes(LIMITS.workbookBytes)}`, {
      hint: 'Save the sheet as CSV.',
    });
  }
  let sheets: Awaited<ReturnType<ReadSheets>>;
  try {
    sheets = await ('default' in library ? library.default : library)(bytes);
  } catch (thrown) {
    fail('data', `the workbook cannot be read: ${messageOf(thrown).split('\n')[0]}`, { hint: SAVE_AGAIN });
  }
  const [first, ...others] = sheets.filter(({ data }) => data.length > 0);
  if (others.length > 0) {
    diagnostics.push(
      note('csv', `only the sheet "${first!.sheet}" is read`, {
        hint: 'Save each of the others as a file of its own.',
      }),
    );
  }
  // The final comma lets the reader tell the delimiter, even of a single column.
  return (first?.data ?? [])
    .map((row) => `${row.map((cell) => `"${textOf(cell).replaceAll('"', '""')}"`).join()},\n`)
    .join('');
}
