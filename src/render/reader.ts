import { digest } from '../digest.js';
import { type Answer, type Kind, type Question, QUESTIONS, type World } from './questions.js';

/** A question with the digest of its answer, as one string: digest, kind and two arguments, with NUL between. */
export type Read = string;

interface Known {
  answer: unknown;
  read: Read;
}

const DIGEST_LENGTH = 16;
const OF_CONTENTS: readonly Kind[] = ['source', 'excerpt', 'clock'];

const brief = (json: string | undefined = '') => (json.length < DIGEST_LENGTH ? json : digest(json));

function parse(read: Read): [summary: string, kind: Kind, a: string, b: string] {
  const [summary, kind, a, ...b] = read.split('\0');
  return [summary!, kind as Kind, a!, b.join('\0')];
}

/** The only way in which a job sees the site. Asking is recording. */
export class Reader {
  /** What the running job has read. */
  reads = new Set<Read>();
  readonly #world: World;
  readonly #known = new Map<Kind, Map<string, Map<string, Known>>>();
  /** Reads that hold for as long as routing stays as it is. */
  readonly #lasting = new Set<Read>();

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
    if (this.#lasting.has(read)) return true;
    const [summary, kind, a, b] = parse(read);
    const { basis } = QUESTIONS[kind] as Question<unknown>;
    try {
      if (!basis) {
        const holds = this.#know(kind, a, b).read === read;
        if (holds && !OF_CONTENTS.includes(kind)) this.#lasting.add(read);
        return holds;
      }
      if (summary.startsWith(digest(basis(this.#world, a)))) return true;
      return this.#know(kind, a, b).read.slice(DIGEST_LENGTH) === read.slice(DIGEST_LENGTH);
    } catch {
      // The job will meet the same fault, and report it.
      return false;
    }
  }

  #know(kind: Kind, a: string, b: string): Known {
    let byA = this.#known.get(kind);
    if (!byA) this.#known.set(kind, (byA = new Map()));
    let byB = byA.get(a);
    if (!byB) byA.set(a, (byB = new Map()));
    let known = byB.get(b);
    if (!known) {
      const question = QUESTIONS[kind] as Question<unknown>;
      const answer = question.answer(this.#world, a, b);
      const basis = question.basis ? digest(question.basis(this.#world, a)) : '';
      const summary = basis + brief(JSON.stringify(question.gist ? question.gist(answer) : answer));
      byB.set(b, (known = { answer, read: [summary, kind, a, b].join('\0') }));
    }
    return known;
  }
}

/** Why a job runs when `read` no longer holds. */
export function describeChange(read: Read): string {
  const [, kind, a, b] = parse(read);
  return QUESTIONS[kind].change(a, b);
}
