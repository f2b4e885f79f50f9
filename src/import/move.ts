import { posix } from 'node:path';
import type { ConfigFields } from './config-text.js';

/** Something of the old site that was not carried over. */
export interface LeftOut {
  what: string;
  /** What to do about it. */
  advice: string;
}

/** What an importer makes of a project: a config, the files that it needs, and the report. */
export class Move {
  /** Top-level keys but `roots` and `templates`. Any value may be `commented`, and an undefined one is left out. */
  readonly config: ConfigFields = {};
  readonly roots: ConfigFields[] = [];
  /** The old project's folders that are to be searched for templates, after those that `addTemplate` wrote. */
  readonly templateFolders: string[] = [];
  /** By their paths in the project. */
  readonly files = new Map<string, string | Uint8Array>();
  readonly carried: string[] = [];
  readonly leftOut: LeftOut[] = [];
  /** A folder that did not exist before, for all that is added but the config. Jekyll skips it, for its `_`. */
  readonly folder: string;
  /** The `output` of the site's top. */
  readonly output: string;
  /** Where the old generator writes, for the report's advice on `pubmap diff`. */
  oldOutput: string | undefined;
  readonly #givenUrl: string | undefined;

  constructor(folder: string, givenUrl: string | undefined) {
    this.folder = folder;
    this.output = `${folder}/public`;
    this.#givenUrl = givenUrl;
  }

  /** The site's URL, ending in a slash, from what the old config says: a full URL, a path, or nothing. Call it once. */
  siteUrl(old = '/'): string {
    const withSlash = (url: string) => url.replace(/\/*$/, '/');
    const full = URL.parse(old.replace(/^\/\//, 'https://'));
    if (full && /^https?:$/.test(full.protocol)) {
      const url = withSlash(full.origin + full.pathname);
      if (this.#givenUrl && withSlash(this.#givenUrl) !== url) {
        this.leave(
          `--url, since the old config names ${url}`,
          'To move to another address, change "url" in the config.',
        );
      }
      return url;
    }
    const path = withSlash(posix.join('/', full ? '' : old));
    if (this.#givenUrl === undefined) {
      this.leave(
        'The site’s host, which the old config does not name',
        'Put it in each "url" of the config. Feeds and the sitemap need it.',
      );
      return path;
    }
    const given = new URL(this.#givenUrl);
    return given.origin + (given.pathname === '/' ? path : withSlash(given.pathname));
  }

  /** Adds a file to the move's own folder, and returns its path in the project. */
  addFile(name: string, text: string | Uint8Array): string {
    const path = posix.join(this.folder, posix.join('/', name));
    this.files.set(path, text);
    return path;
  }

  /** `name` is like `shortcodes/note.liquid`. */
  addTemplate = (name: string, text: string): string => this.addFile(`templates/${name}`, text);

  /** Turns search on for each root of pages so far, in place of the old site's. */
  addSearch(): void {
    for (const root of this.roots) if (root.render !== false) root.search = true;
    this.carry('Search, from an index of Pubmap’s own');
  }

  carry(what: string): void {
    if (!this.carried.includes(what)) this.carried.push(what);
  }

  leave(what: string, advice: string): void {
    if (!this.leftOut.some((known) => known.what === what)) this.leftOut.push({ what, advice });
  }
}

/** `count(2, 'page')` is "2 pages". */
export const count = (number: number, noun: string, plural = `${noun}s`): string =>
  `${number} ${number === 1 ? noun : plural}`;

/** The first few of a list, for a line of the report. */
export const some = (names: readonly string[], most = 6): string =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
