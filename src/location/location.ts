import { assertString, LocationError, quote } from './error.js';
import { native } from './spec/native.js';
import type { Descent, PathSpec } from './spec/path-spec.js';
import { toWellFormed } from './uri/percent.js';
import { Uri } from './uri/uri.js';
import { UrlBase } from './url-base.js';

export interface LocationOptions {
  /** The path syntax to use; by default, this machine's. */
  readonly spec?: PathSpec | undefined;
}

/** What every location derived from one `new Location()` shares. */
interface Base {
  readonly spec: PathSpec;
  readonly path: string;
  readonly url: UrlBase;
}

/** A location relative to its base. As the constructor's options it skips validation, so it is not exported. */
class RelativeLocation implements LocationOptions {
  readonly spec: PathSpec;
  readonly base: Base;
  /** The names below the base, joined by slashes. */
  readonly below: string;

  constructor(base: Base, below: string) {
    this.spec = base.spec;
    this.base = base;
    this.below = below;
  }
}

/** Matches unless the text is names that are spelled the same on disk and in a URL, with no dot segments. */
const NEEDS_NORMALIZING = /[^\w./-]|(?:^|\/)(?:[./]|$)/;

/** An immutable pair of a path on disk and the URL it is served at. The two move in step. */
export class Location {
  readonly path: string;
  readonly uri: string;
  readonly #relative: RelativeLocation;
  #segments: readonly string[] | undefined;

  constructor(path: string, url: string | Uri, options: LocationOptions = {}) {
    if (options instanceof RelativeLocation) {
      this.#relative = options;
      this.path = path;
      this.uri = String(url);
    } else {
      const base = createBase(path, url instanceof Uri ? url.toString() : url, options.spec ?? native);
      this.#relative = new RelativeLocation(base, '');
      this.path = base.path;
      this.uri = base.url.uri;
    }
    // A subclass's instance is not frozen, as it has its own fields still to add.
    if (new.target === Location) Object.freeze(this);
  }

  /** Takes a location, a `[path, url]` pair, the result of `toJSON`, or two arguments. Never throws for bad input. */
  static from(source: unknown, url?: string | Uri, options?: LocationOptions): Location | undefined {
    if (source instanceof Location) return source;
    const pair = Array.isArray(source) ? source : isRecord(source) ? [source.path, source.uri] : [source, url];
    try {
      return pair.length === 2 ? new Location(pair[0], pair[1], options) : undefined;
    } catch (error) {
      if (error instanceof LocationError) return undefined;
      throw error;
    }
  }

  get spec(): PathSpec {
    return this.#relative.spec;
  }

  /** The names from the base down to here, as they are on disk. */
  get segments(): readonly string[] {
    const { below } = this.#relative;
    return (this.#segments ??= Object.freeze(below === '' ? [] : below.split('/')));
  }

  /** The folder at these disk names, which may hold `/` and `..` but cannot leave the base. */
  catdir(...names: string[]): Location {
    return this.#append(names, 'folder');
  }

  /** The file at these disk names, which may hold `/` and `..` but cannot leave the base. */
  catfile(...names: string[]): Location {
    return this.#append(names, 'file');
  }

  /** The folder that holds this location, or `undefined` at the base. */
  parent(): Location | undefined {
    return this.segments.length === 0 ? undefined : this.#at({ names: this.segments.slice(0, -1), kind: 'folder' });
  }

  /** Whether a path is this location or lies below it. A location must do so with its URL too. */
  contains(other: Location | string): boolean {
    if (other instanceof Location) return this.contains(other.path) && this.fromUri(other.uri) !== undefined;
    return this.spec.descentTo(other, this.path) !== undefined;
  }

  /** The location of a path at or below this one, else `undefined`. Symlinks are not followed. */
  fromPath(path: string): Location | undefined {
    assertString(path, 'a path');
    const descent = this.spec.descentTo(toWellFormed(path), this.path);
    if (!descent?.names.every(this.spec.allowsName)) return undefined;
    return descent.names.length === 0 ? this : this.#at({ ...descent, names: [...this.segments, ...descent.names] });
  }

  /** The location of a URL at or below this one, else `undefined`. A query and a fragment are ignored. */
  fromUri(url: string | Uri): Location | undefined {
    const text = url instanceof Uri ? url.toString() : url;
    assertString(text, 'a URL');
    const names = this.#relative.base.url.namesOf(text, this.segments);
    if (!names) return undefined;
    const kind = names.at(-1) === '' ? 'folder' : 'file';
    if (kind === 'folder') names.pop();
    // This check rejects %2e%2e and %2f: no system allows the names that they decode to.
    if (!names.every(this.spec.allowsName)) return undefined;
    if (!this.segments.every((name, index) => name === names[index])) return undefined;
    return names.length === this.segments.length ? this : this.#at({ names, kind });
  }

  /**
   * The same file under another URL that a host answers with it, as `/a/` for `a/index.html`.
   * @internal
   */
  servedAt(uri: string): Location {
    return new Location(this.path, uri, this.#relative);
  }

  equals(other: unknown): boolean {
    return other instanceof Location && this.path === other.path && this.uri === other.uri;
  }

  toUri(): Uri {
    return new Uri(this.uri);
  }

  toString(): string {
    return this.uri;
  }

  toJSON(): { path: string; uri: string } {
    return { path: this.path, uri: this.uri };
  }

  #append(parts: readonly string[], kind: Descent['kind']): Location {
    for (const part of parts) assertString(part, 'a name');
    const text = parts.length === 1 ? parts[0]! : parts.join('/');
    if (text === '') return this;
    const { base, below, spec } = this.#relative;
    if (this.path === '.' || !isPlain(text, spec)) {
      return this.#at({ names: walk(this.segments, text, spec), kind });
    }
    const relative = new RelativeLocation(base, below === '' ? text : `${below}/${text}`);
    const separator = spec.separator!;
    const folder = below === '' && this.path.endsWith(separator) ? this.path : this.path + separator;
    const path = folder + (separator === '/' ? text : text.replaceAll('/', separator));
    const uri = below === '' && this.uri.endsWith('/') ? this.uri + text : `${this.uri}/${text}`;
    return new Location(path, uri, relative);
  }

  #at(descent: Descent): Location {
    const { base, spec } = this.#relative;
    const { names, kind } = descent;
    if (names.length === 0) return new Location(base.path, base.url.uri, new RelativeLocation(base, ''));
    // Where the path tells a folder from a file, the URL has to as well, or `fromUri` could not find the path.
    const finalSlash = spec.separator === undefined && kind === 'folder' ? '/' : '';
    const relative = new RelativeLocation(base, names.join('/'));
    return new Location(spec.descend(base.path, descent), base.url.uriOf(names) + finalSlash, relative);
  }
}

/** Whether names can be appended to both sides as they stand, which is most of a build's calls. */
function isPlain(text: string, spec: PathSpec): boolean {
  if (spec.separator === undefined || NEEDS_NORMALIZING.test(text)) return false;
  return spec.name === 'unix' || text.split('/').every(spec.allowsName);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function createBase(path: unknown, url: unknown, spec: PathSpec): Base {
  assertString(path, 'the path of a location');
  assertString(url, 'the URL of a location');
  if (path === '' || path.includes('\0')) throw new LocationError('invalid-path', `${quote(path)} is not a path`);
  return { spec, path: spec.catdir(toWellFormed(path)), url: new UrlBase(url) };
}

/** Follows slash-separated names from `start`, checking each one. */
function walk(start: readonly string[], text: string, spec: PathSpec): string[] {
  const names = [...start];
  for (const name of toWellFormed(text).split(spec.separator === '\\' ? /[\\/]/ : '/')) {
    if (name === '' || name === '.') continue;
    if (name === '..') {
      if (names.pop() === undefined) throw new LocationError('outside-base', `${quote(text)} climbs out of its base`);
    } else if (spec.allowsName(name)) names.push(name);
    else throw new LocationError('invalid-name', `${quote(name)} cannot be a file name on ${spec.name}`);
  }
  return names;
}
