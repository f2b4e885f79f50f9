import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import type { Config } from '../config/types.js';
import { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
import { Hooks } from '../render/hooks.js';
import { Renderer } from '../render/renderer.js';
import { routeSite } from '../site/route-site.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { loadData } from '../sources/data.js';
import { commitDates } from '../sources/git-dates.js';
import { scanSources } from '../sources/scan.js';
import { loadTemplates } from '../sources/templates.js';
import { digest } from '../text/digest.js';
import { expandEach } from './expand-each.js';
import { planKey } from './plan-key.js';
import { readSources } from './read-sources.js';
import { routingMessages } from './routing-messages.js';
import { report, type Run } from './run.js';

/** Every location of a build, and the means to fill it. */
export interface Plan {
  key: string;
  snapshot: Snapshot;
  site: Site;
  routes: Route[];
  renderer: Renderer;
  /** What was found wrong on the way here. */
  diagnostics: Diagnostic[];
}

/** Scans, reads front matter and routes. Nothing is written. */
export async function makePlan(run: Run): Promise<Plan> {
  const earlier = run.diagnostics.length;
  const hooks = new Hooks(run.config.plugins, run.config.code.digest);
  const snapshot = await takeSnapshot(run);
  const faults = await expandEach(snapshot, hooks);
  run.workers.share(snapshot);
  const site = routeSite(snapshot);
  report(run, routingMessages(site, snapshot.templates, faults));
  if (site.diagnostics.some(({ code }) => code === 'collision')) throw new PubmapError();
  return {
    key: planKey(snapshot, site),
    snapshot,
    site,
    routes: [...site.routes.values()],
    renderer: new Renderer(site, snapshot, hooks),
    diagnostics: run.diagnostics.slice(earlier),
  };
}

async function takeSnapshot(run: Run): Promise<Snapshot> {
  const { config, options, diagnostics, memory } = run;
  const { plugins: _, code, ...settings } = config;
  const scan = scanSources(config);
  diagnostics.push(...(code.warnings ?? []), ...scan.diagnostics);
  const sources = await readSources(run, scan.files);
  const { data, failed, files } = await loadData(settings, diagnostics);
  const { dates, watched } = await commitDates(settings, diagnostics);
  if (dates.size > 0) for (const source of sources) source.committed = dates.get(source.id);
  const templates = loadTemplates(settings, diagnostics);
  const templateFiles = [...templates.values()].flatMap(({ builtIn, label }) =>
    builtIn ? [] : resolve(config.dir, label),
  );
  memory.folders = [...scan.waypoints];
  memory.linkTargets = scan.linkTargets;
  memory.otherInputs = [...files, ...templateFiles, ...watched];
  return {
    settings,
    sources,
    data,
    failedData: failed,
    templates,
    drafts: options.drafts ?? false,
    expansions: new Map(),
    codeDigest: code.digest,
    transformDigest: transformDigestOf(config),
    buildId: randomUUID(),
  };
}

/** A script's own config has a new digest each time, which must not rename its assets each time. */
function transformDigestOf({ plugins, file, code }: Config): string {
  const transforms = plugins.flatMap(({ transform }) => transform ?? []);
  return transforms.length === 0 ? '' : file ? code.digest : digest(transforms.join());
}
