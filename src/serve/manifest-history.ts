import fs from 'fs-extra';
import { matches, type Stamp, stampOf } from '../sources/stamp.js';
import type { Manifest, ManifestFile } from '../manifest/types.js';
import { ManifestIndex } from './manifest-index.js';

const CHANGE_LOG_SLACK = 1_000;

const isSame = (a: ManifestFile, b: ManifestFile) =>
  a.sha256 === b.sha256 && a.type === b.type && JSON.stringify(a.headers) === JSON.stringify(b.headers);

/** The latest manifest, and the revision in which each URL last changed. It is read on demand, not after each build. */
export class ManifestHistory {
  /** Goes up by one for each changed manifest that is read. */
  revision = 0;
  #manifestIndex: ManifestIndex | undefined;
  #stamp: Stamp | undefined;
  #bytes: Buffer | undefined;
  readonly #changedIn = new Map<string, number>();
  /** Changes up to this revision are forgotten, so a tab that shows an older one must reload. */
  #oldestRevision = 0;

  /** Forces the next `read` to open the file: two builds within one clock tick could leave the same stamp. */
  invalidate(): void {
    this.#stamp = undefined;
  }

  /** Returns the index of the manifest at `path`; `undefined` if it is missing or damaged. */
  read(path: string): ManifestIndex | undefined {
    try {
      const stats = fs.statSync(path);
      if (matches(this.#stamp, stats)) return this.#manifestIndex;
      const bytes = fs.readFileSync(path);
      if (!this.#bytes?.equals(bytes)) this.#update(new ManifestIndex(JSON.parse(bytes.toString()) as Manifest, path));
      this.#bytes = bytes;
      this.#stamp = stampOf(stats);
      return this.#manifestIndex;
    } catch {
      return undefined;
    }
  }

  remembers(revision: number): boolean {
    return revision >= this.#oldestRevision && revision <= this.revision;
  }

  hasChanged(key: string, since: number): boolean {
    return (this.#changedIn.get(key) ?? 0) > since;
  }

  #update(next: ManifestIndex): void {
    const last = this.#manifestIndex;
    const revision = ++this.revision;
    this.#manifestIndex = next;
    // Each edit of a fingerprinted file adds a new URL, so the change log is cleared before it grows too large.
    if (last?.rootsKey !== next.rootsKey || this.#changedIn.size > 2 * next.files.size + CHANGE_LOG_SLACK) {
      this.#changedIn.clear();
      this.#oldestRevision = revision;
      return;
    }
    for (const [key, file] of next.files) {
      const before = last.files.get(key);
      if (!before || !isSame(before, file)) this.#changedIn.set(key, revision);
    }
    for (const key of last.files.keys()) if (!next.files.has(key)) this.#changedIn.set(key, revision);
  }
}
