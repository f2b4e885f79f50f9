import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import fs from 'fs-extra';
import { realPath } from '../config/paths.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { findObstacles, foldersOf } from '../manifest/obstacles.js';
import {
  blame,
  discard,
  moveIntoPlace,
  openTemporary,
  temporaryFor,
  whenNotBusy,
  writeAtomically,
} from '../output/atomic.js';
import { Folders } from '../output/folders.js';
import type { Keeper } from '../output/keeper.js';
import { acquireLock } from '../output/lock.js';
import { unwritableName } from '../output/windows-names.js';
import { digestFile, SMALL_FILE_BYTES } from '../sources/file-bytes.js';
import { sha256 } from '../text/digest.js';
import { type RecordEntry, RECORD_KEY } from './record.js';
import { verifiedChunks, type Store, type StoredRecord, type Upload } from './store.js';

function lstat(path: string): fs.BigIntStats | undefined {
  try {
    return fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (thrown) {
    if (systemCode(thrown) === 'ENOTDIR') return undefined;
    throw thrown;
  }
}

/** The directory itself may be a symlink. No symlink below it is ever followed. */
export class DirectoryStore implements Store {
  readonly isDirectory = true;
  readonly isLocal = true;
  readonly concurrency = 16;
  readonly address: string;
  readonly #directory: string;

  constructor(
    readonly name: string,
    path: string,
  ) {
    this.#directory = realPath(path);
    this.address = join(this.#directory, sep).replaceAll(sep, '/');
  }

  async readRecord(): Promise<StoredRecord | undefined> {
    const file = join(this.#directory, RECORD_KEY);
    const bytes = lstat(file) && fs.readFileSync(file);
    return bytes && { bytes, revision: sha256(bytes) };
  }

  async swapRecord(text: string, revision: string | undefined): Promise<string | undefined> {
    const unlock = await acquireLock(join(this.#directory, '.pubmap-deploy.lock'));
    try {
      if ((await this.readRecord())?.revision !== revision) return undefined;
      writeAtomically(join(this.#directory, RECORD_KEY), text);
      return sha256(text);
    } finally {
      unlock();
    }
  }

  check(entries: readonly RecordEntry[]): Diagnostic[] {
    const refusals = entries.flatMap(({ key }) => unwritableName(`${this.address}${key}`) ?? []);
    if (refusals.length > 0) return refusals;
    return [...new Set(entries.flatMap(({ key }) => foldersOf(key)))]
      .filter((folder) => lstat(join(this.#directory, folder))?.isSymbolicLink())
      .map((folder) =>
        error('target', `"${join(this.name, folder)}" is a symlink, which Pubmap never writes through`, {
          hint: 'Replace it with a folder, or give its URL a place of its own in a named target.',
        }),
      );
  }

  async holds({ key, sha256: digest }: RecordEntry, signal?: AbortSignal): Promise<boolean> {
    return (await this.digestOf(key, signal)) === digest;
  }

  async isInTheWay(key: string, ours: readonly string[], signal?: AbortSignal): Promise<boolean> {
    const file = join(this.#directory, key);
    if (this.#folders().fileInTheWayOf(dirname(file))) return true;
    return lstat(file) !== undefined && !ours.includes((await this.digestOf(key, signal)) ?? '');
  }

  async makeRoom(key: string, ours: readonly string[], keeper: Keeper, signal: AbortSignal): Promise<void> {
    const file = join(this.#directory, key);
    await keeper.makeFolder(dirname(file), this.#folders());
    const stats = lstat(file);
    if (stats?.isDirectory()) await keeper.removeFolder(file);
    else if (stats && !ours.includes((await this.digestOf(key, signal)) ?? '')) await keeper.keepFile(file);
  }

  async put(upload: Upload, signal: AbortSignal): Promise<void> {
    const file = join(this.#directory, upload.entry.key);
    const temporary = temporaryFor(file);
    this.#folders().ensure(dirname(file));
    try {
      const output = fs.createWriteStream('', { fd: openTemporary(temporary) });
      await pipeline(verifiedChunks(upload, SMALL_FILE_BYTES), output, { signal });
      moveIntoPlace(temporary, file);
    } catch (thrown) {
      discard(temporary);
      throw signal.aborted || (thrown as NodeJS.ErrnoException).path === upload.path ? thrown : blame(thrown, file);
    }
  }

  async digestOf(key: string, signal?: AbortSignal): Promise<string | undefined> {
    const file = join(this.#directory, key);
    const stats = this.#folders().isInside(dirname(file)) ? lstat(file) : undefined;
    if (!stats || stats.isDirectory()) return undefined;
    return stats.isFile() ? digestFile(file, Number(stats.size), signal) : '';
  }

  async remove(key: string): Promise<void> {
    const file = join(this.#directory, key);
    // Not `removeSync`, which would also delete a folder at this key, with files that are not Pubmap's.
    if (this.#folders().isInside(dirname(file))) whenNotBusy(() => fs.rmSync(file, { force: true }));
  }

  cleanUp(key: string): void {
    const file = join(this.#directory, key);
    const folders = this.#folders();
    if (folders.isInside(dirname(file))) discard(temporaryFor(file));
    folders.prune(dirname(file));
  }

  obstacles(wanted: readonly string[], unwanted: readonly string[]): Map<string, string[]> {
    return findObstacles(wanted, unwanted, (a, b) => this.#isSameFile(a, b));
  }

  close(): void {}

  #isSameFile(...keys: [string, string]): boolean {
    const [a, b] = keys.map((key) => lstat(join(this.#directory, key)));
    return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
  }

  /** `Folders` caches its symlink checks, so each file gets a new instance and no check is stale. */
  #folders(): Folders {
    return new Folders([this.#directory]);
  }
}
