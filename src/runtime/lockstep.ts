/** Work that pauses between its stages. At each pause it says about how many characters it holds. */
export type Staged<T> = Generator<number, T, void>;

export type Settled<T> = { value: T } | { failure: unknown };

const GROUP_SIZE = 16;
/** Work that holds more than this does not wait for the others, so a group never holds much. */
export const MOST_HELD = 200_000;

/**
 * Takes a group of items through one stage before any goes on to the next. The code of all stages does not fit in a
 * processor's caches, but that of one does, which saves about a third of the time. One failure does not stop the others.
 */
export function inLockstep<T, R>(items: readonly T[], work: (item: T, index: number) => Staged<R>): Settled<R>[] {
  const results: Settled<R>[] = [];
  for (let first = 0; first < items.length; first += GROUP_SIZE) {
    let running = items
      .slice(first, first + GROUP_SIZE)
      .map((item, at) => ({ index: first + at, stages: work(item, first + at) }));
    while (running.length > 0) running = running.filter(({ index, stages }) => !(results[index] = advance(stages)!));
  }
  return results;
}

function advance<R>(stages: Staged<R>): Settled<R> | undefined {
  try {
    let step = stages.next();
    if (!step.done && step.value > MOST_HELD) while (!step.done) step = stages.next();
    return step.done ? { value: step.value } : undefined;
  } catch (failure) {
    return { failure };
  }
}
