import { assertString, LocationError } from '../error.js';
import { asciiForm, canonicalForm, haveSameOrigin, iriForm } from './forms.js';
import { disambiguate, joinParts, splitUri, stripBlanks, type UriParts } from './parts.js';
import { decode, encodeSegment } from './percent.js';
import { referenceTo, resolveReference } from './resolve.js';

export interface UriOptions {
  /** What `absolute()` and `relative()` use when they are given no base. */
  readonly base?: string | Uri | undefined;
  /** Puts off parsing, and its errors, until a part is read. */
  readonly lazy?: boolean | undefined;
}

/** Parts to replace, as URI text. An explicit `undefined` removes the part. */
export interface UriChanges {
  readonly path?: string | undefined;
  readonly query?: string | undefined;
  readonly fragment?: string | undefined;
}

type UriClass<T> = new (text: string, options?: UriOptions) => T;

const LAZY: UriOptions = { lazy: true };

/** An immutable URI, IRI or relative reference. Its parts are kept as written. */
export class Uri {
  #text: string;
  #base: Uri | undefined;
  #parsed: UriParts | undefined;

  constructor(text: string, { base, lazy }: UriOptions = {}) {
    assertString(text, 'a URI');
    this.#text = stripBlanks(text);
    if (base !== undefined) this.#base = base instanceof Uri ? base : new Uri(base, { lazy });
    if (!lazy) this.#parsed = splitUri(this.#text);
  }

  /** Takes any characters. Throws only for a malformed host or port, as in `http://localhost:PORT/`. */
  static parse<T extends Uri>(this: UriClass<T>, text: string, options?: UriOptions): T {
    return new this(text, options);
  }

  /** Like `parse`, but gives `undefined` where that throws. */
  static from<T extends Uri>(this: UriClass<T>, text: string, options?: Pick<UriOptions, 'base'>): T | undefined {
    try {
      return new this(text, { base: options?.base });
    } catch (error) {
      if (error instanceof LocationError) return undefined;
      throw error;
    }
  }

  /** Encodes one name as one path segment. */
  static encode(name: string): string {
    assertString(name, 'a name');
    return encodeSegment(name);
  }

  /** Decodes UTF-8 escapes and leaves bad ones as written. */
  static decode(text: string): string {
    assertString(text, 'the text to decode');
    return decode(text);
  }

  get scheme(): string | undefined {
    return this.#parts.scheme;
  }

  /** Everything before the `@`, a password included. */
  get user(): string | undefined {
    return this.#parts.authority?.userinfo;
  }

  get host(): string | undefined {
    return this.#parts.authority?.host;
  }

  /** The port that is written, never the scheme's default. */
  get port(): number | undefined {
    const port = this.#parts.authority?.port;
    return port ? Number(port) : undefined;
  }

  get path(): string {
    return this.#parts.path;
  }

  get query(): string | undefined {
    return this.#parts.query;
  }

  get fragment(): string | undefined {
    return this.#parts.fragment;
  }

  get base(): Uri | undefined {
    return this.#base;
  }

  /** Resolves this reference against a base, which has a scheme or starts with a slash. */
  absolute(base: string | Uri | undefined = this.#base): this {
    const parts = this.#parts;
    const from = base === undefined && parts.scheme !== undefined ? parts : Uri.#baseParts(base);
    return this.#derive(resolveReference(parts, from));
  }

  /** The reference that leads here from a base. A URI of another origin stays as it is. */
  relative(base: string | Uri | undefined = this.#base): this {
    const from = Uri.#baseParts(base);
    const target = resolveReference(this.#parts, from);
    if (!haveSameOrigin(target, from) || !isRooted(target) || !isRooted(from)) return this;
    return this.#derive(referenceTo(target, from));
  }

  /** Drops the scheme and the authority. A URI without a host, such as `mailto:`, stays as it is. */
  hostless(): this {
    const { authority, path, query, fragment } = this.#parts;
    if (!authority) return this;
    return this.#derive({ scheme: undefined, authority: undefined, path: path || '/', query, fragment });
  }

  /** Normalizes case, escapes, dot segments and the default port. */
  canonical(): this {
    return this.#derive(canonicalForm(this.#parts));
  }

  /** Escapes whatever a URI may not hold, and writes the host in Punycode. */
  toAscii(): this {
    return this.#derive(asciiForm(this.#parts));
  }

  /** The form for people to read: non-ASCII characters are decoded, in the host too. */
  toIri(): this {
    return this.#derive(iriForm(this.#parts));
  }

  with(changes: UriChanges): this {
    const { path = '', query, fragment } = { ...this.#parts, ...changes };
    for (const part of [path, query, fragment]) if (part !== undefined) assertString(part, 'a part of a URI');
    return this.#derive({
      ...this.#parts,
      path: path.replace(/[?#]/g, encodeSegment),
      query: query?.replaceAll('#', '%23'),
      fragment,
    });
  }

  /** Whether both have the same canonical ASCII form. */
  equals(other: string | Uri): boolean {
    const that = other instanceof Uri ? other : Uri.from(other);
    return that !== undefined && this.toAscii().canonical().#text === that.toAscii().canonical().#text;
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} <${this.#text}>`;
  }

  get #parts(): UriParts {
    return (this.#parsed ??= splitUri(this.#text));
  }

  #derive(changed: UriParts): this {
    const parts = disambiguate(changed);
    const uri = new (this.constructor as UriClass<this>)('', LAZY);
    // The fields are set directly, so that text made of known parts is not parsed again.
    uri.#text = joinParts(parts);
    uri.#parsed = parts;
    uri.#base = this.#base;
    return uri;
  }

  static #baseParts(base: string | Uri | undefined): UriParts {
    if (base === undefined) throw new LocationError('invalid-base', 'the URI has no base, and none was given');
    const parts = (base instanceof Uri ? base : new Uri(base)).#parts;
    if (parts.scheme !== undefined || isRooted(parts)) return parts;
    throw new LocationError('invalid-base', 'a base must have a scheme or start with "/"');
  }
}

function isRooted({ authority, path }: UriParts): boolean {
  return authority !== undefined || path.startsWith('/');
}

/**
 * Joins URL text with exactly one slash between parts; nothing is encoded or resolved.
 * The result ends in a slash if the last part does, or is empty.
 */
export function joinUrl(base: string, ...parts: string[]): string {
  assertString(base, 'a base URL');
  let url = base;
  for (const part of parts) {
    assertString(part, 'a part of a URL');
    if (url.includes('?') || url.includes('#')) {
      throw new LocationError('invalid-base', 'a path cannot follow the query or fragment of a URL');
    }
    url = `${withoutFinalSlashes(url)}/${part.replace(/^\/+/, '')}`;
  }
  return url;
}

function withoutFinalSlashes(url: string): string {
  let end = url.length;
  while (url[end - 1] === '/') end--;
  // The first two slashes of file:/// mark its empty host and are no part of the path.
  const isBareScheme = url.startsWith('://', end - 1) && url.indexOf('/') === end;
  return url.slice(0, isBareScheme ? end + 2 : end);
}
