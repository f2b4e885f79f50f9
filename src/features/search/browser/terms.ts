import { forgivesTypo, withoutArticle } from '../format.js';
import { fold, isUnspaced, tokensOf } from '../words.js';

export type Stemmer = (word: string) => string;

const MOST_TERMS = 16;

/** How well a word stands for a term. */
export const EXACT = 1;
const SAME_STEM = 0.7;
const STARTS_ALIKE = 0.4;
const TYPO = 0.3;

/** Whether one letter added, dropped, replaced or swapped with the next makes `a` into `b`. */
function isTypo(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [restA, restB] = [a.slice(at + 1), b.slice(at + 1)];
  if (restA === restB || restA === b.slice(at) || a.slice(at) === restB) return true;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && restA.slice(1) === restB.slice(1);
}

/** One word of a query. */
export class Term {
  readonly folded: string;
  readonly #known = new Map<string, number>();
  readonly #stem: Stemmer;
  readonly #stems: string[];

  /** With `isOpen` it may be the start of a word, and with `isLoose` it may have a typo. */
  constructor(
    readonly word: string,
    stem: Stemmer,
    readonly isOpen: boolean,
    readonly isLoose: boolean,
  ) {
    this.folded = fold(word);
    this.#stem = stem;
    this.#stems = this.#stemsOf(word);
  }

  /** From 0, for a word that has nothing to do with it, to `EXACT`. */
  match(word: string): number {
    let quality = this.#known.get(word);
    if (quality === undefined) this.#known.set(word, (quality = this.#compare(word)));
    return quality;
  }

  #compare(word: string): number {
    const folded = fold(word);
    if (folded === this.folded) return EXACT;
    const [bare, own] = [withoutArticle(folded), withoutArticle(this.folded)];
    if (bare === own) return SAME_STEM;
    if (bare[0] === own[0] && this.#stemsOf(word).some((stem) => this.#stems.includes(stem))) return SAME_STEM;
    if (this.isOpen && (bare.startsWith(own) || folded.startsWith(this.folded))) return STARTS_ALIKE;
    if (!this.isLoose || !forgivesTypo(word) || this.word.length < 4) return 0;
    if (isTypo(folded, this.folded)) return TYPO;
    const isNear = (stem: string) => stem.length > 4 && isTypo(stem, this.folded);
    return bare[0] === own[0] && this.#stemsOf(word).some(isNear) ? TYPO * SAME_STEM : 0;
  }

  /** A stemmer knows endings with their accents, and a reader may type none. */
  #stemsOf(word: string): string[] {
    const folded = fold(word);
    return (folded === word ? [word] : [word, folded]).map((form) => fold(this.#stem(form)) || folded);
  }
}

/** The last word may be unfinished. In a loose query any may be, and any may have a typo. */
export function termsOf(query: string, stem: Stemmer, isLoose: boolean): Term[] {
  const tokens = tokensOf(query.normalize()).filter(({ isPart }) => !isPart);
  return tokens.slice(0, MOST_TERMS).map(({ word }, at) => {
    const isOpen = isLoose || isUnspaced(word) || (at === tokens.length - 1 && !/\s$/.test(query));
    return new Term(word, stem, isOpen, isLoose);
  });
}
