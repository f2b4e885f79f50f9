// The index holds no text. A result is made from the published page itself, which gives its section and snippet, and
// proves that it has the words: an index from before or after a deploy can miss a page, but never show a wrong one.

import { type Section, sectionsOf } from '../sections.js';
import { type Token, tokensOf } from '../words.js';
import type { Candidate, Found, IndexReader } from './index-reader.js';
import { EXACT, type Term } from './terms.js';

/** A text, and how it answers a query. */
export interface Passage {
  text: string;
  /** The tokens that match a term. */
  marks: Token[];
  /** The terms that it has. */
  found: Set<Term>;
  /** Where the terms stand in a row, if they do. */
  phrase: Token | undefined;
  /** Where a snippet should show: the phrase, or else the first match of the term with the fewest. */
  focus: number;
  /** It has every term as it was typed. */
  isExact: boolean;
  /** It has the terms in a row, and no other word. */
  isWhole: boolean;
}

export interface Result {
  url: string;
  title: Passage;
  heading: Passage | undefined;
  text: Passage;
  /** The kind of match. It decides before the index's score does. */
  rank: number;
}

const FEWEST_PAGES = 4;
const MOST_PAGES = 10;
/** For the postings and the pages of one query, unless the fewest pages need more. */
const BUDGET_BYTES = 70_000;

/** By `closenessOf`. Only a heading that is the very query comes before a title that has other forms of its words. */
const TITLE_RANKS = [9, 10, 12, 13, 14];
const HEADING_RANKS = [4, 5, 6, 7, 11];

/** From 0 to 4, for a passage that has every term. */
const closenessOf = ({ isExact, isWhole, phrase }: Passage) => (isExact ? 2 + Number(!!phrase) : 0) + Number(isWhole);

const parser = new DOMParser();

function decode(text: string): string {
  if (!text.includes('&')) return text;
  return parser.parseFromString(`<body>${text.replaceAll('<', '&lt;')}`, 'text/html').body.textContent!;
}

/** The sections of the page's main part, and those of all of it, for a layout that has the body elsewhere. */
function readPage(html: string): [main: Section[], whole: () => Section[]] {
  const main = /<main[\s>][^]*<\/main>/i.exec(html)?.[0] ?? html;
  const sections = sectionsOf(main.replace(/<(nav|head|title|footer)[\s>][^]*?<\/\1>/gi, ''), decode);
  const descriptions = html.match(/<meta\s[^>]*description[^>]*>/gi) ?? [];
  const text = decode(descriptions.map((tag) => /content="([^"]*)/.exec(tag)?.[1] ?? '')[0] ?? '');
  return [sections, () => [{ id: '', heading: '', text }, ...sectionsOf(html, decode)]];
}

function passageOf(written: string, terms: Term[]): Passage {
  const text = written.replace(/\s+/g, ' ').trim();
  const tokens = tokensOf(text);
  const marks = tokens.filter(({ word }) => terms.some((term) => term.match(word)));
  const found = new Set(terms.filter((term) => marks.some(({ word }) => term.match(word))));
  const words = tokens.filter(({ isPart }) => !isPart);
  const inRow = (least: number) =>
    words.find((_, at) => terms.every((term, step) => term.match(words[at + step]?.word ?? '') >= least));
  const isExact = terms.every((term) => words.some(({ word }) => term.match(word) === EXACT));
  const phrase = marks.length > 0 ? (inRow(EXACT) ?? inRow(Number.MIN_VALUE)) : undefined;
  const [rarest] = [...found]
    .map((term) => marks.filter(({ word }) => term.match(word)))
    .sort((a, b) => a.length - b.length);
  const focus = (phrase ?? rarest?.[0])?.start ?? 0;
  return { text, marks, found, phrase, focus, isExact, isWhole: phrase !== undefined && words.length === terms.length };
}

function resultOf(url: URL, written: string, sections: Section[], terms: Term[]): Result | undefined {
  const title = passageOf(written, terms);
  const parts = sections.map(({ id, heading, text }) => ({
    id,
    heading: passageOf(heading, terms),
    text: passageOf(text, terms),
  }));
  const isInPage = (term: Term) => parts.some(({ heading, text }) => heading.found.has(term) || text.found.has(term));
  if (!terms.every((term) => title.found.has(term) || isInPage(term))) return undefined;

  const hasAll = ({ found }: Passage) => terms.every((term) => found.has(term));
  const rankOf = ({ heading, text }: (typeof parts)[number]) => {
    if (hasAll(heading)) return HEADING_RANKS[closenessOf(heading)]!;
    if (text.phrase) return text.isExact ? 3 : 2;
    return new Set([...heading.found, ...text.found]).size / terms.length;
  };
  if (hasAll(title)) {
    const rank = TITLE_RANKS[closenessOf(title)]!;
    const own = parts.slice(
      Math.max(
        parts.findIndex(({ heading }) => heading.text === title.text),
        0,
      ),
    );
    const { text } = own.find((part) => part.text.marks.length > 0) ?? own.find((part) => part.text.text) ?? own[0]!;
    return { url: url.href, title, heading: undefined, text, rank };
  }
  const best = parts.reduce((first, part) => (rankOf(part) > rankOf(first) ? part : first));
  const isTop = !best.heading.text || best.heading.text === title.text;
  const link = new URL(url);
  if (!isTop && best.id) link.hash = encodeURIComponent(best.id);
  // Words that are merely near each other say less than the index's score.
  const rank = rankOf(best) >= 1 ? rankOf(best) : 0;
  return { url: link.href, title, heading: isTop ? undefined : best.heading, text: best.text, rank };
}

type Fetched = { bytes: number; parts: ReturnType<typeof readPage> } | undefined;

/** Turns candidates into results, and fetches each page once. */
export class PageReader {
  readonly #pages = new Map<string, Promise<Fetched>>();

  constructor(readonly index: IndexReader) {}

  /** Takes some from the front of `candidates`: more where pages are small, or the host compresses them. */
  async next({ candidates, bytes: spent }: Found): Promise<Result[]> {
    let bytes = 0;
    const read = async ({ index, terms, number }: Candidate) => {
      const entry = await index.page(number);
      const page = entry && (await this.#fetch(entry.url));
      if (!entry || !page) return [];
      bytes += page.bytes;
      const [main, whole] = page.parts;
      return resultOf(entry.url, entry.title, main, terms) ?? resultOf(entry.url, entry.title, whole(), terms) ?? [];
    };
    const take = (count: number) => Promise.all(candidates.splice(0, count).map(read));
    const first = await take(FEWEST_PAGES);
    const affordable = Math.min(Math.floor(((BUDGET_BYTES - spent) * FEWEST_PAGES) / (bytes || 1)), MOST_PAGES);
    const more = await take(Math.max(affordable - FEWEST_PAGES, 0));
    return [...first, ...more].flat().sort((a, b) => b.rank - a.rank);
  }

  #fetch(url: URL): Promise<Fetched> {
    const load = async () => {
      const response = await fetch(url, { cache: 'no-cache' });
      if (response.status >= 500) throw new Error(`${url}: ${response.status}`);
      if (!response.ok) return undefined;
      const html = await response.text();
      const [timing] = performance.getEntriesByName(url.href) as PerformanceResourceTiming[];
      const bytes = timing?.encodedBodySize || Number(response.headers.get('content-length')) || html.length;
      return { bytes, parts: readPage(html) };
    };
    if (!this.#pages.has(url.href)) this.#pages.set(url.href, load());
    return this.#pages.get(url.href)!;
  }
}
