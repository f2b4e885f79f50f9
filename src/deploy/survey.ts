import { ConfigError, type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import type { LocatedManifest } from '../manifest/locate.js';
import { assign } from './assign.js';
import { type Changes, findChanges } from './changes.js';
import { readWhenFree } from './lease.js';
import type { DeployRecord } from './record.js';
import type { DeployOptions, Target } from './types.js';

/** Reads each place's record, and works out what must change there. Writes nothing. */
export async function survey({ places, isNamed, scope }: Target, located: LocatedManifest, options: DeployOptions) {
  const isInScope = (url: string) => scope === undefined || url.startsWith(scope);
  // The place that holds the scope's top is the innermost one around it.
  const [around] = places.filter(({ url }) => scope?.startsWith(url)).sort((a, b) => b.url.length - a.url.length);
  const visited = new Map<(typeof places)[number], Pick<Changes, 'record' | 'revision'>>();
  const current = [];
  for (const { store, url: asked } of places) {
    const isVisited = isInScope(asked) || around?.store === store;
    const found = isVisited ? await readWhenFree(store, options) : undefined;
    // A bare place that already serves more than the scope keeps its layout.
    const url = !isNamed && found && scope?.startsWith(found.record.url) ? found.record.url : asked;
    const place = { store, url };
    const empty: DeployRecord = { version: 1, url, files: [], pending: [] };
    current.push(place);
    if (isVisited) visited.set(place, found ?? { record: empty, revision: undefined });
  }

  const { wanted, unplaced, addresses } = assign(located, current);
  const isPartial = [...addresses.values()].some((url) => !isInScope(url));
  const all: Changes[] = [];
  for (const [place, found] of visited) {
    // A place that is wholly in scope answers for all that it holds, whatever URLs that had.
    const inScope = ({ url }: { url: string }) => isInScope(place.url) || isInScope(url);
    const surroundings = { inScope, isPartial, addresses, signal: options.signal };
    all.push(await findChanges({ ...place, ...found }, wanted.get(place)!, surroundings));
  }

  const hint = `The roots are at ${[...new Set(located.manifest.roots.map(({ url }) => url))].join(', ')}.`;
  const isKnown = ({ wanted: files, record }: Changes) =>
    files.length > 0 || record.files.some(({ url }) => isInScope(url));
  if ((scope !== undefined || unplaced.length > 0) && !all.some(isKnown)) {
    const where = scope ?? places.map(({ url }) => url).join(' or ');
    throw new ConfigError(error('target', `there is nothing to deploy under ${where}`, { hint }));
  }
  const left = unplaced.filter(({ url }) => isInScope(url));
  const message = `the target has no place for ${left[0]?.url}${left.length > 1 ? ` and ${left.length - 1} more` : ''}`;
  const diagnostics: Diagnostic[] = left.length > 0 ? [warning('unplaced', message, { hint })] : [];
  return { all, diagnostics };
}
