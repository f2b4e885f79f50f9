import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import { mismatchError } from '../manifest/verify.js';
import type { Keeper } from '../output/keeper.js';
import type { RecordEntry } from './record.js';

/** An output file's path on disk, and the entry that it gets in the destination. */
export interface Upload {
  entry: RecordEntry;
  path: string;
}

export interface StoredRecord {
  bytes: Buffer;
  /** Changes whenever the bytes do. */
  revision: string;
}

/** A directory here or on a server, or a prefix in a bucket. Keys are relative to it, with `/`. */
export interface Store {
  /** The store's name in messages. */
  readonly name: string;
  /** A canonical name that ends in a slash. `address + key` is equal for two stores only if it is the same file. */
  readonly address: string;
  /** Whether the keys are files on a disk, which a web server finds by name. */
  readonly isDirectory: boolean;
  /** Whether its files are so cheap to read back that every deploy does. */
  readonly isLocal: boolean;
  /** How many files to work on at a time. */
  readonly concurrency: number;
  readRecord(signal?: AbortSignal): Promise<StoredRecord | undefined>;
  /**
   * Writes the record only if it is still at `revision` (`undefined`: absent). Returns the new revision if it wrote.
   */
  swapRecord(text: string, revision: string | undefined): Promise<string | undefined>;
  /** Reports the problems that uploading `entries`, which are among `all` of its files, would meet. Changes nothing. */
  check(entries: readonly RecordEntry[], all: readonly RecordEntry[]): Diagnostic[] | Promise<Diagnostic[]>;
  /** Reads a file back: whether it has the entry's bytes, and those of its headers that the store keeps. */
  holds(entry: RecordEntry, signal?: AbortSignal): Promise<boolean>;
  /** Whether `makeRoom` would keep anything. */
  isInTheWay(key: string, ours: readonly string[], signal?: AbortSignal): Promise<boolean>;
  /** Before an upload to `key`, has `keeper` keep all that it would replace, but for a file with one of these digests. */
  makeRoom(key: string, ours: readonly string[], keeper: Keeper, signal: AbortSignal): Promise<void>;
  /** Uploads a file atomically, and only if its bytes match the entry's digest. */
  put(upload: Upload, signal: AbortSignal): Promise<void>;
  /** The SHA-256 of the file at `key`: `undefined` if it is absent, and empty if Pubmap cannot have written it. */
  digestOf(key: string, signal?: AbortSignal): Promise<string | undefined>;
  remove(key: string, signal: AbortSignal): Promise<void>;
  /** Removes the temporary file and empty folders that an upload to `key`, or its deletion, may have left. */
  cleanUp(key: string): void | Promise<void>;
  /** For each wanted key, the `unwanted` keys that must be deleted before it can be written. */
  obstacles(wanted: readonly string[], unwanted: readonly string[]): Map<string, string[]>;
  close(): void | Promise<void>;
}

/**
 * Reads a file in chunks of `partSize`, at least one. The last is yielded only if the file matches its digest, so an
 * upload of an altered file never completes.
 */
export async function* verifiedChunks({ path, entry }: Upload, partSize: number): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  const handle = await open(path);
  try {
    let left = entry.size;
    do {
      const part = Buffer.allocUnsafe(Math.min(left, partSize));
      for (let filled = 0; filled < part.length;) {
        const { bytesRead } = await handle.read(part, filled, part.length - filled);
        if (bytesRead === 0) throw new PubmapError(mismatchError(path, 'altered'));
        filled += bytesRead;
      }
      left -= part.length;
      hash.update(part);
      if (left === 0 && hash.digest('hex') !== entry.sha256) throw new PubmapError(mismatchError(path, 'altered'));
      yield part;
    } while (left > 0);
  } finally {
    await handle.close();
  }
}
