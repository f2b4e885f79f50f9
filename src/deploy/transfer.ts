import { setMaxListeners } from 'node:events';
import { note } from '../diagnostics/diagnostic.js';
import { inSteps } from '../manifest/plan.js';
import type { Keeper } from '../output/keeper.js';
import { compareText } from '../text/order.js';
import { type Changes, finishedRecord, intendedRecord, type Orphan, ownDigests } from './changes.js';
import { runConcurrently } from './concurrently.js';
import { Lease } from './lease.js';
import { type RecordEntry, entryAt } from './record.js';
import type { DeployOptions, DeployResult } from './types.js';

/** A destination whose lease this deploy holds. */
interface LeasedDestination {
  changes: Changes;
  lease: Lease;
  signal: AbortSignal;
  /** The pending entries of the lease's record, by digest and key, so that an upload can mark its own as sent. */
  pending: Map<string, RecordEntry>;
  retired: RecordEntry[];
}

/**
 * Applies the changes. A step ends in every destination before the next starts, as one host's pages use another's
 * assets.
 */
export class Transfer {
  readonly #leased: LeasedDestination[] = [];
  readonly #handled = new Set<Orphan>();

  constructor(
    private readonly options: DeployOptions,
    private readonly result: DeployResult,
    private readonly keeper: Keeper,
  ) {}

  /** Returns false if another deploy took a destination's lease first, in which case no file was touched. */
  async run(all: readonly Changes[]): Promise<boolean> {
    try {
      if (!(await this.#takeLeases(all))) return false;
      await this.#upload();
      await this.#handleOrphans();
      for (const { changes, lease, retired } of this.#leased) await lease.release(finishedRecord(changes, retired));
      return true;
    } finally {
      // A failed release is harmless: the record already lists every file, and the lease expires.
      await Promise.allSettled(this.#leased.map(({ lease }) => lease.release()));
    }
  }

  get #concurrency(): number {
    return Math.min(...this.#leased.map(({ changes }) => changes.store.concurrency));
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
      this.#leased.push({ changes, lease, signal, pending, retired: [] });
    }
    return true;
  }

  async #upload(): Promise<void> {
    const { uploaded } = this.result;
    const ours = ownDigests(this.#leased.map(({ changes }) => changes));
    const all = this.#leased.flatMap((leased) => leased.changes.uploads.map((upload) => ({ leased, upload })));
    for (const step of inSteps(all, ({ upload }) => upload.entry)) {
      for (const { leased, upload } of step) {
        for (const orphan of leased.changes.obstacles.get(upload.entry.key) ?? []) {
          await this.#handleOrphan(leased, orphan);
        }
      }
      await runConcurrently(step, this.#concurrency, ({ leased, upload }) =>
        this.#withLease(leased, async () => {
          const { sha256, key, url } = upload.entry;
          const { store } = leased.changes;
          await store.makeRoom(key, ours(store, upload.entry), this.keeper, leased.signal);
          // Keeping a large file takes time.
          await leased.lease.confirm();
          await store.put(upload, leased.signal);
          leased.pending.get(sha256 + key)!.sent = true;
          uploaded.push(url);
          this.options.onProgress?.('upload', uploaded.length, all.length);
        }),
      );
    }
  }

  /** Handles orphans in the reverse of the upload order, so that a page goes before the assets that it uses. */
  async #handleOrphans(): Promise<void> {
    const all = this.#leased.flatMap((leased) => leased.changes.orphans.map((orphan) => ({ leased, orphan })));
    // Renewing proves that each lease is still held before anything is deleted.
    for (const { changes, lease } of this.#leased) if (changes.orphans.length > 0) await lease.renew();
    for (const step of inSteps(all, ({ orphan }) => orphan.versions[0]!).reverse()) {
      await runConcurrently(step, this.#concurrency, async ({ leased, orphan }) => {
        await this.#handleOrphan(leased, orphan);
        this.options.onProgress?.('delete', this.#handled.size, all.length);
      });
    }
  }

  /** Deletes or retires an orphan, but only if it still holds bytes that Pubmap uploaded. */
  async #handleOrphan(leased: LeasedDestination, orphan: Orphan): Promise<void> {
    const { key, versions, action } = orphan;
    const { store } = leased.changes;
    if (this.#handled.has(orphan) || action === 'disown') return;
    this.#handled.add(orphan);
    await this.#withLease(leased, async () => {
      const digest = await store.digestOf(key, leased.signal);
      const ours = versions.findLast(({ sha256 }) => sha256 === digest);
      if (ours && action === 'retire') {
        leased.retired.push({ ...entryAt(key, ours), retired: true });
      } else if (ours) {
        await store.remove(key, leased.signal);
        this.result.deleted.push(ours.url);
      } else if (digest !== undefined) {
        const message = `"${key}" in ${store.name} is no longer published, but is not what Pubmap sent, so it was kept`;
        this.result.diagnostics.push(note('altered', message, { hint: 'Delete it yourself if it is not wanted.' }));
      }
      await store.cleanUp(key);
    });
  }

  async #withLease({ lease, signal }: LeasedDestination, work: () => Promise<void>): Promise<void> {
    await lease.confirm();
    signal.throwIfAborted();
    await work().catch((thrown: unknown) => {
      throw signal.aborted ? signal.reason : thrown;
    });
  }
}
