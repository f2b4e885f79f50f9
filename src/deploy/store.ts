import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import { mismatchError } from '../manifest/verify.js';
import type { Entry } from './record.js';

/** A file of the output, and what it is to be at the target. */
export interface Upload {
  entry: Entry;
  path: string;
}

export interface StoredRecord {
  bytes: Buffer;
  /** Changes whenever the bytes do. */
  revision: string;
}

/** A directory, or a prefix in a bucket. Keys are relative to it, with `/`. */
export interface Store {
  /** For messages. */
  readonly name: string;
  /** Ends in a slash. With a key after it, it is equal for two stores only if they mean the same file. */
  readonly address: string;
  /** Files are real ones, which a server finds by name and which are cheap to read back. */
  readonly isDirectory: boolean;
  readRecord(signal?: AbortSignal): Promise<StoredRecord | undefined>;
  /** Writes the record only if it is still at `revision`, or absent. Gives the new revision, or nothing if not. */
  swapRecord(text: string, revision: string | undefined): Promise<string | undefined>;
  /** What stands against these uploads. Changes nothing. */
  check(entries: readonly Entry[]): Diagnostic[];
  /** Whole or not at all, and only if the bytes are those that the entry describes. */
  put(upload: Upload, signal: AbortSignal): Promise<void>;
  /** The SHA-256 of what is at `key`: nothing if it is absent, and empty if it cannot be ours. */
  digestOf(key: string, signal?: AbortSignal): Promise<string | undefined>;
  remove(key: string, signal: AbortSignal): Promise<void>;
  /** Clears what an upload to `key` that was cut short may have left. */
  tidy(key: string): void;
  /** The `unwanted` keys that must go before a wanted key can be written, by that key. */
  obstacles(wanted: readonly string[], unwanted: readonly string[]): Map<string, string[]>;
  close(): void;
}

/** A file in parts of `partSize`, at least one. The last is given only if the whole is what the manifest says. */
export async function* checkedParts({ path, entry }: Upload, partSize: number): AsyncGenerator<Buffer> {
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
