import { type JobRecord, type Staleness, whyStale } from '../incremental/freshness.js';
import { matches, type Stamp, stampOf } from '../sources/stamp.js';
import { hasDigest, statFile } from '../output/inspect.js';
import type { Renderer } from '../render/renderer.js';
import { asPage } from '../site/page.js';
import type { Route } from '../site/route.js';
import { digest } from '../text/digest.js';
import type { Run } from './run.js';

const BODY_LENGTH = 16;

/** A digest of all that a job is given, and so need not record: of its source's bytes, and of what routing adds. */
export function inputOf(route: Route, underSamePlan?: string): string {
  const { producer, kind, url, input, lastmod, params } = route;
  const body = input ? input.sha256.slice(0, BODY_LENGTH) : ' '.repeat(BODY_LENGTH);
  if (underSamePlan) return underSamePlan.startsWith(body) ? underSamePlan : body;
  const given = typeof params === 'string' ? `"${params}` : JSON.stringify(params);
  return body + digest([producer, kind, url, input?.id, asPage(route)?.version, lastmod, given].join('\0'));
}

/** The routes whose jobs must run, with the reason for each. Those that changed themselves come first. */
export async function findStale(
  run: Run,
  { answers }: Renderer,
  routes: readonly Route[],
  keepsPlan = run.keepsPlan,
): Promise<Map<Route, Staleness>> {
  if (routes.length === 0) return new Map();
  const { state, options } = run;
  const changedRead = state.traces.checker((read) => (keepsPlan && !answers.isVolatile(read)) || answers.holds(read));
  const edited = new Map<Route, Staleness>();
  const others = new Map<Route, Staleness>();
  const restamped: [Route, JobRecord, Stamp][] = [];

  for (const route of routes) {
    if (route.awaitsSource) continue;
    const last = state.outputs.get(route.id);
    const staleness = whyStale(
      last,
      last ? inputOf(route, keepsPlan ? last.input : undefined) : '',
      changedRead,
      (record) => {
        if (run.trustsOutputs) return true;
        const stats = statFile(route.location.path);
        if (stats?.size !== record.size) return false;
        if (!matches(record.stamp, stats)) restamped.push([route, record, stampOf(stats)]);
        return true;
      },
    );
    if (staleness) (staleness.cause === 'input' ? edited : others).set(route, staleness);
  }

  for (const [route, record, stamp] of restamped) {
    options.signal?.throwIfAborted();
    if (await hasDigest(route.location.path, record.size, record.sha256, options.signal)) {
      state.outputs.set(route.id, { ...record, stamp });
    } else others.set(route, { cause: 'output' });
  }
  return edited.size === 0 ? others : new Map([...edited, ...others]);
}

export function describeStaleness(staleness: Staleness, { options }: Run, { answers }: Renderer): string {
  switch (staleness.cause) {
    case 'new':
      return options.force ? 'the cache was ignored' : 'it is new, or not in the cache';
    case 'input':
      return 'its source changed';
    case 'output':
      return 'its output was missing or altered';
    case 'read':
      return answers.describeChange(staleness.read);
  }
}
