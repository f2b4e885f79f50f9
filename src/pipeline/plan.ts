import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { portableSettings } from '../config/resolve.js';
import type { Config } from '../config/types.js';
import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import { Plugins } from '../render/plugins.js';
import { Renderer } from '../render/renderer.js';
import { reroute } from '../site/reroute.js';
import { routeSite } from '../site/route-site.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { usesEach } from '../site/unrouted-page.js';
import { conventionsOf } from '../sources/conventions.js';
import { loadData } from '../sources/data.js';
import { commitDates } from '../sources/git-dates.js';
import { scanSources } from '../sources/scan.js';
import type { Source } from '../sources/source.js';
import { loadTemplates } from '../sources/templates.js';
import { digest } from '../text/digest.js';
import { FEATURES, FRONT_MATTER_KEYS } from './features.js';
import { readSources } from './read-sources.js';
import { routingMessages } from './routing-messages.js';
import { report, type Run } from './run.js';

/** Every location of a build, and the means to fill it. */
export interface Plan {
  key: string;
  site: Site;
  routes: Route[];
  /** The routes in two groups: those whose producers are late, and the others. */
  waves: Record<'first' | 'late', Route[]>;
  renderer: Renderer;
  /** What was found wrong on the way here. */
  diagnostics: Diagnostic[];
}

/** Scans, reads front matter and routes. Nothing is written. It may use up the site of `lastPlan`. */
export async function makePlan(run: Run, lastPlan: Plan | undefined): Promise<Plan> {
  const earlier = run.diagnostics.length;
  const plugins = new Plugins(run.config.plugins, run.config.code.digest);
  const snapshot = await takeSnapshot(run);
  for (const { prepare } of FEATURES) {
    await prepare?.(snapshot, { diagnostics: run.diagnostics, inputs: run.watchState.otherInputs });
  }
  const expands = snapshot.sources.some((source) => usesEach(source, snapshot.settings));
  const faults = expands ? (await import('../render/each.js')).expandEach(snapshot, plugins, FRONT_MATTER_KEYS) : [];
  run.workers.share(snapshot);
  const site = (lastPlan && rerouted(lastPlan.site, snapshot)) ?? routeSite(snapshot, plugins.all, FEATURES);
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
    site,
    routes,
    waves,
    renderer,
    diagnostics: run.diagnostics.slice(earlier),
  };
}

/** The last build's site, brought up to date, if the snapshots differ in one source and that moves little. */
function rerouted(site: Site, snapshot: Snapshot): Site | undefined {
  const [before, after] = [site.snapshot.sources, snapshot.sources];
  const added = after.length - before.length;
  const isSame = (a: Source | undefined, b: Source) =>
    a?.id === b.id && a.sha256 === b.sha256 && a.broken === b.broken && a.committed === b.committed;
  const at = after.findIndex((source, index) => !isSame(before[index], source));
  const source = after[at];
  if (!source || (added !== 1 && (added !== 0 || before[at]!.id !== source.id))) return undefined;
  if (!after.every((other, index) => index <= at || isSame(before[index - added], other))) return undefined;
  if (besideSources(snapshot) !== besideSources(site.snapshot)) return undefined;
  // The routes hold the sources of the last snapshot, so that is the one to keep.
  const [earlier] = before.splice(at, 1 - added, source);
  Object.assign(site.snapshot, { buildId: snapshot.buildId, now: snapshot.now });
  return reroute(site, source, earlier, FEATURES) ? site : undefined;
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
  const files = snapshot.sources.map((source) => {
    const { id, factsDigest, sha256, broken, committed = '' } = source;
    return `${id}\0${readWhole.has(source) ? sha256 : factsDigest}${broken ? '!' : ''}${committed}`;
  });
  // Symlinks among the outputs decide which generated files have room, and so how many routes there are.
  return digest(besideSources(snapshot) + JSON.stringify([outsideInputs, routes.size]) + files.join('\0'));
}

/** A text for all of a snapshot but its sources and the clock. */
function besideSources(snapshot: Snapshot): string {
  const {
    settings,
    templates,
    expansions,
    dataFacts,
    sources: _sources,
    buildId: _id,
    now: _now,
    data: _data,
    ...rest
  } = snapshot;
  const templateDigests = Array.from(templates.values(), (template) => template.name + template.digest);
  // Liquid in front matter may read the clock.
  const filled = Array.from(expansions.values(), (pages) => pages.map(({ matter }) => matter));
  return JSON.stringify([portableSettings(settings), rest, dataFacts.digest, templateDigests, filled]);
}
