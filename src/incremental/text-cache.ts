import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import fs from 'fs-extra';
import { orNothing } from '../runtime/or-nothing.js';
import { digest } from '../text/digest.js';
import { ourKey } from './store.js';

/** Both are the forms in which V8 holds text, so neither costs more than a copy. */
const ENCODINGS = ['latin1', 'utf16le'] as const;

type Entry = [key: string, encoding: 0 | 1, length: number, checksum: number];

const RELEASE_LENGTH = 16;
const NUMBER_LENGTH = 10;
const HEADING_LENGTH = RELEASE_LENGTH + NUMBER_LENGTH;
const SPARE_BYTES = 1_000_000;

const checksumOf = (key: string, encoding: number, bytes: Buffer) => (crc32(bytes) ^ crc32(key + encoding)) >>> 0;

function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position));
}

/**
 * Many small texts in one file, since a file for each would cost more than making them again. Any thread appends a
 * group at a time: a digest of the release, the length of a list of entries, that list as JSON, and their texts. Whatever
 * is damaged or cannot be written is only a miss.
 */
export class TextCache {
  readonly #file: string;
  readonly #places = new Map<string, [position: number, entry: Entry]>();
  readonly #added = new Map<string, string>();
  /** How far the file has been indexed. */
  #end = 0;
  #isIndexed = false;
  #descriptor: number | undefined;

  constructor(cache: string) {
    this.#file = join(cache, 'texts');
  }

  get(key: string): string | undefined {
    if (!this.#isIndexed) this.#index();
    const place = this.#places.get(key);
    if (!place) return undefined;
    const [position, [, encoding, length, checksum]] = place;
    const bytes = orNothing(() => readAt(this.#open(), position, length));
    return bytes && checksumOf(key, encoding, bytes) === checksum ? bytes.toString(ENCODINGS[encoding]) : undefined;
  }

  set(key: string, text: string): void {
    this.#added.set(key, text);
  }

  /** Appends what was set, for later builds to find, and lets go of the file. */
  flush(): void {
    this.#close();
    if (this.#added.size === 0) return;
    const texts = Buffer.allocUnsafe(2 * [...this.#added.values()].reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    const entries = Array.from(this.#added, ([key, text]): Entry => {
      const encoding = /[\u0100-\uffff]/.test(text) ? 1 : 0;
      const bytes = texts.subarray(end, (end += texts.write(text, end, ENCODINGS[encoding])));
      return [key, encoding, bytes.length, checksumOf(key, encoding, bytes)];
    });
    const list = Buffer.from(JSON.stringify(entries));
    const heading = Buffer.from(digest(ourKey()) + String(list.length).padStart(NUMBER_LENGTH));
    const group = Buffer.concat([heading, list, texts.subarray(0, end)]);
    this.#added.clear();
    orNothing(() => {
      fs.ensureDirSync(dirname(this.#file));
      fs.appendFileSync(this.#file, group);
    });
  }

  /** Call it between builds. Texts that are out of use are not told apart, so all go once they outweigh the site. */
  sweep(bytesInUse: () => number): void {
    this.#isIndexed = false;
    const size = orNothing(() => fs.statSync(this.#file).size) ?? 0;
    if (size < this.#end || (size > SPARE_BYTES && size > SPARE_BYTES + 4 * bytesInUse())) this.clear();
  }

  clear(): void {
    this.#close();
    this.#places.clear();
    this.#end = 0;
    orNothing(() => fs.removeSync(this.#file));
  }

  #index(): void {
    this.#isIndexed = true;
    if (orNothing(() => this.#open()) === undefined) return;
    try {
      const [descriptor, release] = [this.#open(), digest(ourKey())];
      for (const { size } = fs.fstatSync(descriptor); this.#end < size;) {
        const heading = readAt(descriptor, this.#end, HEADING_LENGTH).toString('latin1');
        const listLength = Number(heading.slice(RELEASE_LENGTH));
        if (!heading.startsWith(release) || !(listLength <= size)) return this.clear();
        const entries = JSON.parse(readAt(descriptor, this.#end + HEADING_LENGTH, listLength).toString()) as Entry[];
        this.#end += HEADING_LENGTH + listLength;
        for (const entry of entries) {
          const [key, , length] = entry;
          if (!(length >= 0 && length <= size)) return this.clear();
          this.#places.set(key, [this.#end, entry]);
          this.#end += length;
        }
      }
    } catch {
      this.clear();
    }
  }

  #open(): number {
    return (this.#descriptor ??= fs.openSync(this.#file, 'r'));
  }

  #close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}
