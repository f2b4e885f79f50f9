import { availableParallelism } from 'node:os';
import { LIMITS } from '../diagnostics/limits.js';
import type { Staleness } from '../incremental/freshness.js';
import { lineOf } from '../manifest/entries.js';
import { statFile } from '../output/inspect.js';
import { Writer, type WriteRequest, type WriteResult, writerPaths } from '../output/writer.js';
import { conversionFor, type Converted } from '../render/ahead.js';
import type { Renderer } from '../render/renderer.js';
import { canSpareMemory } from '../runtime/memory.js';
import { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import { failureOf, type JobOutcome, type JobRequest, makeBatch, writeBatch } from './batch.js';
import { inBatches } from './queue.js';
import type { Run } from './run.js';
import { describeStaleness } from './stale.js';
import { workerDeath } from './workers.js';

/** Their libraries work on Node's own pool, which has four threads. */
const HEAVY_LANES = Math.min(availableParallelism(), 4);
const TRIAL_MS = 1000;
const LONG_MS = 4000;
const UNDERUSED = 0.65;

/** Only the main thread can be stopped in the middle of one. */
const isLongCopy = ({ producer, source }: Route) =>
  producer === 'copy' && (statFile(source!.file)?.size ?? Infinity) > LIMITS.pageBytes;

/** Runs the stale jobs through the queue, and returns the routes whose jobs failed. */
export async function runJobs(run: Run, renderer: Renderer, stale: Map<Route, Staleness>): Promise<Set<Route>> {
  const { state, options, counts, diagnostics, explanations, workers } = run;
  const { signal } = options;
  const { site, snapshot } = renderer.context;
  const all = [...stale.keys()];
  workers.startFor(all.filter((route) => route instanceof Page).length, snapshot.sources.length);
  const dispatcher = new Dispatcher(run, renderer);
  const worksAhead = canSpareMemory(snapshot.sources.length);
  let done = 0;
  const failed = new Set<Route>();
  const record = (routes: Route[], outcomes: JobOutcome[]) => {
    for (const [index, outcome] of outcomes.entries()) {
      const route = routes[index]!;
      if ('faults' in outcome) {
        diagnostics.push(...outcome.faults);
        failed.add(route);
        // Whatever made it stale, it stays so until it has run well.
        const last = state.outputs.get(route.id);
        if (last?.input) state.outputs.set(route.id, { ...last, input: '' });
        continue;
      }
      state.outputs.set(route.id, outcome.record);
      run.made.set(route, worksAhead ? lineOf(route, outcome.record) : undefined);
      if (outcome.written) counts.written++;
      if (!(route instanceof Page)) continue;
      counts.rendered++;
      if (!options.explain) continue;
      const file = route.source && site.label(route.source);
      explanations.push({ url: route.url, file, reason: describeStaleness(stale.get(route)!, run, renderer) });
    }
    if (worksAhead) state.encodeAhead();
    done += routes.length;
    options.onProgress?.({ phase: 'write', done, total: stale.size });
  };
  const isHeavy = (route: Route) => renderer.producerOf(route).heavy;
  const light = all.filter((route) => !isHeavy(route));
  await inBatches(light, { lanes: workers.lanes, signal }, async (routes) =>
    record(routes, await dispatcher.run(routes, done / all.length)),
  );

  const deadline = performance.now() + (options.heavyWorkMs ?? Infinity);
  await inBatches(all.filter(isHeavy), { lanes: HEAVY_LANES, size: 1, signal }, async (routes) => {
    if (renderer.context.exportsOf && performance.now() > deadline) run.deferred.add(routes[0]!);
    else record(routes, await dispatcher.runHere(routes));
  });
  return failed;
}

/**
 * Decides where each batch runs. Workers that have the site take whole batches. One that has not takes the two ends,
 * which need none: it converts the Markdown and writes the files. What no worker has room for is done here.
 */
class Dispatcher {
  readonly #run: Run;
  readonly #renderer: Renderer;
  readonly #writer: Writer;
  readonly #started = performance.now();
  /** The share of its time that the worker has been busy, as it last said. */
  #workerLoad = 1;

  constructor(run: Run, renderer: Renderer) {
    this.#run = run;
    this.#renderer = renderer;
    this.#writer = new Writer(writerPaths(run.config), run.options.signal);
  }

  async run(routes: Route[], shareDone: number): Promise<JobOutcome[]> {
    const { workers, options } = this.#run;
    const requests = this.#requestsFor(routes);
    const setup = workers.share(this.#renderer.context.snapshot, this.#needsMoreHelp(shareDone));
    const canHandOver = () => workers.hasRoom && !routes.some(isLongCopy);
    if (setup && canHandOver()) return this.#buildOnWorker(setup, routes, requests);

    const converting = !setup && workers.hasRoom ? this.#convertOnWorker(requests) : undefined;
    const [converted] = await Promise.all([converting, this.#renderer.prepareFor(routes)]);
    const batch = await makeBatch(this.#renderer, this.#tables, requests, { converted, signal: options.signal });
    return writeBatch(this.#renderer, batch, (writes) =>
      !setup && canHandOver() ? this.#writeOnWorker(writes) : this.#writer.write(writes),
    );
  }

  async runHere(routes: Route[]): Promise<JobOutcome[]> {
    const { options } = this.#run;
    const batch = await makeBatch(this.#renderer, this.#tables, this.#requestsFor(routes), {
      converted: [],
      signal: options.signal,
    });
    return writeBatch(this.#renderer, batch, (writes) => this.#writer.write(writes));
  }

  get #tables() {
    return { traces: this.#run.state.traces, texts: this.#run.watchState.texts };
  }

  #requestsFor(routes: Route[]): JobRequest[] {
    return routes.map((route) => {
      const last = this.#run.state.outputs.get(route.id);
      const bytes = route.source && this.#run.heldSources.get(route.source.id);
      return { route, bytes, last: last && { sha256: last.sha256, size: last.size, stamp: last.stamp } };
    });
  }

  /** Whether templates take so long that the two ends leave a lone worker underused, with much still to do. */
  #needsMoreHelp(shareDone: number): boolean {
    if (!canSpareMemory(this.#renderer.context.snapshot.sources.length)) return false;
    const elapsed = performance.now() - this.#started;
    return elapsed > TRIAL_MS && this.#workerLoad < UNDERUSED && elapsed / shareDone - elapsed > LONG_MS;
  }

  async #buildOnWorker(setup: SharedArrayBuffer, routes: Route[], requests: JobRequest[]): Promise<JobOutcome[]> {
    const { state, workers } = this.#run;
    try {
      const { outcomes, nodes, thread } = await workers.run('build', {
        setup,
        jobs: requests.map(({ route, last, bytes }) => ({ id: route.id, last, bytes })),
      });
      const places = state.traces.absorb(nodes, workers.placesFor(thread));
      for (const outcome of outcomes) if ('record' in outcome) outcome.record.trace = places[outcome.record.trace]!;
      return outcomes;
    } catch (thrown) {
      return routes.map((route) => failureOf(this.#renderer, route, [workerDeath(thrown)]));
    }
  }

  async #convertOnWorker(requests: JobRequest[]): Promise<Converted | undefined> {
    const { context } = this.#renderer;
    // A worker gets the plugins with the site.
    if (context.plugins.visitors.length > 0) return undefined;
    return this.#run.workers
      .run('convert', { cache: this.#run.config.cache, conversion: conversionFor(context, requests) })
      .catch(() => undefined);
  }

  async #writeOnWorker(writes: WriteRequest[]): Promise<WriteResult[]> {
    const { config, workers } = this.#run;
    try {
      const { results, load } = await workers.run('write', { paths: writerPaths(config), writes });
      this.#workerLoad = load;
      return results;
    } catch (thrown) {
      return writes.map(() => ({ faults: [workerDeath(thrown)] }));
    }
  }
}
