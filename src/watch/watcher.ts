import { EventEmitter } from 'node:events';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fs from 'fs-extra';
import PQueue from 'p-queue';
import type { ConfigInput } from '../config/load.js';
import type { Config } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { Builder } from '../pipeline/build.js';
import type { BuildResult } from '../pipeline/types.js';
import { type Change, FileEvents } from './file-events.js';
import { LiveConfig } from './live-config.js';
import type { Watcher, WatchEvents, WatchOptions, WatchResult } from './types.js';
import { WatchedPaths } from './watched-paths.js';

/** How long to wait for the rest of a change: the write after a truncation, the new file after a rename. */
const QUIET_MS: Record<Change, number> = { write: 3, removal: 30, tree: 50 };
const LONGEST_WAIT_MS = 500;
/** After this long with no change, a build looks at everything, in case an event was lost, and saves the store. */
const IDLE_MS = 2_000;
const CHECK_MS = 1_000;
/** How long a build for a preview may spend on heavy jobs: while an author waits, and between edits. */
const HEAVY_MS = { awaited: 100, routine: 1_000 };
const MOST_TRUSTED_HINTS = 100;

/** The changes that wait for the next build. */
interface Batch {
  /** `undefined` once anything may have changed. */
  files: Set<string> | undefined;
  reload: boolean;
  /** Nothing is known to have changed, so a build that finds nothing says nothing. */
  routine: boolean;
  since: number;
  quietMs: number;
}

export async function startWatching(input: ConfigInput = '.', options: WatchOptions): Promise<Watcher> {
  return new Session(await LiveConfig.open(input, options.cwd), options);
}

/** Events are hints to look at the disk again. One build runs, and one batch waits. */
class Session extends EventEmitter<WatchEvents> {
  result: WatchResult | undefined;
  readonly #live: LiveConfig;
  readonly #options: WatchOptions;
  readonly #events: FileEvents;
  readonly #queue = new PQueue({ concurrency: 1 });
  readonly #closing = new AbortController();
  readonly #outputCheck: NodeJS.Timeout;
  #outputs: string[] = [];
  #nextChange = Infinity;
  /** The last build left work for the next. */
  #wasDeferring = false;
  #builder: Builder | undefined;
  #watched: WatchedPaths | undefined;
  #batch: Batch | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(live: LiveConfig, options: WatchOptions) {
    super();
    this.#live = live;
    this.#options = options;
    this.#events = new FileEvents(options.poll ?? false, (change, path) => this.#hint(change, path));
    this.#hint('tree');
    this.#outputCheck = setInterval(() => this.#checkUnwatched(), CHECK_MS).unref();
  }

  get config(): Config | undefined {
    return this.#live.config;
  }

  get deferred(): ReadonlyMap<string, string | undefined> | undefined {
    return this.#builder?.watchState.deferred;
  }

  async rebuild(): Promise<WatchResult> {
    this.#closing.signal.throwIfAborted();
    this.#hint('tree');
    await this.#queue.add(() => this.#runBatch());
    this.#closing.signal.throwIfAborted();
    return this.result!;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    clearInterval(this.#outputCheck);
    clearTimeout(this.#timer);
    await this.#queue.onIdle();
    await this.#events.close();
  }

  #hint(change: Change, path?: string, routine = false): void {
    if (this.#closing.signal.aborted) return;
    const now = performance.now();
    const batch = (this.#batch ??= { files: new Set(), reload: false, routine, since: now, quietMs: 0 });
    batch.routine &&= routine;
    batch.quietMs = Math.max(batch.quietMs, QUIET_MS[change]);
    if (path !== undefined && this.#watched?.isCode(path)) batch.reload = true;
    const names = change === 'tree' ? undefined : this.#watched?.namesOf(path!);
    for (const name of names ?? []) batch.files?.add(name);
    if (!names || (batch.files?.size ?? 0) > MOST_TRUSTED_HINTS) batch.files = undefined;
    this.#after(Math.min(batch.quietMs, batch.since + LONGEST_WAIT_MS - now), () => {
      if (this.#queue.size === 0) void this.#queue.add(() => this.#runBatch());
    });
  }

  /** Outputs are not watched, or each build would start the next. But people do delete one whole. */
  #checkUnwatched(): void {
    if (!this.#outputs.every((output) => fs.existsSync(output))) this.#hint('tree', undefined, true);
    // A timer of the right length would not count the time for which a laptop sleeps.
    if (this.#options.now !== undefined || Date.now() < this.#nextChange) return;
    this.#nextChange = Infinity;
    this.#hint('tree');
  }

  #after(milliseconds: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, Math.max(0, milliseconds));
  }

  async #runBatch(): Promise<void> {
    const batch = this.#batch;
    const { signal } = this.#closing;
    this.#batch = undefined;
    if (!batch || signal.aborted) return;
    const started = performance.now();
    if (!batch.routine) this.#announce('start');
    let result: BuildResult;
    try {
      result = await this.#build(batch);
    } catch (thrown) {
      result = failure(diagnosticsOf(thrown));
    }
    if (signal.aborted) return;
    this.#outputs = this.config?.roots.map(({ output }) => output).filter((output) => fs.existsSync(output)) ?? [];
    result.diagnostics.push(...this.#events.takeNotes());
    this.#nextChange = result.nextChange ? Date.parse(result.nextChange) : Infinity;
    const isDeferring = (this.deferred?.size ?? 0) > 0;
    // Of the builds that catch up on deferred work, only the last is announced.
    const hasWritten = !isDeferring && (this.#wasDeferring || result.written + result.removed > 0);
    const isNews = hasWritten || !isDeepStrictEqual(lasting(result), lasting(this.result));
    this.#wasDeferring = isDeferring;
    if (isDeferring) this.#hint('tree', undefined, true);
    if (!batch.routine || isNews) {
      this.result = { ...result, milliseconds: Math.round(performance.now() - started) };
      this.#announce('build', this.result);
    }
    if (!this.#batch && (!batch.routine || isNews) && !signal.aborted) {
      this.#after(IDLE_MS, () => this.#hint('tree', undefined, true));
    }
  }

  async #build({ files, reload, routine }: Batch): Promise<BuildResult> {
    const live = this.#live;
    let changed = files;
    if (routine) this.#renewIfMoved();
    if (reload || !files) {
      if (reload || live.isOutdated) await live.reload();
      // Watching starts before reading, so that no change falls between the two.
      while (await this.#updateWatched()) {
        changed = undefined;
        if (live.isOutdated) await live.reload();
      }
    }
    if (!live.config || live.faults.length > 0) return failure(live.faults);
    if (this.#builder?.config !== live.config) {
      this.#builder = new Builder(live.config, this.#builder?.watchState.state);
    }
    const { watchState } = this.#builder;
    const { otherInputs, jobInputs } = watchState;
    const heavyWorkMs = this.#options.isPreviewed ? HEAVY_MS[routine ? 'routine' : 'awaited'] : undefined;
    const result = await this.#builder.build({ ...this.#options, heavyWorkMs, signal: this.#closing.signal }, changed);
    if (!this.result) this.#renewIfMoved();
    // The build may have found symlinks that lead to new places, or read new files.
    const hasNewInputs = watchState.otherInputs !== otherInputs || watchState.jobInputs !== jobInputs;
    if (hasNewInputs && (await this.#updateWatched())) this.#hint('tree', undefined, true);
    return result;
  }

  #renewIfMoved(): void {
    const { folders = [], otherInputs = [], jobInputs = [] } = this.#builder?.watchState ?? {};
    this.#events.renewIfMoved([...folders, ...new Set([...otherInputs, ...jobInputs].map((file) => dirname(file)))]);
  }

  #updateWatched(): Promise<boolean> {
    this.#watched = new WatchedPaths(this.config, this.#builder?.watchState, this.#live.broken);
    return this.#events.cover(this.#watched);
  }

  /** A listener's fault is its own, and does not end the watch. */
  #announce<E extends keyof WatchEvents>(event: E, ...values: WatchEvents[E]): void {
    queueMicrotask(() => (this as EventEmitter).emit(event, ...values));
  }
}

const failure = (diagnostics: Diagnostic[]): BuildResult => ({
  ok: false,
  rendered: 0,
  written: 0,
  unchanged: 0,
  removed: 0,
  diagnostics: [...diagnostics],
});

const lasting = (result: BuildResult | undefined) =>
  result?.diagnostics.filter(({ severity, code }) => severity !== 'note' || code === 'watch-limit');
