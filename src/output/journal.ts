import { basename, dirname, join, resolve, sep } from 'node:path';
import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import { blame, discard, temporaryFor, whenNotBusy, writeAtomically } from './atomic.js';

/** A file that Pubmap wrote, or was about to. */
export interface Written {
  file: string;
  sha256: string;
}

/** The path of a hidden file next to the manifest. Such state cannot go in the cache, which users may delete. */
export const besideManifest = (manifest: string, type: string): string =>
  join(dirname(manifest), `.${basename(manifest)}.${type}`);

/**
 * Lists the files that Pubmap may have written and that no manifest lists yet. Each line is JSON: the format's version,
 * a path relative to the journal, and the file's SHA-256.
 */
export class Journal {
  readonly #file: string;
  readonly #folder: string;

  constructor(manifest: string) {
    this.#file = besideManifest(manifest, 'journal');
    this.#folder = dirname(manifest);
  }

  /** Records files before they are written, so that a crash leaves none unlisted. Safe to call from any thread. */
  append(files: readonly Written[]): void {
    try {
      if (files.length > 0) whenNotBusy(() => fs.appendFileSync(this.#file, this.#format(files)));
    } catch (thrown) {
      throw blame(thrown, this.#file);
    }
  }

  read(): Written[] {
    if (!fs.pathExistsSync(this.#file)) return [];
    const lines = fs.readFileSync(this.#file, 'utf8').split('\n');
    return lines.flatMap((line) => {
      try {
        const [version, path, sha256] = JSON.parse(line);
        return version === 1 ? { file: resolve(this.#folder, path), sha256: String(sha256) } : [];
      } catch {
        // A line that was cut short names a write that never began.
        return [];
      }
    });
  }

  /** Replaces the journal's entries with `files`. Call it only once the manifest lists all the other entries. */
  keepOnly(files: readonly Written[]): void {
    if (files.length > 0) return writeAtomically(this.#file, this.#format(files));
    discard(temporaryFor(this.#file));
    whenNotBusy(() => fs.rmSync(this.#file, { force: true }));
  }

  /** Each entry starts with a newline, in case the previous append was cut short. */
  #format(files: readonly Written[]): string {
    return files.map(({ file, sha256 }) => `\n${JSON.stringify([1, this.#nameOf(file), sha256])}`).join('');
  }

  /** Most outputs lie below the journal, and need none of the work of `portablePath`. */
  #nameOf(file: string): string {
    const isBelow = file.startsWith(this.#folder) && file[this.#folder.length] === sep;
    return isBelow ? file.slice(this.#folder.length + 1).replaceAll(sep, '/') : portablePath(this.#folder, file);
  }
}
