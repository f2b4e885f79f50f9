import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import type { Tinypool } from 'tinypool';
import type { Config } from '../config/types.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { packageFile } from '../runtime/installation.js';
import { bundleHasSameLibraries } from '../runtime/versions.js';
import type { Snapshot } from '../site/snapshot.js';
import { pack } from './worker-setup.js';
import type * as tasks from './worker.js';

type Tasks = typeof tasks;

/** Below this many pages, starting a thread costs more than it saves. */
const FEWEST_PAGES = 400;
const MOST_WORKERS = 7;
/** Each worker holds the routing of the whole site. */
const MOST_PAGES_HELD = 200_000;
/** One batch to work on, and one waiting, since the main thread is too busy to answer at once. */
const BATCHES_PER_WORKER = 2;
/** A lone worker is given parts of jobs, which are sooner done. */
const PARTS_FOR_LONE_WORKER = 6;

const tasksPerWorker = (workers: number) => (workers === 1 ? PARTS_FOR_LONE_WORKER : BATCHES_PER_WORKER);

function workersFor(pages: number, sources: number): number {
  const asked = Number.parseInt(process.env.PUBMAP_WORKERS ?? '');
  const room = Math.min(availableParallelism() - 1, MOST_WORKERS, Math.max(1, Math.floor(MOST_PAGES_HELD / sources)));
  return Math.min(asked >= 0 ? asked : room, Math.floor(pages / FEWEST_PAGES));
}

export const workerDeath = (thrown: unknown): Diagnostic =>
  error('worker', `a worker thread died before it had finished: ${messageOf(thrown)}`, {
    hint: 'A plugin may have ended it, or memory ran out. To build on one thread, set PUBMAP_WORKERS=0.',
  });

/** The worker threads of one build. The main thread works beside them, and takes every batch that they have no room for. */
export class Workers {
  readonly #config: Config;
  readonly #watched = new WeakSet<object>();
  #pool: Tinypool | undefined;
  #ended = Promise.resolve();
  #size = 0;
  #running = 0;
  #isWarm = false;
  #setup: SharedArrayBuffer | undefined;

  constructor(config: Config) {
    this.#config = config;
  }

  /** How many batches may be under way at once. */
  get lanes(): number {
    return 1 + this.#size * tasksPerWorker(this.#size);
  }

  get hasRoom(): boolean {
    return this.#running < this.#size * tasksPerWorker(this.#size);
  }

  /** Work that is given to a worker that is still starting would wait longer than it takes. */
  get isWarm(): boolean {
    return this.#isWarm;
  }

  /** Starts workers, if there are none yet and this many pages are worth it. */
  async startFor(pages: number, sources: number): Promise<void> {
    const { plugins, code } = this.#config;
    // The plugins of a script's own config object exist on this thread only.
    if (this.#pool || (plugins.length > 0 && !code.bundle)) return;
    const size = workersFor(pages, sources);
    if (size === 0) return;
    const { Tinypool } = await import('tinypool');
    this.#pool = new Tinypool({
      filename: packageFile(bundleHasSameLibraries() ? 'dist/worker.js' : 'dist/worker-modules.js'),
      minThreads: size,
      maxThreads: size,
      concurrentTasksPerWorker: tasksPerWorker(size),
      // Waiting on atomics would stop a plugin's timers between batches.
      useAtomics: false,
      // Flags such as --input-type are for the script that was started, and would stop a worker.
      execArgv: [],
    });
    // A worker that dies between batches is replaced, and has lost nothing.
    this.#pool.on('error', () => {});
    this.#size = size;
    const warmUp = () =>
      this.run('warmUp', size > 1).then(
        () => (this.#isWarm = true),
        () => {},
      );
    for (let worker = 0; worker < size; worker++) void warmUp();
  }

  /**
   * Hands the workers the snapshot, so that they can take whole jobs, and returns what must go with each. A lone worker
   * would route the site and compile all the code again on the core that V8 compiles on, which seldom pays.
   */
  share(snapshot: Snapshot, evenIfLone = false): SharedArrayBuffer | undefined {
    if (!this.#pool || this.#setup) return this.#setup;
    if (this.#size === 1 && !evenIfLone) return undefined;
    const { plugins, code } = this.#config;
    const setup = (this.#setup = pack({ snapshot, bundle: plugins.length > 0 ? code.bundle : undefined }));
    if (!setup) return undefined;
    // A fault in setting up comes again with the first batch.
    for (let worker = 0; worker < this.#size; worker++) this.run('build', { setup, jobs: [] }).catch(() => {});
    return setup;
  }

  async run<N extends keyof Tasks>(name: N, input: Parameters<Tasks[N]>[0]): Promise<Awaited<ReturnType<Tasks[N]>>> {
    this.#running++;
    try {
      const result = this.#pool!.run(input, { name });
      this.#watchThreads();
      return await result;
    } finally {
      this.#running--;
    }
  }

  /** The pool learns of a thread that throws or runs out of memory, but would wait for ever on one that exits. */
  #watchThreads(): void {
    for (const thread of this.#pool?.threads ?? []) {
      if (this.#watched.has(thread)) continue;
      this.#watched.add(thread);
      let isKnown = false;
      thread.once('error', () => (isKnown = true));
      thread.once('exit', (code) => {
        if (this.#pool && !isKnown) thread.emit('error', new Error(`it exited with the status ${code}`));
        // Its replacement may be given a waiting batch.
        this.#watchThreads();
      });
    }
  }

  /** Resolves once every worker has ended, however often it is called. */
  stop(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    this.#size = 0;
    this.#isWarm = false;
    if (!pool) return this.#ended;
    const threads = pool.threads.map((wrapper) => (wrapper as { thread?: Worker }).thread);
    this.#ended = pool.destroy();
    // All their work is in. On a late fault the pool would throw one of its own, and start another thread.
    for (const thread of threads) thread?.removeAllListeners('error').on('error', () => {});
    return this.#ended;
  }
}
