import type { DatabaseDriver } from './engines.js';
import type { QueryParam } from './query.js';

/** What a driver's constructor takes. Which keys are present depends on the driver. */
export interface ConnectionOptions {
  host?: string;
  port?: number;
  user?: string;
  password?: string;
  database?: string;
  /** For `better-sqlite3`, which takes it as an argument of its own. */
  filename?: string;
  /** For `mongodb`, which takes it as an argument of its own. */
  url?: string;
  [option: string]: unknown;
}

export interface Connection {
  readonly host: string | undefined;
  readonly port: number | undefined;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly database: string | undefined;
  readonly params: readonly QueryParam[];
  /** The same connection as a URL with another scheme. */
  readonly url: (scheme: string) => string;
}

const TEXT_OPTIONS = new Set(['host', 'user', 'password', 'database', 'filename']);
const CERTIFICATE_FILES = new Set(['sslcert', 'sslkey', 'sslrootcert']);

/** Drivers want real numbers and booleans: to them the text `false` is true. */
function typedValue([name, value]: QueryParam): unknown {
  if (TEXT_OPTIONS.has(name)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

function typedParams(params: readonly QueryParam[]): Record<string, unknown> {
  return Object.fromEntries(params.map((param) => [param[0], typedValue(param)]));
}

function withoutUndefined(options: Record<string, unknown>): ConnectionOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** As in libpq, a parameter such as `?host=/run/postgresql` wins over the rest of the URI. */
function serverOptions({ host, port, user, password, database, params }: Connection): ConnectionOptions {
  return withoutUndefined({ host, port, user, password, database, ...typedParams(params) });
}

function postgresOptions(connection: Connection): ConnectionOptions {
  const { sslmode, ...options } = serverOptions(connection);
  // `pg` reads `sslmode` only from a connection string; as an option it would be ignored, and TLS left off.
  if (sslmode !== undefined) {
    options.ssl = sslmode === 'no-verify' ? { rejectUnauthorized: false } : sslmode !== 'disable';
  }
  if (connection.params.some(([name]) => CERTIFICATE_FILES.has(name))) {
    options.connectionString = connection.url('postgres');
  }
  return options;
}

function oracleOptions({ host, port, user, password, database = '', params }: Connection): ConnectionOptions {
  const address = host?.includes(':') ? `[${host}]` : host;
  const connectString = address === undefined ? database : `${address}:${port}/${database}`;
  return withoutUndefined({ user, password, connectString, ...typedParams(params) });
}

export const OPTIONS_FOR: Record<DatabaseDriver, (connection: Connection) => ConnectionOptions> = {
  pg: postgresOptions,
  mysql2: serverOptions,
  'node-firebird': serverOptions,
  oracledb: oracleOptions,
  'better-sqlite3': ({ database, params }) => ({ ...typedParams(params), filename: database ?? ':memory:' }),
  mongodb: ({ url }) => ({ url: url('mongodb') }),
  mssql: ({ host = 'localhost', port, user, password, database, params }) =>
    withoutUndefined({ server: host, port, user, password, database, options: typedParams(params) }),
};
