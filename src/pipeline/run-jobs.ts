import type { Staleness } from '../incremental/freshness.js';
import type { Renderer } from '../render/renderer.js';
import type { Route } from '../site/route.js';
import { Dispatcher } from './dispatch.js';
import { inBatches } from './queue.js';
import type { Run } from './run.js';
import { describeStaleness } from './stale.js';

/** Runs the stale jobs through the queue, and returns the routes whose jobs failed. */
export async function runJobs(run: Run, renderer: Renderer, stale: Map<Route, Staleness>): Promise<Set<Route>> {
  const { state, options, counts, diagnostics, explanations, workers } = run;
  const { signal } = options;
  const { site, snapshot } = renderer.world;
  const all = [...stale.keys()];
  await workers.startFor(all.filter(({ task }) => task === 'page').length, snapshot.sources.length);
  const dispatcher = new Dispatcher(run, renderer);
  let done = 0;
  const failed = new Set<Route>();
  await inBatches(all, { lanes: workers.lanes, signal }, async (routes) => {
    const outcomes = await dispatcher.run(routes, done / all.length);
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
    done += routes.length;
    options.onProgress?.({ phase: 'write', done, total: stale.size });
  });
  return failed;
}
