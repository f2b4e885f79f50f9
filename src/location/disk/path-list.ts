import { join, resolve, win32 } from 'node:path';
import { assertString, LocationError, quote } from '../error.js';
import { isFile } from './probe.js';

export interface PathListOptions {
  readonly paths: readonly string[];
  /** Remembers where `findFile` found each name. A miss is never remembered. */
  readonly cache?: boolean | undefined;
}

/** Folders to search in order, so that an earlier one overrides a later one. */
export class PathList {
  readonly #paths: readonly string[];
  readonly #folders: readonly string[];
  readonly #found: Map<string, string> | undefined;

  constructor(source: readonly string[] | PathListOptions) {
    const { paths, cache } = (Array.isArray(source) ? { paths: source } : { ...source }) as PathListOptions;
    if (!Array.isArray(paths)) throw new LocationError('invalid-argument', 'a PathList needs an array of folders');
    for (const path of paths) assertString(path, 'a folder');
    this.#paths = Object.freeze([...paths]);
    this.#folders = this.#paths.map((path) => resolve(path));
    this.#found = cache ? new Map() : undefined;
  }

  get paths(): readonly string[] {
    return this.#paths;
  }

  get cache(): boolean {
    return this.#found !== undefined;
  }

  /** The absolute path of the first file with this relative, slash-separated name. */
  findFile(unixPath: string): string | undefined {
    const file = this.#found?.get(unixPath) ?? this.#candidates(unixPath).find(isFile);
    if (file !== undefined) this.#found?.set(unixPath, file);
    return file;
  }

  /** Every file with this name, in the order of the folders. */
  findAll(unixPath: string): string[] {
    return [...new Set(this.#candidates(unixPath))].filter(isFile);
  }

  #candidates(unixPath: string): string[] {
    assertString(unixPath, 'a file name');
    if (unixPath === '' || unixPath.includes('\0')) {
      throw new LocationError('invalid-name', `${quote(unixPath)} is not a file name`);
    }
    // The rules of Windows apply everywhere, so that a name is refused on all systems or on none.
    if (win32.isAbsolute(unixPath) || unixPath.split(/[\\/]/).includes('..')) {
      throw new LocationError('outside-base', `${quote(unixPath)} must be a relative path without ".."`);
    }
    return this.#folders.map((folder) => join(folder, unixPath));
  }
}
