import { assertString, LocationError } from '../error.js';
import { splitUri, stripBlanks, type UriParts } from '../uri/parts.js';
import { decode, encodeComponent } from '../uri/percent.js';
import { ENGINES } from './engines.js';
import { formatQuery, parseQuery, type QueryParam } from './query.js';

/** The decoded content of a database URI. */
export interface DatabaseFields {
  readonly engine: string;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly host: string | undefined;
  readonly port: number | undefined;
  readonly dbname: string | undefined;
  readonly queryParams: readonly QueryParam[];
  readonly fragment: string | undefined;
}

export interface ParsedDatabaseUri {
  readonly prefix: 'db:' | '';
  readonly parts: UriParts;
  readonly fields: DatabaseFields;
}

/** The error never quotes the input: in a malformed URI, any part may be the password. */
function invalid(reason: string): LocationError {
  return new LocationError('invalid-database-uri', `invalid database URI: ${reason}`);
}

export function parseDatabaseUri(input: string): ParsedDatabaseUri {
  assertString(input, 'a database URI');
  const text = stripBlanks(input);
  const prefix = /^db:/i.test(text) ? 'db:' : '';
  const parts = split(text.slice(prefix.length));
  const engine = parts.scheme?.toLowerCase();
  if (engine === undefined) throw invalid('it names no engine, as in db:pg://host/name');
  if (!prefix && !ENGINES.has(engine)) throw invalid('the engine is not a known one, so "db:" must come first');
  if (hasMisplacedLogin(parts, engine)) {
    throw invalid('"@" is out of place; percent-encode / ? # and @ in names and passwords');
  }
  return { prefix, parts, fields: readFields(parts, engine) };
}

function split(text: string): UriParts {
  try {
    return splitUri(text);
  } catch {
    throw invalid('the host or port is malformed; percent-encode / ? and # in a password');
  }
}

/** Detects an unescaped `/`, `?` or `#` in a password, which would leave the rest of it where nothing redacts it. */
function hasMisplacedLogin({ path, query = '', fragment = '' }: UriParts, engine: string): boolean {
  if (ENGINES.get(engine)?.canonical === 'sqlite') return false;
  const queryNames = query.split('&').map((pair) => pair.split('=', 1)[0]);
  return [path, fragment, ...queryNames].some((text) => text?.includes('@'));
}

function readFields({ authority, path, query = '', fragment }: UriParts, engine: string): DatabaseFields {
  const [user, ...password] = authority?.userinfo?.split(':') ?? [];
  return {
    engine,
    user: user && decode(user),
    password: password.length > 0 ? decode(password.join(':')) : undefined,
    host: authority?.host ? decode(authority.host.replace(/^\[|\]$/g, '')) : undefined,
    port: authority?.port ? Number(authority.port) : undefined,
    // After an authority the first slash only separates, so an absolute file name takes a second.
    dbname: path === '' ? undefined : decode(authority ? path.slice(1) : path),
    queryParams: parseQuery(query),
    fragment: fragment && decode(fragment),
  };
}

/** Writes the URI without its `db:` prefix. */
export function formatDatabaseUri(fields: DatabaseFields): string {
  const { engine, dbname, queryParams, fragment } = fields;
  if (!/^[a-z][a-z\d+.-]*$/i.test(engine ?? '')) throw invalid('the engine is not a plain name');
  const authority = formatAuthority(fields);
  const name = dbname?.split('/').map(encodeComponent).join('/').replaceAll('%3A', ':');
  const needsSlashes = authority !== '' || name === '' || name?.startsWith('//');
  const location = needsSlashes ? `//${authority}${name === undefined ? '' : `/${name}`}` : (name ?? '');
  const query = formatQuery(queryParams);
  return `${engine}:${location}${query ? `?${query}` : ''}${fragment === undefined ? '' : `#${encodeComponent(fragment)}`}`;
}

function formatAuthority({ user, password, host = '', port }: DatabaseFields): string {
  if (port !== undefined && !Number.isInteger(port)) throw invalid('the port is not a whole number');
  const login = password === undefined ? [user] : [user ?? '', password];
  const userinfo = login.map((part) => encodeComponent(part ?? '')).join(':');
  const address = host.includes(':') && /^[\da-f:.]+$/i.test(host) ? `[${host}]` : encodeComponent(host);
  return (login[0] === undefined ? '' : `${userinfo}@`) + address + (port === undefined ? '' : `:${port}`);
}
