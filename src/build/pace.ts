/** Until then the code is still being compiled, and its pace says little. */
const WARM_UP_MS = 1000;
/** One batch may have been slowed by something else. */
const BATCHES_COMPARED = 3;

/** How fast this thread renders. */
export class Pace {
  readonly #msPerJob: number[] = [];
  #spentMs = 0;

  async time<T>(jobs: number, work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    const ms = performance.now() - start;
    this.#spentMs += ms;
    this.#msPerJob.push(ms / jobs);
    return result;
  }

  /** The least time that more jobs are likely to take, or 0 if it is too early to say. */
  msFor(jobs: number): number {
    return this.#spentMs < WARM_UP_MS ? 0 : jobs * Math.min(...this.#msPerJob.slice(-BATCHES_COMPARED));
  }
}
