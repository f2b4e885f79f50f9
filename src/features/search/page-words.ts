import { decodeEntities } from '../../markup/html-scan.js';
import { headingPlace, titlePlace, weightOf } from './format.js';
import { sectionsOf } from './sections.js';
import { tokensOf } from './words.js';

/** A quick first cut, which never splits a word. Each distinct piece then goes through the slower `tokensOf` once. */
const PIECE = /[\w\u00aa-\uffff]+/g;
const MOST_REMEMBERED = 100_000;
const FIRST_SIGN = 0x41;

const remembered = new Map<string, string[]>();

function wordsIn(piece: string): string[] {
  let words = remembered.get(piece);
  if (words) return words;
  if (remembered.size === MOST_REMEMBERED) remembered.clear();
  // A slice of a page would keep the whole page in memory.
  const copy = piece.length > 12 ? Buffer.from(piece).toString() : piece;
  words = tokensOf(copy).map(({ word }) => word);
  if (piece.length < 40) remembered.set(copy, words);
  return words;
}

/** A page's distinct words with spaces between, each after a sign for its weight. */
export function wordsOfPage(title: string, description: string, body: string): string {
  const found = new Map<string, { place: number; count: number }>();
  const add = (word: string, place: number) => {
    const known = found.get(word);
    if (!known) found.set(word, { place, count: 1 });
    else {
      known.count++;
      if (place > known.place) known.place = place;
    }
  };
  const addText = (text: string) => {
    for (const piece of text.match(PIECE) ?? []) for (const word of wordsIn(piece)) add(word, 0);
  };
  const addName = (text: string, placeOf: (words: number) => number) => {
    const tokens = tokensOf(text);
    const { length } = tokens.filter(({ isPart }) => !isPart);
    for (const { word, isPart } of tokens) add(word, placeOf(isPart ? Infinity : length));
  };
  addName(title, titlePlace);
  addText(description);
  for (const { heading, text } of sectionsOf(body, decodeEntities)) {
    addName(heading, headingPlace);
    addText(text);
  }
  const entries: string[] = [];
  for (const [word, { place, count }] of found) {
    entries.push(String.fromCharCode(FIRST_SIGN + weightOf(place, count)) + word);
  }
  return entries.join(' ');
}

export const entriesIn = (words: string): string[] => (words ? words.split(' ') : []);
export const weightOfEntry = (entry: string): number => entry.charCodeAt(0) - FIRST_SIGN;
