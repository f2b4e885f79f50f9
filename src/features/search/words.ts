// The build and the browser both split text here, so they cannot disagree on what a word is.

/** Scripts that put no space between words. They are indexed as pairs of letters. */
const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}\\u30fc\\uff70';
/** The voicing marks of half-width and of decomposed kana. Each is one letter with the kana before it. */
const VOICING = '[\\uff9e\\uff9f\\u3099\\u309a]';
const UNSPACED_LETTER = new RegExp(`.${VOICING}?`, 'gu');
// Made on first use, since Unicode classes are slow to compile.
let runs: RegExp | undefined;
let unspaced: RegExp | undefined;

const LONGEST = 64;
const ASCII = /^[ -~]*$/;
/** Accents, and the optional vowel signs of Hebrew and Arabic. */
const MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|\u0640|[\u064b-\u065f]|\u0670/g;
const PLAIN_LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

export interface Token {
  /** In lower case, with its accents, which a stemmer needs. */
  word: string;
  start: number;
  end: number;
  /** It lies within another token, as `url` does in `site_url`. A query has none of these. */
  isPart: boolean;
}

export const isUnspaced = (word: string): boolean =>
  word.charCodeAt(0) > 0xe00 && (unspaced ??= new RegExp(`^[${UNSPACED}]`, 'u')).test(word);

/** A word without its accents. */
export function fold(word: string): string {
  if (ASCII.test(word) || isUnspaced(word)) return word;
  const bare = word.normalize('NFD').replace(MARKS, '').normalize();
  return bare.replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter]!);
}

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  const add = (written: string, start: number, isPart: boolean) => {
    // Some signs stand for several words.
    const plain = ASCII.test(written) ? written : written.normalize('NFKC').replaceAll(' ', '');
    const word = (plain.length > LONGEST ? [...plain].slice(0, LONGEST).join('') : plain).toLowerCase();
    tokens.push({ word, start, end: start + written.length, isPart });
  };
  const letter = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}]\\p{M}*)`;
  runs ??= new RegExp(`((?:[${UNSPACED}]${VOICING}?)+)|${letter}+(?:_+${letter}+)*`, 'gu');
  for (const { 0: run, 1: pairs, index } of text.matchAll(runs)) {
    if (pairs) {
      const letters = run.match(UNSPACED_LETTER)!;
      let start = index;
      for (const [at, first] of letters.entries()) {
        // The last letter starts no pair, so it stands alone, for a query of that one letter to find.
        add(first + (letters[at + 1] ?? ''), start, at > 0 && at === letters.length - 1);
        start += first.length;
      }
      continue;
    }
    add(run, index, false);
    if (!/_|[a-z][A-Z]/.test(run)) continue;
    for (const part of run.matchAll(/[^_]+?(?=_|$|(?<=[a-z])[A-Z])/g)) add(part[0], index + part.index, true);
  }
  return tokens;
}
