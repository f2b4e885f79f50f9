import { randomUUID } from 'node:crypto';
import { assertSafeOutputs } from '../config/resolve.js';
import type { Config } from '../config/types.js';
import { ConfigError, type Diagnostic, PubmapError, tidy } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { compareText } from '../digest.js';
import { besideManifest } from '../output/journal.js';
import { acquireLock } from '../output/lock.js';
import { Renderer } from '../render/renderer.js';
import { routeSite } from '../site/route-site.js';
import type { Snapshot } from '../site/snapshot.js';
import { loadData } from '../sources/data.js';
import { scanSources } from '../sources/scan.js';
import { loadTemplates } from '../sources/templates.js';
import { linkWarnings } from './check-links.js';
import { Commit, markManifestFailed } from './commit.js';
import { readSources } from './read-sources.js';
import { routingMessages } from './routing-messages.js';
import { runJobs } from './run-jobs.js';
import { isFailing, type Run } from './run.js';
import { findStale } from './stale.js';
import { State } from './state.js';
import type { BuildOptions, BuildResult } from './types.js';

export async function buildOnce(config: Config, options: BuildOptions = {}): Promise<BuildResult> {
  const counts = { rendered: 0, written: 0, unchanged: 0, removed: 0 };
  const run: Run = { config, options, counts, state: new State(), diagnostics: [], explanations: [] };
  let unlock: (() => void) | undefined;
  try {
    options.signal?.throwIfAborted();
    assertSafeOutputs(config);
    unlock = await acquireLock(besideManifest(config.manifest, 'lock'), options);
    if (!options.force) run.state = State.load(config, run.diagnostics);
    await runPhases(run);
    run.state.settle();
    run.state.save(config, run.diagnostics);
  } catch (thrown) {
    options.signal?.throwIfAborted();
    if (thrown instanceof ConfigError) throw thrown;
    run.diagnostics.push(...diagnosticsOf(thrown));
    if (unlock) markManifestFailed(run);
  } finally {
    unlock?.();
  }
  return resultOf(run);
}

async function runPhases(run: Run): Promise<void> {
  const snapshot = await takeSnapshot(run);
  const site = routeSite(snapshot);
  run.diagnostics = run.diagnostics.concat(routingMessages(site, snapshot.templates));
  if (site.diagnostics.some(({ code }) => code === 'collision')) throw new PubmapError();

  const commit = new Commit(run, site);
  await commit.begin();
  const renderer = new Renderer(site, snapshot, run.config.plugins);
  const stale = await findStale(run, renderer, site.routes.values());
  const failed = await runJobs(run, renderer, stale);
  const current = [...site.routes.values()].filter(
    (route) => !failed.has(route) && (route.task === 'text' || !route.source?.broken),
  );
  run.diagnostics = run.diagnostics.concat(linkWarnings(renderer.world, run.state, current));
  await commit.finish(current);
}

async function takeSnapshot(run: Run): Promise<Snapshot> {
  const { config, options, diagnostics } = run;
  const { plugins: _, code, ...settings } = config;
  const scan = scanSources(config);
  diagnostics.push(...scan.diagnostics);
  const sources = await readSources(run, scan.files);
  const { data, failed } = await loadData(settings, diagnostics);
  return {
    settings,
    sources,
    data,
    failedData: failed,
    templates: loadTemplates(settings, diagnostics),
    drafts: options.drafts ?? false,
    codeDigest: code.digest,
    buildId: randomUUID(),
  };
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
