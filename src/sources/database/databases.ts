import type { DataSource } from '../../config/types.js';
import { fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import { DatabaseUri } from '../../location/index.js';
import type { Fields } from '../../text/values.js';
import type { Connection, Table } from './connection.js';
import { openPostgres } from './postgres.js';
import { openSqlite, sqliteFile } from './sqlite.js';

type Query = Exclude<DataSource, string>;

const HINTS = {
  uri: 'Write it like "sqlite:shop.db" or "postgres://user@host/shop".',
  connect: 'Check that the database is up, and its address and login. Pages that show this data were left as they are.',
  query: 'The query must be one statement that only reads, such as a SELECT.',
};

/** The databases of one build. Each is opened once, so one that is down is waited for once. */
export class Databases {
  readonly #dir: string;
  readonly #connections = new Map<string, Promise<Connection>>();

  constructor(dir: string) {
    this.#dir = dir;
  }

  /** Whatever goes wrong is thrown as a message that holds no password. */
  async rows(name: string, source: Query): Promise<Fields[]> {
    let uri: DatabaseUri | undefined;
    let step: keyof typeof HINTS = 'uri';
    try {
      uri = DatabaseUri.parse(source.database);
      step = 'connect';
      if (!this.#connections.has(source.database)) this.#connections.set(source.database, this.#open(uri, source));
      const connection = await this.#connections.get(source.database)!;
      step = 'query';
      return rowsOf(await connection.query(source.query));
    } catch (thrown) {
      const from = uri ? ` from ${uri.redacted()}` : '';
      const hint = thrown instanceof PubmapError ? thrown.diagnostics[0]?.hint : undefined;
      fail('database', `cannot read the data "${name}"${from}: ${causeOf(thrown, uri)}`, { hint: hint ?? HINTS[step] });
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#connections.values()].map(async (opening) => (await opening).close()));
  }

  async #open(uri: DatabaseUri, source: Query): Promise<Connection> {
    if (uri.driver === 'better-sqlite3') return openSqlite(sqliteFile(source, this.#dir), this.#dir);
    if (uri.driver === 'pg') return openPostgres(uri, this.#dir);
    fail('database', 'Pubmap reads only SQLite and PostgreSQL', {
      hint: 'Export the rows as CSV or JSON, and name that file.',
    });
  }
}

function rowsOf({ columns, rows }: Table): Fields[] {
  if (columns.length === 0) fail('database', 'the statement is not a query');
  const repeated = columns.find((name, at) => columns.indexOf(name) !== at);
  if (repeated !== undefined) fail('database', `two columns are named "${repeated}"`, { hint: 'Rename one with AS.' });
  return rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]!])));
}

function causeOf(thrown: unknown, uri: DatabaseUri | undefined): string {
  // A host with several addresses fails once for each, in an error that has no message of its own.
  const message = thrown instanceof AggregateError ? thrown.errors.map(messageOf).join('; ') : messageOf(thrown);
  if (thrown instanceof PubmapError) return message;
  if (message.includes('client password must be')) return 'the server asks for a password, and none is given';
  const inQuery = uri?.queryParams.filter(([key]) => /pass/i.test(key)).map(([, value]) => value) ?? [];
  const secrets = [uri?.password, ...inQuery, process.env.PGPASSWORD];
  return secrets.reduce<string>((text, secret) => (secret ? text.replaceAll(secret, '***') : text), message);
}
