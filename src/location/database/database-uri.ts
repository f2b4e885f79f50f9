import { assertString, LocationError } from '../error.js';
import { joinParts } from '../uri/parts.js';
import { OPTIONS_FOR, type ConnectionOptions } from './connection-options.js';
import { ENGINES, type DatabaseDriver } from './engines.js';
import { HIDDEN, redactQuery, type QueryParam } from './query.js';
import { formatDatabaseUri, parseDatabaseUri, type DatabaseFields, type ParsedDatabaseUri } from './syntax.js';

/** Parts to replace, as plain text. An explicit `undefined` removes the part. */
export type DatabaseUriChanges = Partial<DatabaseFields>;

/** An immutable `db:engine://user:password@host:port/name?params#part`. Its parts are read decoded. */
export class DatabaseUri {
  readonly #uri: ParsedDatabaseUri;

  private constructor(text: string) {
    this.#uri = parseDatabaseUri(text);
  }

  /** The `db:` prefix may be left out before a known engine. */
  static parse(text: string): DatabaseUri {
    return new DatabaseUri(text);
  }

  get engine(): string {
    return this.#uri.fields.engine;
  }

  /** One name for all spellings of an engine: `pg` for `postgresql`. */
  get canonicalEngine(): string {
    return ENGINES.get(this.engine)?.canonical ?? this.engine;
  }

  get hasRecognizedEngine(): boolean {
    return ENGINES.has(this.engine);
  }

  get driver(): DatabaseDriver | undefined {
    return ENGINES.get(this.engine)?.driver;
  }

  get user(): string | undefined {
    return this.#uri.fields.user;
  }

  get password(): string | undefined {
    return this.#uri.fields.password;
  }

  get host(): string | undefined {
    return this.#uri.fields.host;
  }

  /** The port that is written, else the engine's. */
  get port(): number | undefined {
    return this.#uri.fields.port ?? this.defaultPort;
  }

  get defaultPort(): number | undefined {
    return ENGINES.get(this.engine)?.port;
  }

  get dbname(): string | undefined {
    return this.#uri.fields.dbname;
  }

  /** In order, with repeated names kept. */
  get queryParams(): readonly QueryParam[] {
    return this.#uri.fields.queryParams;
  }

  get fragment(): string | undefined {
    return this.#uri.fields.fragment;
  }

  with(changes: DatabaseUriChanges): DatabaseUri {
    const { queryParams = [], ...fields } = { ...this.#uri.fields, ...changes };
    const { engine, user, password, host, dbname, fragment } = fields;
    for (const text of [user, password, host, dbname, fragment, ...queryParams.flat()]) {
      if (text !== undefined) assertString(text, 'a part of a database URI');
    }
    assertString(engine, 'an engine');
    const prefix = ENGINES.has(engine.toLowerCase()) ? this.#uri.prefix : 'db:';
    return new DatabaseUri(prefix + formatDatabaseUri({ ...fields, queryParams }));
  }

  /** The canonical engine, a lower-case host, no default port, and `db:` only where it is needed. */
  canonical(): DatabaseUri {
    const engine = this.canonicalEngine;
    // A host with a slash is the folder of a socket, where case matters.
    const host = this.host?.includes('/') ? this.host : this.host?.toLowerCase();
    const port = this.port === ENGINES.get(engine)?.port ? undefined : this.port;
    const prefix = this.hasRecognizedEngine ? '' : 'db:';
    return new DatabaseUri(prefix + formatDatabaseUri({ ...this.#uri.fields, engine, host, port }));
  }

  /** What the constructor of `driver` takes. Throws for an engine that has no driver. */
  connectionOptions(): ConnectionOptions {
    const { driver, host, port, user, password, queryParams: params } = this;
    if (!driver) throw new LocationError('unsupported-engine', `no Node driver is known for "${this.engine}"`);
    const url = (scheme: string) => {
      const fields = { ...this.#uri.fields, engine: scheme, host: host ?? 'localhost', port, fragment: undefined };
      return formatDatabaseUri(fields);
    };
    return OPTIONS_FOR[driver]({ host, port, user, password, database: this.dbname || undefined, params, url });
  }

  /** The text to show or log: the password, and parameters named like secrets, are hidden. */
  redacted(): string {
    const { prefix, parts } = this.#uri;
    const authority = parts.authority && {
      ...parts.authority,
      userinfo: parts.authority.userinfo?.replace(/:.*/s, `:${HIDDEN}`),
    };
    // JDBC habits put parameters in the path: /shop;password=…
    const path = parts.path.replace(/;(.*)/s, (_all, params: string) => `;${redactQuery(params)}`);
    return prefix + joinParts({ ...parts, authority, path, query: parts.query && redactQuery(parts.query) });
  }

  /** The whole URI, password included. */
  toString(): string {
    return this.#uri.prefix + joinParts(this.#uri.parts);
  }

  /** Redacted, so that logging an object that holds a URI gives nothing away. */
  toJSON(): string {
    return this.redacted();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `DatabaseUri <${this.redacted()}>`;
  }
}
