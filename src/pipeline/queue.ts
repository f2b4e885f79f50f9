import { setImmediate as breathe } from 'node:timers/promises';
import PQueue from 'p-queue';

const BATCH_SIZE = 64;

/**
 * Runs `work` on the items in batches, `lanes` at a time. Whether it ends well or not, it ends only when no batch is
 * still running, so nothing is written after the lock is given up.
 */
export async function inBatches<T>(
  items: readonly T[],
  { lanes, signal, size = BATCH_SIZE }: { lanes: number; size?: number; signal?: AbortSignal | undefined },
  work: (batch: T[]) => Promise<void>,
): Promise<void> {
  const queue = new PQueue({ concurrency: lanes });
  const failures: unknown[] = [];
  for (let start = 0; start < items.length; start += size) {
    void queue.add(async () => {
      try {
        // Batches are mostly synchronous, and signals and timers need their turn.
        if (start > 0 && failures.length === 0) await breathe();
        signal?.throwIfAborted();
        if (failures.length === 0) await work(items.slice(start, start + size));
      } catch (thrown) {
        failures.push(thrown);
      }
    });
  }
  await queue.onIdle();
  signal?.throwIfAborted();
  if (failures.length > 0) throw failures[0];
}
