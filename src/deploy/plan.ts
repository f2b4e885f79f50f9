import { ConfigError, type Diagnostic, error, warning } from '../diagnostics/diagnostic.js';
import type { LocatedManifest } from '../manifest/locate.js';
import { assignFiles } from './assign.js';
import { type Changes, findChanges } from './changes.js';
import { readWhenFree } from './lease.js';
import type { DeployRecord } from './record.js';
import type { DeployDestination, DeployOptions, Target } from './types.js';

/** Reads each destination's record, and works out what must change there. Writes nothing. */
export async function planChanges(
  { destinations, isNamed, scope }: Target,
  located: LocatedManifest,
  options: DeployOptions,
) {
  const isInScope = (url: string) => scope === undefined || url.startsWith(scope);
  // The scope's own URL belongs to the destination with the longest prefix of it.
  const [enclosing] = destinations
    .filter(({ url }) => scope?.startsWith(url))
    .sort((a, b) => b.url.length - a.url.length);
  const visited = new Map<DeployDestination, Pick<Changes, 'record' | 'revision'>>();
  const current = [];
  for (const { store, url: configuredUrl } of destinations) {
    const isVisited = isInScope(configuredUrl) || enclosing?.store === store;
    const found = isVisited ? await readWhenFree(store, options) : undefined;
    // A directory or bucket given on the command line keeps its recorded prefix if that covers the scope.
    const url = !isNamed && found && scope?.startsWith(found.record.url) ? found.record.url : configuredUrl;
    const destination = { store, url };
    const empty: DeployRecord = { version: 1, url, files: [], pending: [] };
    current.push(destination);
    if (isVisited) visited.set(destination, found ?? { record: empty, revision: undefined });
  }

  const { wanted, unassigned, addresses } = assignFiles(located, current);
  const isPartial = [...addresses.values()].some((url) => !isInScope(url));
  const changes: Changes[] = [];
  for (const [destination, found] of visited) {
    // If a destination's prefix is in scope, so is every file in it, even one recorded under another prefix.
    const inScope = ({ url }: { url: string }) => isInScope(destination.url) || isInScope(url);
    const context = { inScope, isPartial, addresses, repair: options.repair, signal: options.signal };
    changes.push(await findChanges({ ...destination, ...found }, wanted.get(destination)!, context));
  }

  const hint = `The roots are at ${[...new Set(located.manifest.roots.map(({ url }) => url))].join(', ')}.`;
  const hasFilesInScope = ({ wanted: files, record }: Changes) =>
    files.length > 0 || record.files.some(({ url }) => isInScope(url));
  if ((scope !== undefined || unassigned.length > 0) && !changes.some(hasFilesInScope)) {
    const where = scope ?? destinations.map(({ url }) => url).join(' or ');
    throw new ConfigError(error('target', `there is nothing to deploy under ${where}`, { hint }));
  }
  const omitted = unassigned.filter(({ url }) => isInScope(url));
  const more = omitted.length > 1 ? ` and ${omitted.length - 1} more` : '';
  const message = `the target has no place for ${omitted[0]?.url}${more}`;
  const diagnostics: Diagnostic[] = omitted.length > 0 ? [warning('unplaced', message, { hint })] : [];
  return { changes, diagnostics };
}
