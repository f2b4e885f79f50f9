// The files of an index, for the build that writes them and the browser that reads them.
//
//   index.json     the Layout
//   words-N.bin    the words that start alike: a line of them, then the postings of each
//   common-H.bin   the postings of one word that many pages have
//   endings-N.txt  the words that end alike, to mend a typo in the first letters
//   pages-N.json   the URLs and titles of some pages, by their numbers
//
// No file depends on the length of a page or on the number of pages, short of a doubling, so an edit changes few.

import { fold, isUnspaced } from './words.js';

export interface Layout {
  /** Pages are numbered below this power of two, by a hash of their URLs. */
  slots: number;
  stemmer: boolean;
  /** Links to the index.json of the host's other roots, in this language. */
  others: string[];
}

/** A posting is a page's number times this, plus a weight. A weight is a place times four, plus a frequency. */
export const WEIGHTS = 32;

/** Where a word is in a page: 0 in its text, or else in a heading or the title, by how many words that has. */
export const headingPlace = (words: number): number => (words > 3 ? 1 : words > 1 ? 2 : 3);
export const titlePlace = (words: number): number => (words > 4 ? 4 : words > 2 ? 5 : words > 1 ? 6 : 7);
export const isInTitle = (place: number): boolean => place > 3;

export const weightOf = (place: number, count: number): number =>
  place * 4 + (count > 9 ? 3 : count > 3 ? 2 : count > 1 ? 1 : 0);

export function hashOf(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

const SLOTS_A_FILE = 64;
const shardCount = ({ slots }: Layout) => Math.min(Math.ceil(slots / 4), 256);
const endingCount = ({ slots }: Layout) => Math.min(Math.ceil(slots / 32), 32);

/** Arabic joins its article to a word, and the stemmer takes it off. */
export const withoutArticle = (folded: string): string => folded.replace(/^(?:[وبكف]?ال|لل)(?=..)/, '');

/** The letters that choose a word's shard. The forms of one stem share them. */
export function keyOf(word: string, { slots }: Layout): string {
  return withoutArticle(fold(word)).slice(0, slots > 512 && !isUnspaced(word) ? 2 : 1);
}

export const shardFile = (word: string, layout: Layout): string =>
  `words-${hashOf(keyOf(word, layout)) % shardCount(layout)}.bin`;
export const commonFile = (word: string): string =>
  `common-${hashOf(word).toString(36)}-${hashOf(word, 1).toString(36)}.bin`;
export const endingFile = (word: string, layout: Layout): string =>
  `endings-${hashOf(fold(word).slice(-2)) % endingCount(layout)}.txt`;
export const pagesFile = (page: number): string => `pages-${Math.floor(page / SLOTS_A_FILE)}.json`;
export const firstPageOf = (file: string): number => Number(/\d+/.exec(file)![0]) * SLOTS_A_FILE;

/** The files that an index has whatever its words, so that a reader never asks for one that is not there. */
export function fixedFiles(layout: Layout): string[] {
  const numbered = (length: number, name: (at: number) => string) => Array.from({ length }, (_, at) => name(at));
  return [
    'index.json',
    ...numbered(shardCount(layout), (at) => `words-${at}.bin`),
    ...numbered(endingCount(layout), (at) => `endings-${at}.txt`),
    ...numbered(Math.ceil(layout.slots / SLOTS_A_FILE), (at) => pagesFile(at * SLOTS_A_FILE)),
  ];
}

/** In a shorter word or a number, a typo makes another word. */
export const forgivesTypo = (word: string): boolean => word.length > 3 && !/^\d+$/.test(word) && !isUnspaced(word);

/** Appends the number of postings and then each, with its page as a step from the last, seven bits to a byte. */
export function writePostings(bytes: number[], postings: readonly number[]): void {
  const write = (number: number) => {
    for (; number > 127; number >>>= 7) bytes.push((number & 127) | 128);
    bytes.push(number);
  };
  write(postings.length);
  let next = 0;
  for (const posting of Uint32Array.from(postings).toSorted()) {
    write(posting - next);
    next = posting - (posting % WEIGHTS) + WEIGHTS;
  }
}

/** Reads every list of postings in `bytes`. */
export function readPostings(bytes: Uint8Array): number[][] {
  let at = 0;
  const read = () => {
    let number = 0;
    for (let shift = 0; at < bytes.length; shift += 7) {
      number |= (bytes[at]! & 127) << shift;
      if (bytes[at++]! < 128) break;
    }
    return number;
  };
  const lists: number[][] = [];
  while (at < bytes.length) {
    const postings: number[] = [];
    for (let left = read(), next = 0; left > 0 && at < bytes.length; left--) {
      const posting = next + read();
      postings.push(posting);
      next = posting - (posting % WEIGHTS) + WEIGHTS;
    }
    lists.push(postings);
  }
  return lists;
}
