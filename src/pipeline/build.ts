import { assertSafeOutputs } from '../config/resolve.js';
import type { Config } from '../config/types.js';
import { ConfigError, type Diagnostic, tidy } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { besideManifest } from '../output/journal.js';
import { acquireLock } from '../output/lock.js';
import { compareText } from '../text/order.js';
import { amendPlan } from './amend-plan.js';
import { linkWarnings } from './check-links.js';
import { Commit, markManifestFailed } from './commit.js';
import { makePlan, type Plan } from './plan.js';
import { runJobs } from './run-jobs.js';
import { isFailing, type Memory, report, type Run } from './run.js';
import { findStale } from './stale.js';
import { State } from './state.js';
import type { BuildOptions, BuildResult } from './types.js';
import { Workers } from './workers.js';

export const buildOnce = (config: Config, options: BuildOptions = {}): Promise<BuildResult> =>
  new Builder(config).build(options);

/** Builds one config, again and again if asked, remembering what it can. */
export class Builder {
  readonly memory: Memory;
  /** That of the last build, if it ran to its end. */
  #plan: Plan | undefined;

  /** The state of an earlier builder holds under any config. */
  constructor(
    readonly config: Config,
    state?: State,
  ) {
    this.memory = { state, linkTargets: [], folders: [], otherInputs: [] };
  }

  /**
   * With `changed`, it takes the caller's word that nothing else on disk has, and leaves the store for a later build to
   * save. Without, it looks at everything.
   */
  async build(options: BuildOptions, changed?: ReadonlySet<string>): Promise<BuildResult> {
    const { config, memory } = this;
    const lastPlan = this.#plan;
    this.#plan = undefined;
    const run: Run = {
      config,
      options,
      memory,
      workers: new Workers(config),
      state: new State(),
      changed: lastPlan && changed,
      keepsPlan: false,
      made: [],
      trustsOutputs: false,
      counts: { rendered: 0, written: 0, unchanged: 0, removed: 0 },
      diagnostics: [],
      explanations: [],
    };
    let unlock: (() => void) | undefined;
    try {
      options.signal?.throwIfAborted();
      assertSafeOutputs(config);
      unlock = await acquireLock(besideManifest(config.manifest, 'lock'), options);
      run.state = memory.state = options.force ? run.state : (memory.state ?? State.load(config, run.diagnostics));
      this.#plan = await runPhases(run, run.changed && lastPlan).finally(() => run.state.settle());
      if (!run.changed) run.state.save(config, run.diagnostics);
    } catch (thrown) {
      options.signal?.throwIfAborted();
      if (thrown instanceof ConfigError) throw thrown;
      run.diagnostics.push(...diagnosticsOf(thrown));
      if (unlock) markManifestFailed(run);
    } finally {
      await run.workers.stop();
      unlock?.();
    }
    return resultOf(run);
  }
}

async function runPhases(run: Run, lastPlan: Plan | undefined): Promise<Plan> {
  const edited = lastPlan && (await amendPlan(run, lastPlan, run.changed!));
  const plan = edited ? lastPlan : await makePlan(run);
  const { routes, renderer } = plan;

  const commit = new Commit(run, plan);
  await commit.begin();
  // An author is waiting for the page that was edited, so it does not wait for the others to be checked.
  const failed = await runJobs(run, renderer, await findStale(run, renderer, edited ?? []));
  const others = failed.size === 0 ? routes : routes.filter((route) => !failed.has(route));
  for (const route of await runJobs(run, renderer, await findStale(run, renderer, others))) failed.add(route);

  void run.workers.stop();
  const current = routes.filter((route) => !failed.has(route) && !route.awaitsSource);
  report(run, linkWarnings(renderer.world, run.state, current));
  await commit.finish(current);
  return plan;
}

function resultOf(run: Run): BuildResult {
  const { strict, explain } = run.options;
  const escalated = (found: Diagnostic): Diagnostic =>
    strict && found.severity === 'warning' ? { ...found, severity: 'error' } : found;
  // Through JSON, so that a message is the same whether it was just made or came from the cache.
  const diagnostics = JSON.parse(JSON.stringify(tidy(run.diagnostics).map(escalated))) as Diagnostic[];
  const result = { ok: !isFailing(run), ...run.counts, diagnostics };
  return explain ? { ...result, explanations: run.explanations.sort((a, b) => compareText(a.url, b.url)) } : result;
}
