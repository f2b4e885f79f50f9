import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import fs from 'fs-extra';
import type { Keeper } from '../output/keeper.js';
import type { RecordEntry } from './record.js';

export interface BucketPrefix {
  bucket: string;
  /** Empty, or ends in a slash. */
  prefix: string;
}

/** An object as it is stored. */
export interface Download {
  body: AsyncIterable<Buffer>;
  /** Whether it has the type, headers and digest that an upload of `entry` gives it. */
  isLabelledAs(entry: RecordEntry): boolean;
}

/** The part of a `Store` that is the same for all stores of objects, which have no folders and are slow to read back. */
export abstract class Bucket {
  readonly isDirectory = false;
  readonly isLocal = false;
  readonly concurrency = 16;
  abstract readonly name: string;
  #listing: Promise<Set<string> | undefined> | undefined;
  /** Keys whose bytes were seen to differ, so that the digest which they carry proves nothing. */
  readonly #altered = new Set<string>();

  /** The digest that an object carries: empty if it has none, and `undefined` if there is no object. */
  abstract digestOf(key: string, signal?: AbortSignal): Promise<string | undefined>;

  /** Runs `use` on an object, if there is one. */
  protected abstract download<T>(
    key: string,
    use: (found: Download) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T | undefined>;

  /** Every key, if one request gives them all. It spares the first deploy to an empty bucket a request for each file. */
  protected abstract listIfSmall(signal?: AbortSignal): Promise<Set<string> | undefined>;

  async holds(entry: RecordEntry, signal?: AbortSignal): Promise<boolean> {
    const compare = async ({ body, isLabelledAs }: Download) => {
      if ((await digestOfStream(body)) !== entry.sha256) this.#altered.add(entry.key);
      return !this.#altered.has(entry.key) && isLabelledAs(entry);
    };
    return (await this.download(entry.key, compare, signal)) ?? false;
  }

  async isInTheWay(key: string, ours: readonly string[], signal?: AbortSignal): Promise<boolean> {
    if (!(await this.#mayBeForeign(key, ours, signal))) return false;
    return (await this.download(key, async ({ body }) => !ours.includes(await digestOfStream(body)), signal)) ?? false;
  }

  async makeRoom(key: string, ours: readonly string[], keeper: Keeper, signal: AbortSignal): Promise<void> {
    if (!(await this.#mayBeForeign(key, ours, signal))) return;
    const copyTo = (file: string) =>
      this.download(key, ({ body }) => pipeline(body, fs.createWriteStream(file), { signal }), signal);
    await keeper.keep(this.name + key, copyTo, ours);
  }

  cleanUp(): void {}

  obstacles(): Map<string, string[]> {
    return new Map();
  }

  /** Another program's object carries no digest, so only its bytes can show that it equals the new file. */
  async #mayBeForeign(key: string, ours: readonly string[], signal?: AbortSignal): Promise<boolean> {
    if ((await (this.#listing ??= this.listIfSmall(signal)))?.has(key) === false) return false;
    const digest = await this.digestOf(key, signal);
    return digest !== undefined && (!ours.includes(digest) || this.#altered.has(key));
  }
}

async function digestOfStream(body: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of body) hash.update(chunk);
  return hash.digest('hex');
}
