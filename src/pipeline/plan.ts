import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { portableSettings } from '../config/resolve.js';
import type { Config } from '../config/types.js';
import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import { Plugins } from '../render/plugins.js';
import { Renderer } from '../render/renderer.js';
import { routeSite } from '../site/route-site.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { usesEach } from '../site/unrouted-page.js';
import { conventionsOf } from '../sources/conventions.js';
import { loadData } from '../sources/data.js';
import { commitDates } from '../sources/git-dates.js';
import { scanSources } from '../sources/scan.js';
import { loadTemplates } from '../sources/templates.js';
import { digest } from '../text/digest.js';
import { FEATURES, FRONT_MATTER_KEYS } from './features.js';
import { readSources } from './read-sources.js';
import { routingMessages } from './routing-messages.js';
import { report, type Run } from './run.js';

/** Every location of a build, and the means to fill it. */
export interface Plan {
  key: string;
  snapshot: Snapshot;
  site: Site;
  routes: Route[];
  /** The routes in two groups: those whose producers are late, and the others. */
  waves: Record<'first' | 'late', Route[]>;
  renderer: Renderer;
  /** What was found wrong on the way here. */
  diagnostics: Diagnostic[];
}

/** Scans, reads front matter and routes. Nothing is written. */
export async function makePlan(run: Run): Promise<Plan> {
  const earlier = run.diagnostics.length;
  const plugins = new Plugins(run.config.plugins, run.config.code.digest);
  const snapshot = await takeSnapshot(run);
  for (const { prepare } of FEATURES) {
    await prepare?.(snapshot, { diagnostics: run.diagnostics, inputs: run.watchState.otherInputs });
  }
  const expands = snapshot.sources.some((source) => usesEach(source, snapshot.settings));
  const faults = expands ? (await import('../render/each.js')).expandEach(snapshot, plugins, FRONT_MATTER_KEYS) : [];
  run.workers.share(snapshot);
  const site = routeSite(snapshot, plugins.all, FEATURES);
  report(run, routingMessages(site, snapshot.templates, faults));
  if (site.diagnostics.some(({ code, severity }) => code === 'collision' && severity === 'error')) {
    throw new PubmapError();
  }
  const renderer = new Renderer(site, plugins, FEATURES);
  const routes = [...site.routes.values()];
  const waves: Plan['waves'] = { first: [], late: [] };
  for (const route of routes) waves[renderer.producerOf(route).late ? 'late' : 'first'].push(route);
  return {
    key: planKey(site),
    snapshot,
    site,
    routes,
    waves,
    renderer,
    diagnostics: run.diagnostics.slice(earlier),
  };
}

async function takeSnapshot(run: Run): Promise<Snapshot> {
  const { config, options, diagnostics, watchState } = run;
  const { plugins: _, code, ...settings } = config;
  if (!run.changed) watchState.listings.clear();
  const scan = scanSources(config, FEATURES, watchState.listings);
  diagnostics.push(...(code.warnings ?? []), ...scan.diagnostics);
  const sources = await readSources(run, scan.files);
  // Under another generator's conventions, data/ is a folder like any other.
  const hasDataFolder = !config.roots.some((root) => root.source === config.dir && conventionsOf(FEATURES, root));
  const { data, facts, failed, files } = await loadData(settings, diagnostics, hasDataFolder);
  const { dates, watched } = await commitDates(settings, diagnostics);
  if (dates.size > 0) for (const source of sources) source.committed = dates.get(source.id);
  const templates = loadTemplates(settings, diagnostics);
  const templateFiles = [...templates.values()].flatMap(({ builtIn, label }) =>
    builtIn ? [] : resolve(config.dir, label),
  );
  watchState.folders = [...scan.waypoints];
  watchState.linkTargets = scan.linkTargets;
  watchState.otherInputs = [...files, ...templateFiles, ...watched];
  return {
    settings,
    sources,
    data,
    dataFacts: facts,
    failedData: failed,
    templates,
    drafts: options.drafts ?? false,
    expansions: new Map(),
    codeDigest: code.digest,
    transformDigest: transformDigestOf(config),
    now: run.now,
    prepared: {},
    buildId: randomUUID(),
  };
}

/** A script's own config has a new digest each time, which must not rename its assets each time. */
function transformDigestOf({ plugins, file, code }: Config): string {
  const transforms = plugins.flatMap(({ transform }) => transform ?? []);
  return transforms.length === 0 ? '' : file ? code.digest : digest(transforms.join());
}

/**
 * A digest of all that routing depends on: the whole snapshot, less the clock and the bodies that it did not read.
 * Under an equal key, every question that is not volatile has the answer that it had.
 */
function planKey({ snapshot, readWhole, outsideInputs, routes }: Site): string {
  const { settings, sources, templates, expansions, buildId: _, now: _now, data: _data, dataFacts, ...rest } = snapshot;
  const templateDigests = Array.from(templates.values(), (template) => template.name + template.digest);
  const files = sources.map((source) => {
    const { id, factsDigest, sha256, broken, committed = '' } = source;
    return `${id}\0${readWhole.has(source) ? sha256 : factsDigest}${broken ? '!' : ''}${committed}`;
  });
  // Liquid in front matter may read the clock.
  const filled = Array.from(expansions.values(), (pages) => pages.map(({ matter }) => matter));
  // Symlinks among the outputs decide which generated files have room, and so how many routes there are.
  const parts = [
    portableSettings(settings),
    rest,
    dataFacts.digest,
    templateDigests,
    filled,
    outsideInputs,
    routes.size,
  ];
  return digest(JSON.stringify(parts) + files.join('\0'));
}
