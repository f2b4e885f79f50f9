import { digest } from '../text/digest.js';
import type { Recordable } from './traces.js';

/** Something that a job can learn. Its answer depends on nothing but the context and the two arguments. */
export interface Question<Context, T = unknown> {
  /** Unique among questions. It stands for the question in the store. */
  name: string;
  /** Answers are kept in a map for each `b`, so `a` should be the argument that has more values. */
  answer(context: Context, a: string, b: string): T;
  /** The part of the answer whose change makes a job stale, if not all of its JSON. */
  significantPart?(answer: T): unknown;
  /** For a costly answer: a cheap value that changes whenever the answer may have. */
  cheapKey?(context: Context, a: string): string;
  /** `a` is the id of a route, and so cheap to keep and to look up. */
  takesId?: true;
  /** The answer can change while routing stays the same, as it reads a body, a file or the clock. */
  volatile?: true;
  /** Why a job runs when the answer has changed, for `--explain`. */
  change(a: string, b: string): string;
}

/** A question with its answer. There is one for all the jobs of a build that ask it. */
export interface Read<T = unknown> extends Recordable {
  answer: T;
  /** A summary of the answer, the question's name and the two arguments, with NUL between. */
  text: string;
  /** The number of the `Reads` that last took it. */
  takenBy: number;
}

const DIGEST_LENGTH = 16;

/** A shorter text costs less to keep than to digest. */
const LONGEST_SUMMARY = 64;

/** An answer that knows a short text for itself, with no NUL in it. That is much quicker than its JSON. */
interface Summarised {
  summarise(): string;
}

const isSummarised = (value: unknown): value is Summarised =>
  typeof value === 'object' && typeof (value as Partial<Summarised> | null)?.summarise === 'function';

function textOf(value: unknown): string {
  if (value === undefined) return '';
  if (isSummarised(value)) return value.summarise();
  if (!Array.isArray(value) || !value.every(isSummarised)) return JSON.stringify(value);
  let text = '[';
  for (const item of value) text += `${item.summarise()},`;
  return text;
}

function parseRead(read: string): [summary: string, name: string, a: string, b: string] {
  const name = read.indexOf('\0') + 1;
  const a = read.indexOf('\0', name) + 1;
  const b = read.indexOf('\0', a) + 1;
  return [read.slice(0, name - 1), read.slice(name, a - 1), read.slice(a, b - 1), read.slice(b)];
}

function summaryOf<T>({ significantPart }: Question<never, T>, answer: T): string {
  const text = textOf(significantPart ? significantPart(answer) : answer);
  return text.length <= LONGEST_SUMMARY ? text : digest(text);
}

const nameIn = (read: string) => {
  const start = read.indexOf('\0') + 1;
  return read.slice(start, read.indexOf('\0', start));
};

/** What a read asked about, if it is one of this question. */
export const firstArgumentIf = ({ name }: { name: string }, read: string): string | undefined =>
  nameIn(read) === name ? parseRead(read)[2] : undefined;

/** The answers that all the jobs of a build share. Each is worked out once. */
export class Answers<Context> {
  readonly #context: Context;
  readonly #questions = new Map<string, Question<Context>>();
  readonly #answered = new Map<Question<Context>, Map<string, Map<string, Read>>>();

  constructor(context: Context, questions: readonly Question<Context>[]) {
    this.#context = context;
    for (const question of questions) {
      if (this.#questions.has(question.name)) throw new Error(`two questions are named "${question.name}"`);
      this.#questions.set(question.name, question);
      this.#answered.set(question, new Map());
    }
  }

  get<T>(question: Question<Context, T>, a: string, b: string): Read<T> {
    const byB = this.#answered.get(question);
    if (!byB) throw new Error(`the question "${question.name}" is not in its feature's "questions"`);
    let byA = byB.get(b);
    if (!byA) byB.set(b, (byA = new Map()));
    let read = byA.get(a);
    if (!read) {
      read = this.workOut(question, a, b);
      // An argument may be a slice of a page, which as a key would keep the whole page in memory.
      const end = read.text.length - b.length - 1;
      byA.set(question.takesId ? a : read.text.slice(end - a.length, end), read);
    }
    return read as Read<T>;
  }

  /** A new read, for a caller that keeps it where it is sooner found. Its question must not be volatile then. */
  workOut<T>(question: Question<Context, T>, a: string, b: string): Read<T> {
    const answer = question.answer(this.#context, a, b);
    const key = question.cheapKey ? digest(question.cheapKey(this.#context, a)) : '';
    const text = [key + summaryOf(question, answer), question.name, a, b].join('\0');
    return { answer, text, table: 0, node: 0, takenBy: 0 };
  }

  /** Whether the question would get the same answer now. */
  holds(read: string): boolean {
    const [summary, name, a, b] = parseRead(read);
    try {
      const question = this.#questions.get(name)!;
      // Each read is checked once, and most are of jobs that will not run, so keeping the answer would be waste.
      if (!question.cheapKey && !question.volatile) {
        return summaryOf(question, question.answer(this.#context, a, b)) === summary;
      }
      if (!question.cheapKey) return this.get(question, a, b).text === read;
      if (summary.startsWith(digest(question.cheapKey(this.#context, a)))) return true;
      return this.get(question, a, b).text.slice(DIGEST_LENGTH) === read.slice(DIGEST_LENGTH);
    } catch {
      // The job will meet the same fault, and report it.
      return false;
    }
  }

  isVolatile(read: string): boolean {
    const question = this.#questions.get(nameIn(read));
    return !question || question.volatile === true;
  }

  /** Call this when time has passed or files have been edited, but routing has not changed. */
  forgetVolatile(): void {
    for (const [question, answered] of this.#answered) if (question.volatile) answered.clear();
  }

  /** Why a job runs when `read` no longer holds. */
  describeChange(read: string): string {
    const [, name, a, b] = parseRead(read);
    return this.#questions.get(name)?.change(a, b) ?? 'something that it read is gone';
  }
}

let lists = 0;

/**
 * Reads in the order of their asking. Marking each is much quicker than a set. One that another list took in between is
 * listed twice, which does no harm.
 */
export class Reads {
  readonly list: Read[] = [];
  readonly #number = ++lists;

  add<T>(read: Read<T>): T {
    if (read.takenBy !== this.#number) this.list.push(read);
    read.takenBy = this.#number;
    return read.answer;
  }

  addAll({ list }: Reads): void {
    for (const read of list) this.add(read);
  }
}

/** The only way in which a job learns anything beyond its own route. Asking is recording. */
export class Reader<Context> {
  reads = new Reads();

  constructor(readonly answers: Answers<Context>) {}

  ask<T>(question: Question<Context, T>, a = '', b = ''): T {
    return this.reads.add(this.answers.get(question, a, b));
  }

  /** Notes in `reads` too what `work` reads, for the jobs that will share its result. */
  noting<T>(reads: Reads, work: () => T): T {
    const earlier = this.reads;
    this.reads = reads;
    try {
      return work();
    } finally {
      this.reads = earlier;
      earlier.addAll(reads);
    }
  }
}
