import { dirname, resolve } from 'node:path';
import { isWithin, portablePath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import { type Diagnostic, fail, note } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import type { Manifest, ManifestFile } from '../manifest/types.js';
import { discard, removeFile, temporaryFor } from './atomic.js';
import { Folders } from './folders.js';
import { hasDigest, statFile } from './inspect.js';
import type { Written } from './journal.js';

/** A file that Pubmap wrote, with each digest that it may have. */
interface Owned {
  digests: Set<string>;
  /** The file's entry in the previous manifest, if its root still has the same name and output. */
  entry?: ManifestFile;
}

/** The files that earlier builds wrote. Only these are ever deleted, and only if their bytes are unchanged. */
export class Leftovers {
  removed = 0;
  readonly #owned = new Map<string, Owned>();
  /** Files that are gone, but whose emptied folders are not. The journal keeps them for the next build. */
  readonly #unpruned: Written[] = [];
  readonly #settings: Settings;
  readonly #folders: Folders;
  readonly #diagnostics: Diagnostic[];

  constructor(settings: Settings, manifestText: string | undefined, journal: Written[], diagnostics: Diagnostic[]) {
    this.#settings = settings;
    this.#diagnostics = diagnostics;
    this.#folders = new Folders(settings.roots.map(({ output }) => output));
    if (manifestText !== undefined) this.#readManifest(manifestText);
    for (const { file, sha256 } of journal) {
      if (!this.#own(file, sha256)) continue;
      if (this.#folders.isInside(dirname(file))) discard(temporaryFor(file));
    }
  }

  /** Forgets a file that this build has made, or found to be up to date. */
  release(file: string): void {
    this.#owned.delete(file);
  }

  /**
   * Removes the orphans that stand where `wanted` files must go: a file where a folder is needed, the other way round,
   * or the same name in another case, which on macOS and Windows is the same file.
   */
  async clearWayFor(wanted: ReadonlySet<string>): Promise<void> {
    const orphans = [...this.#owned.keys()].filter((file) => !wanted.has(file));
    if (orphans.length === 0) return;
    const files = new Set([...wanted].map((file) => file.toLowerCase()));
    const folders = new Set<string>();
    for (const file of files) for (let at = dirname(file); !folders.has(at); at = dirname(at)) folders.add(at);
    const blocks = (path: string): boolean =>
      files.has(path) || (!folders.has(path) && dirname(path) !== path && blocks(dirname(path)));
    for (const file of orphans) {
      if (folders.has(file.toLowerCase()) || blocks(file.toLowerCase())) await this.#remove(file);
    }
  }

  async removeAll(): Promise<void> {
    for (const file of this.#owned.keys()) await this.#remove(file);
  }

  /** The old files that a failed build keeps: `entries` for its manifest, and `unlisted` for the journal. */
  remaining(): { entries: ManifestFile[]; unlisted: Written[] } {
    const present = [...this.#owned].filter(([file]) => statFile(file) ?? this.#prune(file));
    const unlisted = present.flatMap(([file, { digests, entry }]) =>
      [...digests].filter((sha256) => sha256 !== entry?.sha256).map((sha256) => ({ file, sha256 })),
    );
    return {
      entries: present.flatMap(([, { entry }]) => entry ?? []),
      unlisted: [...unlisted, ...this.#unpruned],
    };
  }

  #prune(file: string): undefined {
    if (!this.#folders.prune(dirname(file))) this.#unpruned.push({ file, sha256: '' });
  }

  async #remove(file: string): Promise<void> {
    const stats = this.#folders.isInside(dirname(file)) ? statFile(file) : undefined;
    const label = portablePath(this.#settings.dir, file);
    try {
      let isOurs = false;
      for (const digest of stats ? this.#owned.get(file)!.digests : []) {
        isOurs ||= await hasDigest(file, stats!.size, digest);
      }
      if (isOurs) {
        removeFile(file);
        this.removed++;
      } else if (stats) {
        const hint = 'Delete it yourself if it is not wanted.';
        this.#diagnostics.push(
          note('altered', 'no longer published, but altered since, so kept', { file: label, hint }),
        );
      }
      this.#prune(file);
      this.#owned.delete(file);
    } catch (thrown) {
      this.#diagnostics.push(...diagnosticsOf(thrown));
    }
  }

  #own(file: string, sha256: string): Owned | undefined {
    if (!this.#settings.roots.some(({ output }) => file !== output && isWithin(file, output))) return undefined;
    let owned = this.#owned.get(file);
    if (!owned) this.#owned.set(file, (owned = { digests: new Set() }));
    owned.digests.add(sha256);
    return owned;
  }

  /** The manifest may have been edited, so only its entries inside the current outputs are trusted. */
  #readManifest(text: string): void {
    const { dir, manifest: path, roots } = this.#settings;
    const file = portablePath(dir, path);
    let version: unknown;
    try {
      const manifest = JSON.parse(text.replace(/^\ufeff/, '')) as Manifest;
      version = manifest.version;
      const outputs = new Map(manifest.roots.map(({ name, output }) => [name, resolve(dirname(path), output)]));
      for (const entry of version === 1 ? manifest.files : []) {
        const output = outputs.get(entry.root);
        const owned = output && typeof entry.path === 'string' && this.#own(resolve(output, entry.path), entry.sha256);
        if (owned && roots.some((root) => root.name === entry.root && root.output === output)) owned.entry = entry;
      }
      if (version === 1) return;
    } catch {
      // Reported below.
    }
    if (typeof version === 'number' && version > 1) {
      fail('manifest', `the manifest is of version ${version}, from a newer Pubmap`, {
        file,
        hint: 'Update Pubmap, or delete the manifest and the output.',
      });
    }
    const hint = 'Files that only it listed are left in the output.';
    this.#diagnostics.push(note('manifest', 'the last manifest is damaged, and was replaced', { file, hint }));
  }
}
