import { setMaxListeners } from 'node:events';
import PQueue from 'p-queue';
import { note } from '../diagnostics/diagnostic.js';
import { inSteps } from '../manifest/plan.js';
import { compareText } from '../text/order.js';
import { type Changes, finishedRecord, intendedRecord, type Orphan } from './changes.js';
import { Lease } from './lease.js';
import { type Entry, entryAt } from './record.js';
import type { DeployOptions, DeployResult } from './types.js';

const LANES = 16;

/** A place that this deploy holds. */
interface Held {
  changes: Changes;
  lease: Lease;
  signal: AbortSignal;
  /** The lease's own entries for the uploads, by digest and key. */
  pending: Map<string, Entry>;
  retired: Entry[];
}

/** Starts nothing more after a failure, and ends only when nothing is still running. */
async function inLanes<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const queue = new PQueue({ concurrency: LANES });
  const failures: unknown[] = [];
  for (const item of items) {
    await queue.onSizeLessThan(1);
    if (failures.length > 0) break;
    void queue.add(async () => failures.length > 0 || work(item).catch((thrown: unknown) => failures.push(thrown)));
  }
  await queue.onIdle();
  if (failures.length > 0) throw failures[0];
}

/** Makes the changes. A step ends in every place before the next starts, as one host's pages use another's assets. */
export class Transfer {
  readonly #held: Held[] = [];
  readonly #settled = new Set<Orphan>();

  constructor(
    private readonly options: DeployOptions,
    private readonly result: DeployResult,
  ) {}

  /** False if another deploy got to a place first, in which case no file was touched. */
  async run(all: readonly Changes[]): Promise<boolean> {
    try {
      if (!(await this.#takeLeases(all))) return false;
      await this.#upload();
      await this.#settleOrphans();
      for (const { changes, lease, retired } of this.#held) await lease.release(finishedRecord(changes, retired));
      return true;
    } finally {
      // This only saves the next run some work: the record has owned every file from the start.
      await Promise.allSettled(this.#held.map(({ lease }) => lease.release()));
    }
  }

  async #takeLeases(all: readonly Changes[]): Promise<boolean> {
    const { signal: interrupt, leaseMs } = this.options;
    for (const changes of all.toSorted((a, b) => compareText(a.store.address, b.store.address))) {
      interrupt?.throwIfAborted();
      const lease = new Lease(changes.store, intendedRecord(changes), changes.revision, leaseMs);
      if (!(await lease.take())) return false;
      const signal = AbortSignal.any([lease.signal, ...(interrupt ? [interrupt] : [])]);
      setMaxListeners(0, signal);
      const pending = new Map(lease.record.pending.map((entry) => [entry.sha256 + entry.key, entry]));
      this.#held.push({ changes, lease, signal, pending, retired: [] });
    }
    return true;
  }

  async #upload(): Promise<void> {
    const { uploaded } = this.result;
    const all = this.#held.flatMap((held) => held.changes.uploads.map((upload) => ({ held, upload })));
    for (const step of inSteps(all, ({ upload }) => upload.entry)) {
      for (const { held, upload } of step) {
        for (const orphan of held.changes.obstacles.get(upload.entry.key) ?? []) await this.#settle(held, orphan);
      }
      await inLanes(step, ({ held, upload }) =>
        this.#holding(held, async () => {
          const { sha256, key, url } = upload.entry;
          await held.changes.store.put(upload, held.signal);
          held.pending.get(sha256 + key)!.sent = true;
          uploaded.push(url);
          this.options.onProgress?.('upload', uploaded.length, all.length);
        }),
      );
    }
  }

  /** In the reverse of the uploads' order, so that a page goes before the assets that it uses. */
  async #settleOrphans(): Promise<void> {
    const all = this.#held.flatMap((held) => held.changes.orphans.map((orphan) => ({ held, orphan })));
    // Nothing is deleted on the strength of a lease that may just have been lost.
    for (const { changes, lease } of this.#held) if (changes.orphans.length > 0) await lease.renew();
    for (const step of inSteps(all, ({ orphan }) => orphan.versions[0]!).reverse()) {
      await inLanes(step, async ({ held, orphan }) => {
        await this.#settle(held, orphan);
        this.options.onProgress?.('delete', this.#settled.size, all.length);
      });
    }
  }

  /** The record says only that a key may be ours. It is, if it holds something that we sent. */
  async #settle(held: Held, orphan: Orphan): Promise<void> {
    const { key, versions, fate } = orphan;
    const { store } = held.changes;
    if (this.#settled.has(orphan) || fate === 'disown') return;
    this.#settled.add(orphan);
    await this.#holding(held, async () => {
      const digest = await store.digestOf(key, held.signal);
      const ours = versions.findLast(({ sha256 }) => sha256 === digest);
      if (ours && fate === 'retire') {
        held.retired.push({ ...entryAt(key, ours), retired: true });
      } else if (ours) {
        await store.remove(key, held.signal);
        this.result.deleted.push(ours.url);
      } else if (digest !== undefined) {
        const message = `"${key}" in ${store.name} is no longer published, but is not what Pubmap sent, so it was kept`;
        this.result.diagnostics.push(note('altered', message, { hint: 'Delete it yourself if it is not wanted.' }));
      }
      store.tidy(key);
    });
  }

  async #holding({ lease, signal }: Held, work: () => Promise<void>): Promise<void> {
    await lease.confirm();
    signal.throwIfAborted();
    await work().catch((thrown: unknown) => {
      throw signal.aborted ? signal.reason : thrown;
    });
  }
}
