import { fail } from '../../diagnostics/diagnostic.js';
import { loadOptionalPeer } from '../../runtime/libraries.js';
import type { Value } from '../../text/values.js';

export interface Table {
  columns: string[];
  rows: Value[][];
}

/** An open database that refuses to be written. */
export interface Connection {
  /** A statement that is not a query has no columns. */
  query(sql: string): Table | Promise<Table>;
  close(): unknown;
}

export function loadDriver<T>(name: string, version: number, dir: string): T {
  const driver = loadOptionalPeer<T>(name, dir);
  if (driver) return driver;
  fail('database', `the package "${name}" is not installed`, {
    hint: `Run "npm install ${name}@${version}" in the project folder.`,
  });
}
