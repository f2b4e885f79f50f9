import { LocationError } from './error.js';
import { asciiForm, canonicalForm, haveSameOrigin } from './uri/forms.js';
import { disambiguate, joinParts, splitUri, stripBlanks, type UriParts } from './uri/parts.js';
import { decodeStrictly, encodeIllegal, encodeSegment } from './uri/percent.js';
import { resolveReference } from './uri/resolve.js';

/** The URL side of a location's base: maps names to the URLs below it, and back. */
export class UrlBase {
  /** The base in canonical ASCII form. It ends in a slash only if it was written so, or is a root. */
  readonly uri: string;
  readonly #folder: UriParts;
  readonly #prefix: string;
  readonly #names: readonly (string | undefined)[];

  constructor(url: string) {
    const parts = disambiguate(canonicalForm(asciiForm(splitUri(stripBlanks(url)))));
    if (parts.query !== undefined || parts.fragment !== undefined) {
      throw new LocationError('invalid-base', 'the URL of a location cannot have a query or a fragment');
    }
    if (!parts.path.startsWith('/')) {
      throw new LocationError('invalid-base', 'the URL of a location must have a host or start with "/"');
    }
    this.uri = joinParts(parts);
    this.#folder = parts.path.endsWith('/') ? parts : { ...parts, path: `${parts.path}/` };
    this.#prefix = joinParts(this.#folder);
    this.#names = this.#folder.path.split('/').slice(0, -1).map(decodeName);
  }

  uriOf(names: readonly string[]): string {
    return names.length === 0 ? this.uri : this.#prefix + names.map(encodeSegment).join('/');
  }

  /**
   * The decoded names that lead from the base to `url`, the last one empty after a final slash.
   * A relative `url` starts in the folder `from`. The names are not yet checked against any file system.
   */
  namesOf(url: string, from: readonly string[]): string[] | undefined {
    const target = this.#resolve(url, from);
    if (!target || !haveSameOrigin(target, this.#folder)) return undefined;
    const names = target.path.split('/').map(decodeName);
    if (!this.#names.every((name, index) => name === names[index])) return undefined;
    return names.every((name) => name !== undefined) ? names.slice(this.#names.length) : undefined;
  }

  #resolve(url: string, from: readonly string[]): UriParts | undefined {
    try {
      const path = this.#folder.path + from.map((name) => `${encodeSegment(name)}/`).join('');
      return resolveReference(splitUri(stripBlanks(url)), from.length > 0 ? { ...this.#folder, path } : this.#folder);
    } catch (error) {
      if (error instanceof LocationError) return undefined;
      throw error;
    }
  }
}

/** A stray `%` stands for itself, but bytes that are not UTF-8 spell no name. */
function decodeName(segment: string): string | undefined {
  return /[%\ud800-\udfff]/.test(segment) ? decodeStrictly(encodeIllegal(segment)) : segment;
}
