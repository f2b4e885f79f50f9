import { digest } from '../text/digest.js';
import { type Answer, type Kind, type Question, QUESTIONS, type World } from './questions.js';

/** A question with the digest of its answer, as one string: digest, kind and two arguments, with NUL between. */
export type Read = string;

interface Known {
  answer: unknown;
  read: Read;
}

const DIGEST_LENGTH = 16;
const BY_FIRST: ReadonlySet<Kind> = new Set(['rooted', 'url', 'template', 'menu']);
const OF_CONTENTS: readonly Kind[] = ['source', 'excerpt', 'clock'];

const brief = (json: string | undefined = '') => (json.length < DIGEST_LENGTH ? json : digest(json));

function parse(read: Read): [summary: string, kind: Kind, a: string, b: string] {
  const [summary, kind, a, ...b] = read.split('\0');
  return [summary!, kind as Kind, a!, b.join('\0')];
}

/** Whether the answer may change while routing stays as it is. */
export function isOfContents(read: Read): boolean {
  const start = read.indexOf('\0') + 1;
  return OF_CONTENTS.includes(read.slice(start, read.indexOf('\0', start)) as Kind);
}

/** The only way in which a job sees the site. Asking is recording. */
export class Reader {
  /** What the running job has read. */
  reads = new Set<Read>();
  readonly #world: World;
  readonly #known = new Map<Kind, Map<string, Map<string, Known>>>();

  constructor(world: World) {
    this.#world = world;
  }

  ask<K extends Kind>(kind: K, a = '', b = ''): Answer<K> {
    const { answer, read } = this.#know(kind, a, b);
    this.reads.add(read);
    return answer as Answer<K>;
  }

  /** Call this when time has passed or files have been edited, but routing has not changed. */
  forgetContents(): void {
    for (const kind of OF_CONTENTS) this.#known.delete(kind);
  }

  /** Whether the question would get the same answer now. */
  holds(read: Read): boolean {
    const [summary, kind, a, b] = parse(read);
    const { basis } = QUESTIONS[kind] as Question<unknown>;
    try {
      if (!basis) return this.#know(kind, a, b).read === read;
      if (summary.startsWith(digest(basis(this.#world, a)))) return true;
      return this.#know(kind, a, b).read.slice(DIGEST_LENGTH) === read.slice(DIGEST_LENGTH);
    } catch {
      // The job will meet the same fault, and report it.
      return false;
    }
  }

  #know(kind: Kind, a: string, b: string): Known {
    // The outer key is the argument with fewer values, so that there are few maps.
    const swaps = !BY_FIRST.has(kind);
    let outer = this.#known.get(kind);
    if (!outer) this.#known.set(kind, (outer = new Map()));
    let inner = outer.get(swaps ? b : a);
    if (!inner) outer.set(swaps ? b : a, (inner = new Map()));
    let known = inner.get(swaps ? a : b);
    if (!known) {
      const question = QUESTIONS[kind] as Question<unknown>;
      const answer = question.answer(this.#world, a, b);
      const basis = question.basis ? digest(question.basis(this.#world, a)) : '';
      const summary = basis + brief(JSON.stringify(question.gist ? question.gist(answer) : answer));
      const read = [summary, kind, a, b].join('\0');
      // An argument may be a slice of a page, which as a key would keep the whole page in memory.
      const end = swaps ? read.length - b.length - 1 : read.length;
      inner.set(read.slice(end - (swaps ? a : b).length, end), (known = { answer, read }));
    }
    return known;
  }
}

/** Why a job runs when `read` no longer holds. */
export function describeChange(read: Read): string {
  const [, kind, a, b] = parse(read);
  return QUESTIONS[kind].change(a, b);
}
