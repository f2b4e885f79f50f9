import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { error, PubmapError } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { digest } from '../text/digest.js';
import { type DeployRecord, formatRecord, type LeaseHolder, parseRecord, RECORD_KEY } from './record.js';
import type { Store } from './store.js';
import type { DeployOptions } from './types.js';

const LEASE_MS = 60_000;
const RENEWALS_PER_LEASE = 6;

/** Identifies where a process id is valid. The host name is not enough, as containers may share one. */
function thisMachine(): string {
  const linux = orNothing(
    () => fs.readlinkSync('/proc/self/ns/pid') + fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'),
  );
  return digest(hostname() + (linux ?? ''));
}

function hasEnded({ machine, pid }: LeaseHolder): boolean {
  if (machine !== thisMachine() || !Number.isInteger(pid) || pid <= 0) return false;
  try {
    process.kill(pid, 0);
    return false;
  } catch (thrown) {
    return systemCode(thrown) === 'ESRCH';
  }
}

/** Reads the record once its lease is released or expired. Expiry is timed locally, so clocks need not agree. */
export async function readWhenFree(store: Store, { dryRun, leaseMs = LEASE_MS, signal, onWait }: DeployOptions) {
  let watched: { revision: string; since: number } | undefined;
  for (let pause = 50; ; pause = Math.min(2 * pause, leaseMs / 30)) {
    const stored = await store.readRecord(signal);
    if (!stored) return undefined;
    const { revision } = stored;
    const record = parseRecord(stored.bytes, `${store.name.replace(/\/$/, '')}/${RECORD_KEY}`);
    if (!record.lease || dryRun || hasEnded(record.lease)) return { record, revision };
    if (!watched) onWait?.(store.name);
    if (watched?.revision !== revision) watched = { revision, since: performance.now() };
    if (performance.now() - watched.since > leaseMs) return { record, revision };
    await sleep(pause, undefined, { signal });
  }
}

/**
 * One deploy's exclusive right to change a destination. The lease is a field of the record, and each write of the
 * record is conditional on the previous one, so a deploy that has lost its lease can never write the record again.
 */
export class Lease {
  readonly #lost = new AbortController();
  readonly #holder = { machine: thisMachine(), pid: process.pid };
  #writes: Promise<unknown> = Promise.resolve();
  #renewed = 0;
  #timer: NodeJS.Timeout | undefined;
  #isReleased = false;

  /** Each renewal writes the current state of `record`, which also saves the progress of the uploads. */
  constructor(
    private readonly store: Store,
    readonly record: DeployRecord,
    private revision: string | undefined,
    private readonly leaseMs = LEASE_MS,
  ) {}

  /** Aborts if another deploy has taken over. */
  get signal(): AbortSignal {
    return this.#lost.signal;
  }

  /** Acquires the lease. Returns false if the record has changed since it was read. */
  async take(): Promise<boolean> {
    await this.renew().catch((thrown: unknown) => {
      if (!this.signal.aborted) throw thrown;
    });
    return !this.signal.aborted;
  }

  renew(): Promise<void> {
    return this.#enqueue(async () => {
      if (this.#isReleased) return;
      clearTimeout(this.#timer);
      const started = Date.now();
      try {
        await this.#write({ ...this.record, lease: { ...this.#holder, beat: randomUUID() } });
        this.#renewed = started;
      } finally {
        // If renewals keep failing, `confirm` stops the work.
        const again = () => void this.renew().catch(() => {});
        if (this.#renewed && !this.signal.aborted) {
          this.#timer = setTimeout(again, this.leaseMs / RENEWALS_PER_LEASE).unref();
        }
      }
    });
  }

  /** Throws if the lease is lost; call it before each change. It uses the wall clock, which runs during suspend. */
  async confirm(): Promise<void> {
    const isStale = () => Date.now() - this.#renewed > this.leaseMs / 2;
    if (isStale()) await this.#writes;
    if (isStale()) await this.renew();
    this.signal.throwIfAborted();
  }

  release(record = this.record): Promise<void> {
    return this.#enqueue(async () => {
      if (this.#isReleased) return;
      this.#isReleased = true;
      clearTimeout(this.#timer);
      await this.#write({ ...record, lease: undefined });
    });
  }

  #enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.#writes.then(work);
    this.#writes = done.catch(() => {});
    return done;
  }

  async #write(record: DeployRecord): Promise<void> {
    this.signal.throwIfAborted();
    this.revision = await this.store.swapRecord(formatRecord(record), this.revision);
    if (this.revision !== undefined) return;
    const hint = 'Let it finish, then deploy again.';
    this.#lost.abort(
      new PubmapError(error('taken-over', `another deploy has taken over ${this.store.name}`, { hint })),
    );
    this.signal.throwIfAborted();
  }
}
