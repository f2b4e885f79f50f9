import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fail } from '../../diagnostics/diagnostic.js';
import { systemCode } from '../../diagnostics/thrown.js';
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

/** The project's own copy comes first, since Pubmap may be installed globally or run by npx. */
export function loadDriver<T>(name: string, version: number, dir: string): T {
  for (const from of [join(dir, 'package.json'), import.meta.url]) {
    const require = createRequire(from);
    try {
      require.resolve(name);
    } catch (thrown) {
      if (systemCode(thrown) === 'MODULE_NOT_FOUND') continue;
      throw thrown;
    }
    return require(name) as T;
  }
  fail('database', `the package "${name}" is not installed`, {
    hint: `Run "npm install ${name}@${version}" in the project folder.`,
  });
}
