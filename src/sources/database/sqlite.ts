import { resolve } from 'node:path';
import type Driver from 'better-sqlite3';
import fs from 'fs-extra';
import type { DataSource } from '../../config/types.js';
import { fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import { DatabaseUri, LocationError } from '../../location/index.js';
import { parseJson } from '../../text/json.js';
import { toValue, type Value } from '../../text/values.js';
import { type Connection, loadDriver, type Table } from './connection.js';

/** The absolute path of the file that a source reads, if it is a SQLite database. */
export function sqliteFile(source: DataSource, dir: string): string | undefined {
  if (typeof source === 'string') return undefined;
  try {
    const { canonicalEngine, dbname } = DatabaseUri.parse(source.database);
    return canonicalEngine === 'sqlite' && dbname && dbname !== ':memory:' ? resolve(dir, dbname) : undefined;
  } catch (thrown) {
    if (thrown instanceof LocationError) return undefined;
    throw thrown;
  }
}

export function openSqlite(file: string | undefined, dir: string): Connection {
  if (!file || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
    fail('database', 'there is no such file', {
      hint: 'Write "sqlite:shop.db" for a file in the project folder, or "sqlite:/srv/shop.db" for an absolute path.',
    });
  }
  const Database = loadDriver<typeof Driver>('better-sqlite3', 12, dir);
  let database: Driver.Database;
  try {
    database = new Database(file, { readonly: true, fileMustExist: true });
  } catch (thrown) {
    if (!/bindings file|NODE_MODULE_VERSION/.test(messageOf(thrown))) throw thrown;
    fail('database', 'the package "better-sqlite3" is not built for this Node', {
      hint: 'Run "npm rebuild better-sqlite3".',
    });
  }
  return { query: (sql) => select(database, sql), close: () => database.close() };
}

function select(database: Driver.Database, sql: string): Table {
  const statement = database.prepare<[], unknown[]>(sql);
  // A read-only connection would still run VACUUM INTO, which writes another file.
  if (!statement.reader) return { columns: [], rows: [] };
  const columns = statement.columns();
  const rows = statement.raw().safeIntegers().all();
  return {
    columns: columns.map(({ name }) => name),
    rows: rows.map((row) => row.map((cell, at) => valueOf(cell, columns[at]!))),
  };
}

/** SQLite stores truth values as numbers and JSON as text. Only a column's declared type says what they are. */
function valueOf(cell: unknown, { name, type }: Driver.ColumnDefinition): Value {
  if (Buffer.isBuffer(cell)) return cell.toString('base64');
  if (typeof cell === 'bigint' && /^bool/i.test(type ?? '')) return cell !== 0n;
  if (typeof cell !== 'string' || !/^json/i.test(type ?? '')) return toValue(cell);
  try {
    return parseJson(cell);
  } catch (thrown) {
    if (!(thrown instanceof PubmapError)) throw thrown;
    fail('database', `in the column "${name}": ${thrown.message}`, {
      hint: 'Mend the value, or cast the column to text.',
    });
  }
}
