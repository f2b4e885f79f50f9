import { randomUUID } from 'node:crypto';
import { statFile } from '../output/inspect.js';
import type { Route } from '../site/route.js';
import type { Source, SourceContent } from '../sources/source.js';
import type { Plan } from './plan.js';
import { readBatch, requestFor } from './read-batch.js';
import { report, type Run } from './run.js';

/**
 * Routing is a function of the sources' facts. If the changed files have kept theirs, the last plan still holds: this
 * brings it up to date and returns their routes. Otherwise it changes nothing and returns `undefined`.
 */
export async function amendPlan(run: Run, plan: Plan, changed: ReadonlySet<string>): Promise<Route[] | undefined> {
  const { config, state, watchState } = run;
  if (run.now >= plan.site.nextChange) return undefined;
  const edits: [Source, SourceContent][] = [];
  for (const file of changed) {
    const sources = plan.site.snapshot.sources.filter((source) => source.file === file);
    const stats = statFile(file);
    if (sources.length === 0 || !stats || watchState.otherInputs.includes(file)) return undefined;
    for (const source of sources) {
      const last = state.sources.get(source.id);
      const [reading] = await readBatch([requestFor(source, config.roots[source.root]!, stats.size)]);
      const content = reading && 'content' in reading ? reading.content : undefined;
      if (!content || !last || source.broken || content.factsDigest !== last.factsDigest) return undefined;
      // A message about a key names its line, which may have moved.
      const label = plan.site.label(source);
      if (plan.diagnostics.some((found) => found.file === label)) return undefined;
      if (plan.site.readWhole.has(source)) return undefined;
      edits.push([source, content]);
    }
  }

  for (const [source, { sha256 }] of edits) {
    source.sha256 = sha256;
    state.sources.set(source.id, { ...state.sources.get(source.id)!, sha256, stamp: undefined });
  }
  Object.assign(plan.site.snapshot, { buildId: randomUUID(), now: run.now });
  plan.renderer.answers.forgetVolatile();
  report(run, plan.diagnostics);
  return edits.flatMap(([{ root, path }]) => plan.site.in(plan.site.roots[root]!).bySource.get(path) ?? []);
}
