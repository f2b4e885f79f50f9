import fs from 'fs-extra';
import { matches, type Stamp, stampOf } from '../incremental/stamp.js';
import type { Manifest, ManifestFile } from '../manifest/types.js';
import { Catalog } from './catalog.js';

const SPARE_CHANGES = 1_000;

const isSame = (a: ManifestFile, b: ManifestFile) =>
  a.sha256 === b.sha256 && a.type === b.type && JSON.stringify(a.headers) === JSON.stringify(b.headers);

/** The latest manifest, and when each place last changed. It is read only when asked for, never because of a build. */
export class LiveCatalog {
  /** Counts the manifests that have been read. */
  edition = 0;
  #catalog: Catalog | undefined;
  #stamp: Stamp | undefined;
  #bytes: Buffer | undefined;
  readonly #changedIn = new Map<string, number>();
  /** Of changes up to this edition there is no record. */
  #horizon = 0;

  /** Two builds in one tick of the file system's clock could leave the same stamp. */
  distrustStamp(): void {
    this.#stamp = undefined;
  }

  /** `undefined` if the manifest is missing or damaged. */
  read(path: string): Catalog | undefined {
    try {
      const stats = fs.statSync(path);
      if (matches(this.#stamp, stats)) return this.#catalog;
      const bytes = fs.readFileSync(path);
      if (!this.#bytes?.equals(bytes)) this.#adopt(new Catalog(JSON.parse(bytes.toString()) as Manifest, path));
      this.#bytes = bytes;
      this.#stamp = stampOf(stats);
      return this.#catalog;
    } catch {
      return undefined;
    }
  }

  remembers(edition: number): boolean {
    return edition >= this.#horizon && edition <= this.edition;
  }

  hasChanged(key: string, since: number): boolean {
    return (this.#changedIn.get(key) ?? 0) > since;
  }

  #adopt(next: Catalog): void {
    const last = this.#catalog;
    const edition = ++this.edition;
    this.#catalog = next;
    // Every edit of a fingerprinted file leaves a name behind, so the record would grow without end.
    if (last?.layout !== next.layout || this.#changedIn.size > 2 * next.files.size + SPARE_CHANGES) {
      this.#changedIn.clear();
      this.#horizon = edition;
      return;
    }
    for (const [key, file] of next.files) {
      const before = last.files.get(key);
      if (!before || !isSame(before, file)) this.#changedIn.set(key, edition);
    }
    for (const key of last.files.keys()) if (!next.files.has(key)) this.#changedIn.set(key, edition);
  }
}
