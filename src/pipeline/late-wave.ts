import type { ExportsOf } from '../render/context.js';
import { Claims } from '../site/claims.js';
import { Route } from '../site/route.js';
import { Site } from '../site/site.js';
import { Commit } from './commit.js';
import { FEATURES } from './features.js';
import type { Plan } from './plan.js';
import { runJobs } from './run-jobs.js';
import type { Run } from './run.js';
import { findStale } from './stale.js';

/**
 * Runs the jobs that read what the first wave exported, and returns the routes that features added for it. They run on
 * the main thread, which alone has every record. A job that failed still has the exports of its last output.
 */
export async function runLateWave(run: Run, plan: Plan, commit: Commit, failed: Set<Route>): Promise<Route[]> {
  const { renderer, site, waves } = plan;
  const exportsOf: ExportsOf = (id) => (site.routes.has(id) ? run.state.outputs.get(id)?.exports : undefined);
  const added = withoutCollisions(
    run,
    site,
    FEATURES.flatMap(({ routeLate }) => routeLate?.(site, exportsOf) ?? []),
  );
  await commit.addLate(added);
  renderer.context.exportsOf = exportsOf;
  try {
    // The plan's key says nothing of the added routes.
    const stale = [...(await findStale(run, renderer, waves.late)), ...(await findStale(run, renderer, added, false))];
    for (const route of await runJobs(run, renderer, new Map(stale))) failed.add(route);
  } finally {
    renderer.context.exportsOf = undefined;
  }
  return added;
}

/** The site is left as it is, since a watcher's next build may reuse it and add other routes. */
function withoutCollisions(run: Run, site: Site, routes: Route[]): Route[] {
  if (routes.length === 0) return routes;
  const claims = new Claims();
  return routes.filter((route) => {
    const rival = site.rivalOf(route) ?? claims.rivalOf(route);
    if (!rival) claims.add(route);
    else {
      const { keys: _, ...collision } = site.collision(rival, route);
      run.diagnostics.push({ ...collision, hint: 'Rename or remove one.' });
    }
    return !rival;
  });
}
