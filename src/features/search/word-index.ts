import { digest } from '../../text/digest.js';
import { compareText } from '../../text/order.js';
import {
  commonFile,
  endingFile,
  firstPageOf,
  fixedFiles,
  forgivesTypo,
  hashOf,
  type Layout,
  pagesFile,
  shardFile,
  WEIGHTS,
  writePostings,
} from './format.js';
import { entriesIn, weightOfEntry } from './page-words.js';

export interface IndexedPage {
  /** Relative to the root's URL. */
  url: string;
  title: string;
  /** From `wordsOfPage`. */
  words: string;
}

export interface IndexFile {
  bytes: Buffer;
  digest: string;
}

/** Enough that few pages hash to a taken number, and few enough that most postings of a common word are one byte. */
export const slotsFor = (pages: number): number => 2 ** Math.ceil(Math.log2(Math.max(pages * 1.5, 4)));

export const indexFile = (content: string | Buffer): IndexFile => ({
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
  digest: digest(content),
});

/** The files of one index. They follow from its pages alone, but an update makes only those again that it touches. */
export class WordIndex {
  readonly files = new Map<string, IndexFile>();
  readonly #postings = new Map<string, number[]>();
  /** The words of each shard, and of each file of endings. */
  readonly #wordsIn = new Map<string, Set<string>>();
  /** By their numbers. */
  #pages: (IndexedPage | undefined)[] = [];
  #numbered: { urls: string[]; numbers: number[] } = { urls: [], numbers: [] };
  readonly #staleFiles: Set<string>;
  readonly #staleWords = new Set<string>();

  constructor(readonly layout: Layout) {
    this.#staleFiles = new Set(fixedFiles(layout));
    for (const name of this.#staleFiles) this.#wordsIn.set(name, new Set());
  }

  update(pages: readonly IndexedPage[]): void {
    const numbers = this.#numbersOf(pages);
    const last = this.#pages;
    this.#pages = Array.from({ length: this.layout.slots });
    for (const [at, page] of pages.entries()) this.#pages[numbers[at]!] = page;
    for (let number = 0; number < this.layout.slots; number++) {
      const [old, page] = [last[number], this.#pages[number]];
      if (old?.url !== page?.url || old?.title !== page?.title) this.#staleFiles.add(pagesFile(number));
      if (old?.words !== page?.words) this.#replaceWords(number, old?.words ?? '', page?.words ?? '');
    }
    for (const word of this.#staleWords) this.#refile(word);
    for (const name of this.#staleFiles) this.files.set(name, indexFile(this.#contentOf(name)));
    this.#staleWords.clear();
    this.#staleFiles.clear();
  }

  /** A page's number is a hash of its URL, or the next that is free, so that a new page renumbers few others. */
  #numbersOf(pages: readonly IndexedPage[]): number[] {
    const known = this.#numbered;
    if (known.urls.length === pages.length && pages.every(({ url }, at) => url === known.urls[at])) {
      return known.numbers;
    }
    const { slots } = this.layout;
    const urls = pages.map(({ url }) => url);
    const numbers = urls.map((url) => hashOf(url) % slots);
    const taken = new Uint8Array(slots);
    for (const at of [...urls.keys()].sort((a, b) => compareText(urls[a]!, urls[b]!))) {
      while (taken[numbers[at]!]) numbers[at] = (numbers[at]! + 1) % slots;
      taken[numbers[at]!] = 1;
    }
    this.#numbered = { urls, numbers };
    return numbers;
  }

  #replaceWords(number: number, old: string, words: string): void {
    let added = entriesIn(words);
    if (old) {
      const removed = new Set(entriesIn(old));
      added = added.filter((entry) => !removed.delete(entry));
      for (const entry of removed) {
        const postings = this.#postings.get(entry.slice(1))!;
        postings.splice(postings.indexOf(number * WEIGHTS + weightOfEntry(entry)), 1);
        this.#staleWords.add(entry.slice(1));
      }
    }
    for (const entry of added) {
      const word = entry.slice(1);
      let postings = this.#postings.get(word);
      if (!postings) this.#postings.set(word, (postings = []));
      postings.push(number * WEIGHTS + weightOfEntry(entry));
      this.#staleWords.add(word);
    }
  }

  /** A common word has a file of its own, so that a query for another word of its shard does not load its postings. */
  #isCommon(word: string): boolean {
    return this.#postings.get(word)!.length > Math.max(this.layout.slots / 64, 128);
  }

  #refile(word: string): void {
    const postings = this.#postings.get(word)!;
    const [shard, ending] = [shardFile(word, this.layout), endingFile(word, this.layout)];
    for (const name of forgivesTypo(word) ? [shard, ending] : [shard]) {
      const words = this.#wordsIn.get(name)!;
      const { size } = words;
      if (postings.length > 0) words.add(word);
      else words.delete(word);
      if (name === shard || words.size !== size) this.#staleFiles.add(name);
    }
    if (this.#isCommon(word)) {
      const bytes: number[] = [];
      writePostings(bytes, postings);
      this.files.set(commonFile(word), indexFile(Buffer.from(bytes)));
    } else this.files.delete(commonFile(word));
    if (postings.length === 0) this.#postings.delete(word);
  }

  #contentOf(name: string): string | Buffer {
    if (name === 'index.json') return JSON.stringify(this.layout);
    if (name.startsWith('pages-')) return this.#pagesIn(name);
    const words = [...this.#wordsIn.get(name)!].sort();
    if (name.startsWith('endings-')) return `${words.join(' ')}\n`;
    const bytes: number[] = [];
    for (const word of words) writePostings(bytes, this.#isCommon(word) ? [] : this.#postings.get(word)!);
    return Buffer.concat([Buffer.from(`${words.join(' ')}\n`), Buffer.from(bytes)]);
  }

  #pagesIn(name: string): string {
    const table: Record<number, [url: string, title: string]> = {};
    for (let number = firstPageOf(name); pagesFile(number) === name; number++) {
      const page = this.#pages[number];
      if (page) table[number] = [page.url, page.title];
    }
    return JSON.stringify(table);
  }
}
