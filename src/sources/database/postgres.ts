import type Driver from 'pg';
import { fail } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import type { DatabaseUri } from '../../location/index.js';
import { parseJson } from '../../text/json.js';
import { toValue, type Value } from '../../text/values.js';
import { type Connection, loadDriver, type Table } from './connection.js';

const CONNECT_SECONDS = 10;
const QUERY_SECONDS = 120;

/** Node's codes for a certificate that is self-signed, of an unknown authority, expired or for another host. */
const CERTIFICATE_FAULT = /CERT|^UNABLE_TO_VERIFY/;

// The settings fix how values are spelled, whatever the server's own. After the SELECT, the mode cannot be changed.
const BEGIN = `BEGIN READ ONLY;
  SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO'; SET LOCAL IntervalStyle = 'iso_8601';
  SET LOCAL bytea_output = 'hex'; SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = '${QUERY_SECONDS}s';
  SELECT 1`;

export async function openPostgres(uri: DatabaseUri, dir: string): Promise<Connection> {
  const { Client, types } = loadDriver<typeof Driver>('pg', 8, dir);
  const { connect_timeout: seconds, ...options } = uri.connectionOptions();
  const client = new Client({
    connectionTimeoutMillis: 1000 * Number(seconds ?? CONNECT_SECONDS),
    // For a server that stops answering, and so cannot report its own timeout.
    query_timeout: 1000 * (QUERY_SECONDS + CONNECT_SECONDS),
    fallback_application_name: 'pubmap',
    ...options,
    types: { getTypeParser: (type: number) => parserFor(type, types.getTypeParser(TEXT_ARRAY as number)) },
  });
  // A lost connection also fails the query, but an event that nobody hears would end the process.
  client.on('error', () => {});
  try {
    await client.connect();
  } catch (thrown) {
    // The driver leaves the socket open when it is the one to give up, as for want of a password.
    void client.end().catch(() => {});
    if (!CERTIFICATE_FAULT.test((thrown as NodeJS.ErrnoException).code ?? '')) throw thrown;
    fail('database', messageOf(thrown), {
      hint: 'Unlike psql, Pubmap checks the server’s certificate under "sslmode=require" too. Name the certificate of its authority in NODE_EXTRA_CA_CERTS, or write "sslmode=no-verify" to encrypt without the check.',
    });
  }
  return { query: (sql) => select(client, sql), close: () => client.end() };
}

async function select(client: Driver.Client, text: string): Promise<Table> {
  await client.query(BEGIN);
  try {
    // The extended protocol takes one statement only, so none can follow a COMMIT.
    const query = { text, rowMode: 'array' as const, queryMode: 'extended' };
    const { fields, rows } = await client.query<Value[]>(query);
    return { columns: fields.map(({ name }) => name), rows };
  } finally {
    await client.query('ROLLBACK').catch(() => {});
  }
}

type Parser = (text: string) => Value;

const asText: Parser = (text) => text;
const asInteger: Parser = (text) => toValue(BigInt(text));
const asFloat: Parser = (text) => toValue(Number(text));
const asTime: Parser = (text) => text.replace(' ', 'T').replace(/\+00$/, 'Z');

const TEXT_ARRAY = 1009;

/** The driver's own parsers read dates in the machine's zone. A type that is not here stays text. */
const TYPES: Record<string, [id: number, arrayId: number, parse: Parser]> = {
  bool: [16, 1000, (text) => text === 't'],
  bytea: [17, 1001, (text) => Buffer.from(text.slice(2), 'hex').toString('base64')],
  int2: [21, 1005, asInteger],
  int4: [23, 1007, asInteger],
  int8: [20, 1016, asInteger],
  float4: [700, 1021, asFloat],
  float8: [701, 1022, asFloat],
  json: [114, 199, parseJson],
  jsonb: [3802, 3807, parseJson],
  timestamp: [1114, 1115, asTime],
  timestamptz: [1184, 1185, asTime],
  date: [1082, 1182, asText],
  time: [1083, 1183, asText],
  numeric: [1700, 1231, asText],
  text: [25, TEXT_ARRAY, asText],
  char: [1042, 1014, asText],
  varchar: [1043, 1015, asText],
  uuid: [2950, 2951, asText],
};

function parserFor(type: number, splitArray: Parser): Parser {
  const [, arrayId, parse = asText] = Object.values(TYPES).find((ids) => ids.includes(type)) ?? [];
  const parseItem = (item: Value): Value =>
    Array.isArray(item) ? item.map(parseItem) : typeof item === 'string' ? parse(item) : item;
  return type === arrayId ? (text) => parseItem(splitArray(text)) : parse;
}
