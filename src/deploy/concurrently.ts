import PQueue from 'p-queue';

/** Runs `work` on each item. After a failure it starts no more, and throws once the running ones have ended. */
export async function runConcurrently<Item>(
  items: readonly Item[],
  concurrency: number,
  work: (item: Item) => Promise<unknown>,
): Promise<void> {
  const queue = new PQueue({ concurrency });
  const failures: unknown[] = [];
  for (const item of items) {
    await queue.onSizeLessThan(1);
    if (failures.length > 0) break;
    void queue.add(async () => failures.length > 0 || work(item).catch((thrown: unknown) => failures.push(thrown)));
  }
  await queue.onIdle();
  if (failures.length > 0) throw failures[0];
}
