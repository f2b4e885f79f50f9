import type { Staleness } from '../incremental/freshness.js';
import { Writer } from '../output/writer.js';
import type { Renderer } from '../render/renderer.js';
import type { Route } from '../site/route.js';
import { runBatch } from './batch.js';
import { inBatches } from './queue.js';
import type { Run } from './run.js';
import { describeStaleness } from './stale.js';

/** Runs the stale jobs through the queue, and returns the routes whose jobs failed. */
export async function runJobs(run: Run, renderer: Renderer, stale: Map<Route, Staleness>): Promise<Set<Route>> {
  const { config, state, options, counts, diagnostics, explanations } = run;
  const { signal } = options;
  const workshop = { renderer, writer: new Writer(config, signal), traces: state.traces, signal };
  const failed = new Set<Route>();
  let done = 0;
  await inBatches([...stale.keys()], { lanes: 2, signal }, async (routes) => {
    const orders = routes.map(({ id }) => ({ id, last: state.outputs.get(id) }));
    for (const [index, outcome] of (await runBatch(workshop, orders)).entries()) {
      const route = routes[index]!;
      if ('faults' in outcome) {
        diagnostics.push(...outcome.faults);
        failed.add(route);
        // Whatever made it stale, it stays so until it has run well.
        const last = state.outputs.get(route.id);
        if (last) last.input = '';
        continue;
      }
      state.outputs.set(route.id, outcome.record);
      state.noteChange();
      if (outcome.written) counts.written++;
      if (route.task !== 'page') continue;
      counts.rendered++;
      if (!options.explain) continue;
      const file = route.source && renderer.world.site.label(route.source);
      explanations.push({ url: route.url, file, reason: describeStaleness(stale.get(route)!, run) });
    }
    options.onProgress?.({ phase: 'write', done: (done += routes.length), total: stale.size });
  });
  return failed;
}
