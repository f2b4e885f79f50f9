import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import fs from 'fs-extra';
import type { Settings } from '../config/types.js';
import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { matches, type Stamp, stampOf } from '../sources/stamp.js';
import type { Location } from '../location/index.js';
import { digestFile, SMALL_FILE_BYTES } from '../sources/file-bytes.js';
import { sha256 } from '../text/digest.js';
import { blame, discard, moveIntoPlace, openTemporary, temporaryFor, writeAtomically } from './atomic.js';
import { Folders } from './folders.js';
import { statEntry } from './inspect.js';
import { Journal, type Written } from './journal.js';
import { Keeper } from './keeper.js';
import { readOwnership } from './owned.js';
import { unwritableName } from './windows-names.js';

export interface FileState {
  sha256: string;
  size: number;
  stamp?: Stamp;
}

/** A copy of a file that last had this digest. */
interface Copy {
  copyOf: string;
  sha256: string;
}

/** Requests and results are plain data, so that one thread can write what another made. */
export interface WriteRequest {
  /** The route's own. Another thread gets its two fields without its methods. */
  location: Pick<Location, 'path' | 'uri'>;
  content: string | Uint8Array | Copy;
  /** What was last written there. */
  last?: FileState | undefined;
}

export type WriteResult = (FileState & { written: boolean }) | { faults: Diagnostic[] };

export const isCopy = (content: WriteRequest['content']): content is Copy =>
  typeof content !== 'string' && 'copyOf' in content;

type Digested = Copy | { bytes: Uint8Array; sha256: string };

/** One buffer for a batch's texts spares each its own, and a pass to count its bytes. A unit takes up to three. */
function digested(writes: readonly WriteRequest[]): Digested[] {
  const units = writes.reduce((sum, { content }) => sum + (typeof content === 'string' ? content.length : 0), 0);
  const room = Buffer.allocUnsafe(3 * units);
  let end = 0;
  return writes.map(({ content }) => {
    if (isCopy(content)) return content;
    const bytes = typeof content === 'string' ? room.subarray(end, (end += room.write(content, end))) : content;
    return { bytes, sha256: sha256(bytes) };
  });
}

export interface WriterPaths {
  dir: string;
  manifest: string;
  outputs: string[];
}

export const writerPaths = ({ dir, manifest, roots }: Settings): WriterPaths => ({
  dir,
  manifest,
  outputs: roots.map(({ output }) => output),
});

/** Puts files in outputs: journalled first, whole or not at all, and only when their bytes differ. It lives for one build. */
export class Writer {
  readonly #journal: Journal;
  readonly #folders: Folders;
  readonly #signal: AbortSignal | undefined;
  readonly #keeper: Keeper;
  readonly #manifest: string;
  #isOwned: ((written: Written) => boolean) | undefined;

  constructor({ dir, manifest, outputs }: WriterPaths, signal?: AbortSignal) {
    this.#manifest = manifest;
    this.#keeper = new Keeper(dir, manifest, 'build');
    this.#journal = new Journal(manifest);
    this.#folders = new Folders(outputs);
    this.#signal = signal;
  }

  /** One result for each write. One that fails does not stop the others. */
  async write(writes: readonly WriteRequest[]): Promise<WriteResult[]> {
    const contents = digested(writes);
    this.#journal.append(
      writes.map(({ location }, index) => ({ file: location.path, sha256: contents[index]!.sha256 })),
    );
    const results: WriteResult[] = [];
    for (const [index, { location, last }] of writes.entries()) {
      this.#signal?.throwIfAborted();
      results.push(
        await this.#put(location.path, contents[index]!, last).catch((thrown) => ({ faults: diagnosticsOf(thrown) })),
      );
    }
    return results;
  }

  async #put(file: string, content: Digested, last: FileState | undefined): Promise<WriteResult> {
    const refusal = unwritableName(file);
    if (refusal) throw new PubmapError(refusal);
    const folder = dirname(file);
    try {
      this.#folders.ensure(folder);
    } catch {
      await this.#keeper.makeFolder(folder, this.#folders);
    }
    const present = this.#folders.isNew(folder) ? undefined : statEntry(file);
    const size = 'bytes' in content ? content.bytes.length : fs.statSync(content.copyOf).size;
    if (present?.isFile()) {
      const found = matches(last?.stamp, present) ? last!.sha256 : await this.#digestOf(file, present.size);
      if (found === content.sha256 && present.size === size) {
        return { sha256: found, size, stamp: stampOf(present), written: false };
      }
      if (found !== last?.sha256 && !(this.#isOwned ??= readOwnership(this.#manifest))({ file, sha256: found })) {
        await this.#keeper.keepFile(file);
      }
    } else if (present) {
      await (present.isDirectory() ? this.#keeper.removeFolder(file) : this.#keeper.keepFile(file));
    }
    let digest = content.sha256;
    if ('bytes' in content) writeAtomically(file, content.bytes);
    else digest = await this.#copy(content.copyOf, size, file, digest);
    const stats = fs.lstatSync(file);
    return { sha256: digest, size: stats.size, stamp: stampOf(stats), written: true };
  }

  /** A file that cannot be read has no digest, and so is not known to be Pubmap's. */
  async #digestOf(file: string, size: number): Promise<string> {
    const found = await digestFile(file, size, this.#signal).catch(() => 'unknown');
    this.#signal?.throwIfAborted();
    return found;
  }

  /** Returns the digest of what was copied, which differs from `expected` if the source has just changed. */
  async #copy(source: string, size: number, file: string, expected: string): Promise<string> {
    const owning = (digest: string) => {
      if (digest !== expected) this.#journal.append([{ file, sha256: digest }]);
      return digest;
    };
    if (size <= SMALL_FILE_BYTES) {
      const bytes = fs.readFileSync(source);
      const digest = owning(sha256(bytes));
      writeAtomically(file, bytes);
      return digest;
    }
    const temporary = temporaryFor(file);
    const hash = createHash('sha256');
    try {
      const input = fs.createReadStream(source, { highWaterMark: SMALL_FILE_BYTES });
      input.on('data', (chunk) => hash.update(chunk));
      await pipeline(input, fs.createWriteStream('', { fd: openTemporary(temporary) }), { signal: this.#signal });
      const digest = owning(hash.digest('hex'));
      moveIntoPlace(temporary, file);
      return digest;
    } catch (thrown) {
      discard(temporary);
      throw (thrown as NodeJS.ErrnoException).path === source ? thrown : blame(thrown, file);
    }
  }
}
