import { availableParallelism } from 'node:os';
import type { Config } from '../config/types.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { packageFile } from '../runtime/installation.js';
import { bundleHasSameLibraries } from '../runtime/versions.js';
import type { Snapshot } from '../site/snapshot.js';
import { Thread } from './thread.js';
import { pack } from './worker-setup.js';
import type { Tasks } from './worker.js';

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
  readonly #places = new Map<number, number[]>();
  #threads: Thread[] = [];
  #ended: Promise<unknown> = Promise.resolve();
  #isWarm = false;
  #setup: SharedArrayBuffer | undefined;

  constructor(config: Config) {
    this.#config = config;
  }

  /** How many batches may be under way at once. */
  get lanes(): number {
    return 1 + this.#threads.length * tasksPerWorker(this.#threads.length);
  }

  get hasRoom(): boolean {
    return this.#threads.some(({ load }) => load < tasksPerWorker(this.#threads.length));
  }

  /** Work that is given to a worker that is still starting would wait longer than it takes. */
  get isWarm(): boolean {
    return this.#isWarm;
  }

  /** Starts workers, if there are none yet and this many pages are worth it. */
  startFor(pages: number, sources: number): void {
    const { plugins, code } = this.#config;
    // The plugins of a script's own config object exist on this thread only.
    if (this.#threads.length > 0 || (plugins.length > 0 && !code.bundle)) return;
    const size = workersFor(pages, sources);
    if (size === 0) return;
    const file = packageFile(bundleHasSameLibraries() ? 'dist/worker.js' : 'dist/worker-modules.js');
    this.#threads = Array.from({ length: size }, () => new Thread(file));
    for (const thread of this.#threads) {
      thread.run('warmUp', size > 1).then(
        () => (this.#isWarm = true),
        () => {},
      );
    }
  }

  /**
   * Hands the workers the snapshot, so that they can take whole jobs, and returns what must go with each. A lone worker
   * would route the site and compile all the code again on the core that V8 compiles on, which seldom pays.
   */
  share(snapshot: Snapshot, evenIfLone = false): SharedArrayBuffer | undefined {
    if (this.#threads.length === 0 || this.#setup) return this.#setup;
    if (this.#threads.length === 1 && !evenIfLone) return undefined;
    const { plugins, code } = this.#config;
    const setup = (this.#setup = pack({ snapshot, bundle: plugins.length > 0 ? code.bundle : undefined }));
    if (!setup) return undefined;
    // A fault in setting up comes again with the first batch.
    for (const thread of this.#threads) thread.run('prepare', setup).catch(() => {});
    return setup;
  }

  /** Gives a task to the worker that has the fewest. Ask `hasRoom` first. */
  run<N extends keyof Tasks>(name: N, input: Parameters<Tasks[N]>[0]): Promise<Awaited<ReturnType<Tasks[N]>>> {
    const idlest = this.#threads.reduce((best, thread) => (thread.load < best.load ? thread : best));
    return idlest.run(name, input) as Promise<Awaited<ReturnType<Tasks[N]>>>;
  }

  /** Where the nodes of a worker's table of traces are in the build's own. */
  placesFor(thread: number): number[] {
    if (!this.#places.has(thread)) this.#places.set(thread, []);
    return this.#places.get(thread)!;
  }

  /** Resolves once every worker has ended, however often it is called. */
  stop(): Promise<unknown> {
    this.#isWarm = false;
    return (this.#ended = Promise.all([this.#ended, ...this.#threads.splice(0).map((thread) => thread.stop())]));
  }
}
