import type { Staleness } from '../incremental/freshness.js';
import { LIMITS } from '../limits.js';
import { statFile, Writer } from '../output/writer.js';
import type { Renderer } from '../render/renderer.js';
import type { Route } from '../site/route.js';
import { type Order, type Outcome, runBatch } from './batch.js';
import { workerDeath } from './workers.js';
import { inBatches } from './queue.js';
import type { Run } from './run.js';
import { describeStaleness } from './stale.js';

/** Only the main thread can be stopped in the middle of one. */
const isLongCopy = ({ task, source }: Route) =>
  task === 'copy' && (statFile(source!.file)?.size ?? Infinity) > LIMITS.pageBytes;

/** Runs the stale jobs through the queue, and returns the routes whose jobs failed. */
export async function runJobs(run: Run, renderer: Renderer, stale: Map<Route, Staleness>): Promise<Set<Route>> {
  const { config, state, options, counts, diagnostics, explanations, workers } = run;
  const { signal } = options;
  const { site, snapshot } = renderer.world;
  const tools = { renderer, writer: new Writer(config, signal), traces: state.traces, signal };
  const all = [...stale.keys()];
  await workers.startFor(all.filter(({ task }) => task === 'page').length, snapshot.sources.length);
  const setup = workers.share(snapshot);

  async function onWorker(routes: Route[], orders: Order[]): Promise<Outcome[]> {
    try {
      const { outcomes, nodes } = await workers.run('build', { setup: setup!, orders });
      const places = state.traces.absorb(nodes);
      for (const outcome of outcomes) if ('record' in outcome) outcome.record.trace = places[outcome.record.trace]!;
      return outcomes;
    } catch (thrown) {
      return routes.map(({ source }) => ({ faults: [{ ...workerDeath(thrown), file: source && site.label(source) }] }));
    }
  }

  const failed = new Set<Route>();
  let done = 0;
  await inBatches(all, { lanes: workers.lanes, signal }, async (routes) => {
    const orders = routes.map(({ id }): Order => {
      const last = state.outputs.get(id);
      return { id, last: last && { sha256: last.sha256, size: last.size, stamp: last.stamp } };
    });
    const outcomes = await (workers.hasRoom && !routes.some(isLongCopy)
      ? onWorker(routes, orders)
      : runBatch(tools, orders));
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
      run.made.push(route);
      if (outcome.written) counts.written++;
      if (route.task !== 'page') continue;
      counts.rendered++;
      if (!options.explain) continue;
      const file = route.source && site.label(route.source);
      explanations.push({ url: route.url, file, reason: describeStaleness(stale.get(route)!, run) });
    }
    options.onProgress?.({ phase: 'write', done: (done += routes.length), total: stale.size });
  });
  return failed;
}
