import { LIMITS } from '../diagnostics/limits.js';
import { statFile } from '../output/inspect.js';
import { type Delivery, type Receipt, Writer, writerPlaces } from '../output/writer.js';
import { conversionFor, type Converted } from '../render/ahead.js';
import type { Renderer } from '../render/renderer.js';
import type { Route } from '../site/route.js';
import { deliverBatch, failureOf, makeBatch, type Order, type Outcome } from './batch.js';
import type { Run } from './run.js';
import { workerDeath } from './workers.js';

const TRIAL_MS = 1000;
const LONG_MS = 4000;
const UNDERUSED = 0.65;

/** Only the main thread can be stopped in the middle of one. */
const isLongCopy = ({ task, source }: Route) =>
  task === 'copy' && (statFile(source!.file)?.size ?? Infinity) > LIMITS.pageBytes;

/**
 * Decides where each batch runs. Workers that have the site take whole batches. One that has not takes the two ends,
 * which need none: it converts the Markdown and writes the files. What no worker has room for is done here.
 */
export class Dispatcher {
  readonly #run: Run;
  readonly #renderer: Renderer;
  readonly #writer: Writer;
  readonly #started = performance.now();
  /** The share of its time that the worker has been busy, as it last said. */
  #workerLoad = 1;

  constructor(run: Run, renderer: Renderer) {
    this.#run = run;
    this.#renderer = renderer;
    this.#writer = new Writer(writerPlaces(run.config), run.options.signal);
  }

  async run(routes: Route[], shareDone: number): Promise<Outcome[]> {
    const { state, workers, options } = this.#run;
    const orders = routes.map(({ id }): Order => {
      const last = state.outputs.get(id);
      return { id, last: last && { sha256: last.sha256, size: last.size, stamp: last.stamp } };
    });
    const setup = workers.share(this.#renderer.world.snapshot, this.#needsMoreHelp(shareDone));
    const canHandOver = () => workers.hasRoom && !routes.some(isLongCopy);
    if (setup && canHandOver()) return this.#buildOnWorker(setup, routes, orders);

    const converted = !setup && workers.hasRoom ? await this.#convertOnWorker(routes) : undefined;
    const batch = await makeBatch(this.#renderer, state.traces, orders, { converted, signal: options.signal });
    return deliverBatch(this.#renderer, batch, (deliveries) =>
      !setup && canHandOver() ? this.#writeOnWorker(deliveries) : this.#writer.deliver(deliveries),
    );
  }

  /** Whether templates take so long that the two ends leave a lone worker underused, with much still to do. */
  #needsMoreHelp(shareDone: number): boolean {
    const elapsed = performance.now() - this.#started;
    return elapsed > TRIAL_MS && this.#workerLoad < UNDERUSED && elapsed / shareDone - elapsed > LONG_MS;
  }

  async #buildOnWorker(setup: SharedArrayBuffer, routes: Route[], orders: Order[]): Promise<Outcome[]> {
    const { state, workers } = this.#run;
    try {
      const { outcomes, nodes } = await workers.run('build', { setup, orders });
      const places = state.traces.absorb(nodes);
      for (const outcome of outcomes) if ('record' in outcome) outcome.record.trace = places[outcome.record.trace]!;
      return outcomes;
    } catch (thrown) {
      return routes.map((route) => failureOf(this.#renderer, route, [workerDeath(thrown)]));
    }
  }

  async #convertOnWorker(routes: Route[]): Promise<Converted | undefined> {
    const { world } = this.#renderer;
    // A worker gets the plugins with the site.
    if (world.hooks.visitors.length > 0) return undefined;
    return this.#run.workers.run('convert', conversionFor(world, routes)).catch(() => undefined);
  }

  async #writeOnWorker(deliveries: Delivery[]): Promise<Receipt[]> {
    const { config, workers } = this.#run;
    try {
      const { receipts, load } = await workers.run('write', { places: writerPlaces(config), deliveries });
      this.#workerLoad = load;
      return receipts;
    } catch (thrown) {
      return deliveries.map(() => ({ faults: [workerDeath(thrown)] }));
    }
  }
}
