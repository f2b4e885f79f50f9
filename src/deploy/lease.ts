import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { error, PubmapError } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { digest } from '../text/digest.js';
import { type DeployRecord, formatRecord, type Holder, parseRecord, RECORD_KEY } from './record.js';
import type { Store } from './store.js';
import type { DeployOptions } from './types.js';

const LEASE_MS = 60_000;
const RENEWALS_PER_LEASE = 6;

/** Equal only where a process number means the same process: containers may share a host name. */
function thisMachine(): string {
  const linux = orNothing(
    () => fs.readlinkSync('/proc/self/ns/pid') + fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'),
  );
  return digest(hostname() + (linux ?? ''));
}

function hasEnded({ machine, pid }: Holder): boolean {
  if (machine !== thisMachine() || !Number.isInteger(pid) || pid <= 0) return false;
  try {
    process.kill(pid, 0);
    return false;
  } catch (thrown) {
    return systemCode(thrown) === 'ESRCH';
  }
}

/** Reads the record once no deploy holds it. Silence is timed here, so machines' clocks need not agree. */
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
 * One deploy's hold on a place. The hold is a field of the record, and each write of the record is conditional on the
 * last, so a deploy that has been taken over from can never write it again.
 */
export class Lease {
  readonly #lost = new AbortController();
  readonly #holder = { machine: thisMachine(), pid: process.pid };
  #writes: Promise<unknown> = Promise.resolve();
  #renewed = 0;
  #timer: NodeJS.Timeout | undefined;
  #isOver = false;

  /** Each renewal writes `record` as it is then, which saves the progress that has been noted in it. */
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

  /** False if the record has changed since it was read. */
  async take(): Promise<boolean> {
    await this.renew().catch((thrown: unknown) => {
      if (!this.signal.aborted) throw thrown;
    });
    return !this.signal.aborted;
  }

  renew(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#isOver) return;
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

  /** Call this before each change. It goes by the wall clock, which also runs while a machine sleeps. */
  async confirm(): Promise<void> {
    const isStale = () => Date.now() - this.#renewed > this.leaseMs / 2;
    if (isStale()) await this.#writes;
    if (isStale()) await this.renew();
    this.signal.throwIfAborted();
  }

  release(record = this.record): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#isOver) return;
      this.#isOver = true;
      clearTimeout(this.#timer);
      await this.#write({ ...record, lease: undefined });
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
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
