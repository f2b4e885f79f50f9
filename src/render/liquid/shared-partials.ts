import { toValue } from 'liquidjs';
import { Reads } from '../../incremental/questions.js';
import { PartialRun } from '../partial-run.js';
import type { Rendering } from './rendering.js';
import { View } from './view.js';

/** What a partial printed, and all that a job would have noted had it run the partial itself. */
interface Result {
  text: string;
  reads: Reads;
  steps: number;
  partialRun: PartialRun;
}

/** A partial that reads less than this is as quick to run as to replay, unless other arguments make it read more. */
const FEWEST_READS = 20;
/** One that is given this many different arguments is probably given new ones by each page. */
const MOST_RESULTS = 200;

/** Runs a partial once for all the pages that give it the same arguments, if it looks at nothing else of theirs. */
export class SharedPartials {
  readonly #results = new Map<object, Map<string, Result>>();
  readonly #unshareable = new Set<object>();
  readonly #numbers = new WeakMap<object, number>();
  #numbered = 0;

  /** `partial` is any object that stands for it. */
  run(rendering: Rendering, partial: object, args: object, work: () => string): string {
    const { answers } = rendering.job.reader;
    const key = this.#unshareable.has(partial) ? undefined : this.#keyOf(rendering, args);
    if (key === undefined) return work();
    let results = this.#results.get(partial);
    if (!results) this.#results.set(partial, (results = new Map()));
    const known = results.get(key);
    if (known) return replay(rendering, known) ?? work();
    if (results.size === MOST_RESULTS) return work();

    // The partial assigns in the scope that holds its arguments.
    const hasArguments = Object.keys(args).length > 0;
    const partialRun = new PartialRun();
    const result = watch(rendering, partialRun, work);
    const isWorthIt = result.reads.list.length >= FEWEST_READS || hasArguments;
    if (partialRun.isShareable && isWorthIt && !result.reads.list.some(({ text }) => answers.isVolatile(text))) {
      results.set(key, result);
    } else this.#unshareable.add(partial);
    return result.text;
  }

  #keyOf({ job: { route, linker }, subject, escaping }: Rendering, args: object): string | undefined {
    if (linker.partialRun || linker.running || subject !== route) return undefined;
    let key = `${this.#numberOf(route.root)} ${route.isHtml} ${escaping}`;
    for (const [name, value] of Object.entries(args)) {
      const isPlain = typeof value !== 'object' || value === null;
      // Pages, roots, nil and whatever is frozen never change, and each is always the same object.
      if (!isPlain && !(value instanceof View || Object.isFrozen(value) || toValue(value) === null)) return undefined;
      const text = String(isPlain ? value : this.#numberOf(value));
      key += ` ${name} ${typeof value} ${text.length} ${text}`;
    }
    return key;
  }

  #numberOf(value: object): number {
    if (!this.#numbers.has(value)) this.#numbers.set(value, this.#numbered++);
    return this.#numbers.get(value)!;
  }
}

function watch({ job: { reader, linker }, budget }: Rendering, partialRun: PartialRun, work: () => string): Result {
  const [reads, { spent }] = [new Reads(), budget];
  linker.partialRun = partialRun;
  try {
    return { text: reader.noting(reads, work), reads, partialRun, steps: budget.spent - spent };
  } finally {
    linker.partialRun = undefined;
  }
}

/** `undefined` if the job would spell the links otherwise. */
function replay({ job: { reader, linker, templates }, budget }: Rendering, result: Result): string | undefined {
  if (!linker.adopt(result.partialRun.links)) return undefined;
  budget.spend(result.steps);
  reader.reads.addAll(result.reads);
  for (const template of result.partialRun.templates) templates.add(template);
  return result.text;
}
