import { digest } from '../digest.js';
import { type JobRecord, type Staleness, whyStale } from '../incremental/freshness.js';
import { matches, stampOf } from '../incremental/stamp.js';
import { hasDigest, statFile } from '../output/writer.js';
import { describeChange } from '../render/reader.js';
import type { Renderer } from '../render/renderer.js';
import type { Route } from '../site/route.js';
import type { Run } from './run.js';

const inputs = new WeakMap<Route, { sha256: string | undefined; input: string }>();

/** A digest of all that a job is given, and so need not record. */
export function inputOf(route: Route): string {
  const { task, url, source, page, lastmod, text } = route;
  if (task === 'copy') return source!.sha256.slice(0, 16);
  let known = inputs.get(route);
  if (!known || known.sha256 !== source?.sha256) {
    const given = task === 'text' ? text! : [task, url, source?.id, source?.sha256, page?.version, lastmod].join('\0');
    inputs.set(route, (known = { sha256: source?.sha256, input: digest(given) }));
  }
  return known.input;
}

/** The routes whose jobs must run, with the reason for each. Those that changed themselves come first. */
export async function findStale(
  run: Run,
  renderer: Renderer,
  routes: readonly Route[],
): Promise<Map<Route, Staleness>> {
  if (routes.length === 0) return new Map();
  const { state, options } = run;
  const changedRead = state.traces.checker((read) => renderer.reader.holds(read));
  const edited = new Map<Route, Staleness>();
  const others = new Map<Route, Staleness>();
  const restamped: [Route, JobRecord, ReturnType<typeof stampOf>][] = [];

  for (const route of routes) {
    // Its last output stays until its source can be read again.
    if (route.source?.broken && route.task !== 'text') continue;
    const staleness = whyStale(state.outputs.get(route.id), inputOf(route), changedRead, (record) => {
      if (run.trustsOutputs) return true;
      const stats = statFile(route.location.path);
      if (stats?.size !== record.size) return false;
      if (!matches(record.stamp, stats)) restamped.push([route, record, stampOf(stats)]);
      return true;
    });
    if (staleness) (staleness.cause === 'input' ? edited : others).set(route, staleness);
  }

  for (const [route, record, stamp] of restamped) {
    options.signal?.throwIfAborted();
    if (await hasDigest(route.location.path, record.size, record.sha256, options.signal)) {
      record.stamp = stamp;
      state.noteRenewedStamp(record.size);
    } else others.set(route, { cause: 'output' });
  }
  return edited.size === 0 ? others : new Map([...edited, ...others]);
}

export function describeStaleness(staleness: Staleness, { options }: Run): string {
  switch (staleness.cause) {
    case 'new':
      return options.force ? 'the cache was ignored' : 'it is new, or not in the cache';
    case 'input':
      return 'its source changed';
    case 'output':
      return 'its output was missing or altered';
    case 'read':
      return describeChange(staleness.read);
  }
}
