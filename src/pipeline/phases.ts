import { asPage } from '../site/page.js';
import type { Route } from '../site/route.js';
import { amendPlan } from './amend-plan.js';
import { linkWarnings } from './check-links.js';
import { Commit } from './commit.js';
import { FEATURES } from './features.js';
import { runLateWave } from './late-wave.js';
import { makePlan, type Plan } from './plan.js';
import { runJobs } from './run-jobs.js';
import { report, type Run } from './run.js';
import { findStale } from './stale.js';

/** One build, from the sources to the manifest. `lastPlan` is given if only `run.changed` can have changed since. */
export async function runPhases(run: Run, lastPlan: Plan | undefined): Promise<Plan> {
  const edited = lastPlan && (await amendPlan(run, lastPlan, run.changed!));
  const plan = edited ? lastPlan : await makePlan(run, lastPlan);
  const { routes, waves, renderer } = plan;

  const commit = new Commit(run, plan);
  await commit.begin();
  // An author is waiting for the page that was edited, so it does not wait for the others to be checked.
  const failed = await runJobs(run, renderer, await findStale(run, renderer, edited ?? nearChanges(plan, run.changed)));
  const others = failed.size === 0 ? waves.first : waves.first.filter((route) => !failed.has(route));
  for (const route of await runJobs(run, renderer, await findStale(run, renderer, others))) failed.add(route);
  void run.workers.stop();
  const added = await runLateWave(run, plan, commit, failed);

  const current = routes
    .concat(added)
    .filter((route) => !failed.has(route) && !route.awaitsSource && !run.deferred.has(route));
  report(run, linkWarnings(renderer.context, run.state, current));
  const sizeOf = ({ id }: Route) => run.state.outputs.get(id)?.size ?? 0;
  for (const { checkOutputs } of FEATURES) if (checkOutputs) report(run, checkOutputs(plan.site, current, sizeOf));
  await commit.finish(current);
  return plan;
}

/** The pages of the changed files, and the listings above them. */
function nearChanges({ waves }: Plan, changed: ReadonlySet<string> | undefined): Route[] {
  if (!changed) return [];
  const edited = waves.first.filter(({ source }) => source && changed.has(source.file));
  return [...new Set([...edited, ...edited.flatMap((route) => asPage(route)?.parent ?? [])])];
}
