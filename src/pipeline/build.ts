import { resolve } from 'node:path';
import { assertSafeOutputs } from '../config/resolve.js';
import type { Config } from '../config/types.js';
import { ConfigError, type Diagnostic, error, tidy } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { firstArgumentIf } from '../incremental/questions.js';
import { ResultCache } from '../incremental/result-cache.js';
import { TextCache } from '../incremental/text-cache.js';
import { Traces } from '../incremental/traces.js';
import { besideManifest } from '../output/journal.js';
import { Keeper } from '../output/keeper.js';
import { acquireLock } from '../output/lock.js';
import { QUESTIONS } from '../render/questions.js';
import type { Route } from '../site/route.js';
import { readDate } from '../text/dates.js';
import { compareText } from '../text/order.js';
import { timeOf } from '../text/zones.js';
import { markManifestFailed } from './commit.js';
import { runPhases } from './phases.js';
import type { Plan } from './plan.js';
import { isFailing, report, type Run, type WatchState } from './run.js';
import { BuildState } from './state.js';
import type { BuildOptions, BuildResult } from './types.js';
import { Workers } from './workers.js';

export const buildOnce = (config: Config, options: BuildOptions = {}): Promise<BuildResult> =>
  new Builder(config, undefined, false).build(options);

/** Builds one config, again and again if asked, remembering what it can. */
export class Builder {
  readonly watchState: WatchState;
  /** The previous build's plan; undefined if that build was interrupted. */
  #plan: Plan | undefined;
  /** How far the traces have been searched for the files that jobs read. */
  #searched: { traces?: Traces; nodes: number } = { nodes: 0 };

  /** The state of an earlier builder holds under any config. */
  constructor(
    readonly config: Config,
    state?: BuildState,
    readonly isWatched = true,
  ) {
    this.watchState = {
      state,
      texts: new TextCache(config.cache),
      listings: new Map(),
      linkTargets: [],
      folders: [],
      otherInputs: [],
      jobInputs: [],
    };
  }

  /**
   * With `changed`, it takes the caller's word that nothing else on disk has, and leaves the store for a later build to
   * save. Without, it looks at everything.
   */
  async build(options: BuildOptions, changed?: ReadonlySet<string>): Promise<BuildResult> {
    const { config, watchState } = this;
    const lastPlan = this.#plan;
    this.#plan = undefined;
    const run: Run = {
      config,
      options,
      now: timeToGoBy(options, config),
      deferred: new Set(),
      watchState,
      workers: new Workers(config),
      state: new BuildState(),
      changed: lastPlan && changed,
      heldSources: new Map(),
      keepsPlan: false,
      made: new Map(),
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
      if (options.force) watchState.texts.clear();
      run.state = watchState.state = options.force
        ? run.state
        : (watchState.state ?? BuildState.load(config, run.diagnostics));
      this.#plan = await runPhases(run, run.changed && lastPlan).finally(() => run.state.settle());
      if (this.isWatched) this.#noteJobInputs(run.state.traces);
      watchState.deferred = standInsFor(run.deferred, this.#plan);
      watchState.texts.sweep(() => (run.changed ? Infinity : bytesIn(run.state)));
      if (!run.changed) {
        run.state.save(config, run.diagnostics);
        new ResultCache(config.cache).sweep(() => cacheKeysIn(run.state), run.now);
      }
    } catch (thrown) {
      watchState.deferred = undefined;
      options.signal?.throwIfAborted();
      if (thrown instanceof ConfigError) throw thrown;
      run.diagnostics.push(...diagnosticsOf(thrown));
      if (unlock) markManifestFailed(run);
    } finally {
      await run.workers.stop();
      // A build that was aborted returns no messages, so it leaves this one to the next.
      if (unlock && !options.signal?.aborted) report(run, new Keeper(config.dir, config.manifest, 'build').report());
      unlock?.();
    }
    return resultOf(run, this.#plan?.site.nextChange ?? Infinity);
  }

  /** Jobs that were skipped, or ran on other threads, have read files too, and only the traces know them all. */
  #noteJobInputs(traces: Traces): void {
    const files = new Set(this.watchState.jobInputs);
    for (const node of traces.nodes.slice(traces === this.#searched.traces ? this.#searched.nodes : 0)) {
      const name = typeof node === 'string' ? firstArgumentIf(QUESTIONS.file, node) : undefined;
      if (name !== undefined) files.add(resolve(this.config.dir, name));
    }
    this.#searched = { traces, nodes: traces.nodes.length };
    if (files.size > this.watchState.jobInputs.length) this.watchState.jobInputs = [...files];
  }
}

function timeToGoBy({ now = new Date() }: BuildOptions, { timezone }: Config): number {
  const reading = typeof now === 'string' ? readDate(now) : undefined;
  const time = reading && 'date' in reading ? timeOf(reading.date, timezone) : reading ? NaN : Number(now);
  if (!Number.isNaN(time)) return time;
  throw new ConfigError(
    error('usage', `"now" is not a date: "${now}"`, { hint: 'Write it as 2024-03-01 or 2024-03-01T10:00Z.' }),
  );
}

const cacheKeysIn = ({ outputs }: BuildState) =>
  new Set([...outputs.values()].flatMap(({ exports }) => (exports?.cacheKeys as string[] | undefined) ?? []));

const bytesIn = ({ outputs }: BuildState) => [...outputs.values()].reduce((sum, { size }) => sum + size, 0);

const standInsFor = (deferred: Set<Route>, { site }: Plan) =>
  new Map(
    Array.from(deferred, ({ url, root, source }) => [url, source && site.in(root).bySource.get(source.path)?.url]),
  );

function resultOf(run: Run, nextChange: number): BuildResult {
  const { strict, explain } = run.options;
  const escalated = (found: Diagnostic): Diagnostic =>
    strict && found.severity === 'warning' ? { ...found, severity: 'error' } : found;
  // Through JSON, so that a message is the same whether it was just made or came from the cache.
  const diagnostics = JSON.parse(JSON.stringify(tidy(run.diagnostics).map(escalated))) as Diagnostic[];
  const result: BuildResult = { ok: !isFailing(run), ...run.counts, diagnostics };
  if (nextChange < Infinity) result.nextChange = new Date(nextChange).toISOString();
  return explain ? { ...result, explanations: run.explanations.sort((a, b) => compareText(a.url, b.url)) } : result;
}
