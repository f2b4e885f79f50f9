import {
  commonFile,
  endingFile,
  headingPlace,
  isInTitle,
  keyOf,
  type Layout,
  pagesFile,
  readPostings,
  shardFile,
  titlePlace,
  WEIGHTS,
} from '../format.js';
import { isUnspaced } from '../words.js';
import { type Stemmer, type Term, termsOf } from './terms.js';

/** A page that the index says has every term. */
export interface Candidate {
  index: IndexReader;
  terms: Term[];
  number: number;
  score: number;
}

export interface Found {
  /** The best first. */
  candidates: Candidate[];
  /** About how much of the index the query needed. */
  bytes: number;
}

/** A term that is a few letters long may start many common words, each a file. */
const MOST_COMMON_WORDS = 24;
const FEW = 4;

const decoder = new TextDecoder();

function scoreOf(weight: number, terms: number): number {
  const [place, frequency] = [weight >> 2, weight & 3];
  if (place === 0) return 1 + frequency / 8;
  // A title or a heading as long as the query may be the very one.
  if (isInTitle(place)) return (place === titlePlace(terms) ? 24 : 16) + place / 4 + frequency / 3;
  return (place === headingPlace(terms) ? 7 : 4.5) + frequency / 3;
}

function readShard(bytes: Uint8Array): Map<string, number[]> {
  const end = bytes.indexOf(10);
  const words = end > 0 ? decoder.decode(bytes.subarray(0, end)).split(' ') : [];
  const lists = readPostings(bytes.subarray(end + 1));
  return new Map(words.map((word, at) => [word, lists[at] ?? []]));
}

/** Fetches the files of an index as they are needed, each once. */
export class IndexReader {
  readonly #files = new Map<string, Promise<unknown>>();
  readonly #folder: URL;
  #others: IndexReader[] | undefined;

  constructor(folder: URL) {
    this.#folder = folder;
  }

  /** With few results, the host's other roots are searched too. With none, the query is tried again, allowing typos. */
  async find(query: string): Promise<Found> {
    const layout = await this.#json<Layout>('index.json');
    const stem: Stemmer = layout.stemmer ? (await import(`${this.#folder}stemmer.js`)).stemmer : (word) => word;
    const others = (this.#others ??= layout.others.map(
      (link) => new IndexReader(new URL('.', new URL(link, this.#folder))),
    ));
    const attempt = async (isLoose: boolean) => {
      const terms = termsOf(query, stem, isLoose);
      const own = await this.#withAll(terms);
      if (own.candidates.length >= FEW) return own;
      // A root may be deployed apart from this one, or not at all.
      const more = await Promise.all(others.map((other) => other.#withAll(terms).catch(() => undefined)));
      const rest = more.flatMap((found) => found?.candidates ?? []).sort((a, b) => b.score - a.score);
      return {
        candidates: [...own.candidates, ...rest],
        bytes: more.reduce((sum, found) => sum + (found?.bytes ?? 0), own.bytes),
      };
    };
    const strict = await attempt(false);
    return strict.candidates.length > 0 ? strict : attempt(true);
  }

  async page(number: number): Promise<{ url: URL; title: string } | undefined> {
    const entry = (await this.#json<Record<number, [string, string]>>(pagesFile(number)))[number];
    return entry && { url: new URL(`../../../${entry[0]}`, this.#folder), title: entry[1] };
  }

  async #withAll(typed: Term[]): Promise<Found> {
    const layout = await this.#json<Layout>('index.json');
    const { word = '' } = typed.at(-1) ?? {};
    // One letter does not yet choose a shard of a large index. Until the next is typed, the other words decide.
    const isEarly = typed.length > 1 && !isUnspaced(word) && keyOf(`${word}a`, layout) !== keyOf(word, layout);
    const terms = isEarly ? typed.slice(0, -1) : typed;
    const all = await Promise.all(terms.map((term) => this.#pagesWith(term, terms.length, layout)));
    const rarities = all.map(({ size }) => Math.log(1 + layout.slots / size));
    const candidates: Candidate[] = [];
    for (const number of all[0]?.keys() ?? []) {
      if (!all.every((pages) => pages.has(number))) continue;
      const scores = all.map((pages) => pages.get(number)!);
      // The least of them is high only if a title or headings hold every term, which counts for most.
      const least = Math.min(...scores);
      candidates.push({
        index: this,
        terms,
        number,
        score: scores.reduce((sum, score, at) => sum + (Math.log(score) + least) * rarities[at]!, 0),
      });
    }
    candidates.sort((a, b) => b.score - a.score || a.number - b.number);
    return { candidates, bytes: all.reduce((sum, { size }) => sum + size, 0) };
  }

  async #pagesWith(term: Term, terms: number, layout: Layout): Promise<Map<number, number>> {
    const shards = new Set([shardFile(term.word, layout)]);
    if (term.isLoose && term.word.length > 3) {
      const alike = await this.#read(endingFile(term.word, layout), (bytes) => decoder.decode(bytes).trim().split(' '));
      for (const word of alike) if (term.match(word)) shards.add(shardFile(word, layout));
    }
    const matches = (await Promise.all([...shards].map((name) => this.#read(name, readShard))))
      .flatMap((shard) => [...shard].filter(([word]) => term.match(word)))
      .sort(([a], [b]) => term.match(b) - term.match(a) || a.length - b.length);
    const pages = new Map<number, number>();
    let common = 0;
    await Promise.all(
      matches.map(async ([word, inShard]) => {
        if (inShard.length === 0 && ++common > MOST_COMMON_WORDS) return;
        const [postings = []] = inShard.length > 0 ? [inShard] : await this.#read(commonFile(word), readPostings);
        for (const posting of postings) {
          const number = Math.floor(posting / WEIGHTS);
          pages.set(number, Math.max(pages.get(number) ?? 0, term.match(word) * scoreOf(posting % WEIGHTS, terms)));
        }
      }),
    );
    return pages;
  }

  #json<T>(name: string): Promise<T> {
    return this.#read(name, (bytes) => JSON.parse(decoder.decode(bytes)));
  }

  #read<T>(name: string, parse: (bytes: Uint8Array) => T): Promise<T> {
    const load = async () => {
      // The names outlast a deploy, and some hosts let a browser keep any file for hours.
      const response = await fetch(new URL(name, this.#folder), { cache: 'no-cache' });
      if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
      return parse(new Uint8Array(await response.arrayBuffer()));
    };
    if (!this.#files.has(name)) this.#files.set(name, load());
    return this.#files.get(name) as Promise<T>;
  }
}
