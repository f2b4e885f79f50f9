import { portablePath } from '../config/paths.js';
import { fail } from '../diagnostics/diagnostic.js';
import { Uri } from '../location/index.js';
import { isServedAlike } from './diff.js';
import { commonFolder, fileUrlOf, type LocatedManifest } from './locate.js';
import { findObstacles } from './obstacles.js';
import { inSteps, isImmutable } from './plan.js';
import { isSafeRelativePath } from './schema.js';
import type { Manifest, ManifestFile } from './types.js';

/** One line of `diff --format ndjson`. */
export interface Step extends Pick<ManifestFile, 'url' | 'type' | 'headers'> {
  action: 'put' | 'delete';
  /** The file to send, relative to the current folder. A delete has none. */
  file: string | null;
  key: string;
}

interface Keyed {
  /** Equal for two entries only if they are one file in one place. */
  address: string;
  key: string;
  entry: ManifestFile;
}

const hostOf = (url: string) => /^https?:\/\/[^/]*/i.exec(url)?.[0] ?? '';
const hasOneHost = ({ roots }: Manifest) => new Set(roots.map(({ url }) => hostOf(url))).size <= 1;

/** A key is a file's path below `top`, or else below the URL that the roots on its host share. */
function byAddress(manifest: Manifest, isOnePlace: boolean, top: string | undefined): Map<string, Keyed> {
  const urls = manifest.roots.map(({ url }) => url);
  const tops = new Map(
    urls.map(hostOf).map((host) => [host, commonFolder(urls.filter((url) => hostOf(url) === host))]),
  );
  const keyed = manifest.files.map((entry): Keyed => {
    const url = fileUrlOf(manifest, entry);
    const key = Uri.decode(url.slice((top ?? tops.get(hostOf(url))!).length));
    if (!isSafeRelativePath(key)) fail('bad-name', `${entry.url} cannot be stored as "${key}"`);
    return { address: isOnePlace ? key : `${hostOf(url)}/${key}`, key, entry };
  });
  return new Map(keyed.map((one) => [one.address, one]));
}

/**
 * The puts and deletes that turn a copy of `old` into one of `next`, in the order of a deploy. Files are compared by
 * key, not by URL, so that a key which passes from one URL to another is never deleted.
 */
export function deploySteps(old: Manifest | undefined, next: LocatedManifest, top?: string): Step[] {
  const isOnePlace = top !== undefined || (hasOneHost(next.manifest) && (!old || hasOneHost(old)));
  const before = old ? byAddress(old, isOnePlace, top) : new Map<string, Keyed>();
  const after = byAddress(next.manifest, isOnePlace, top);
  const unwanted = new Map([...before].filter(([address]) => !after.has(address)));
  const obstacles = findObstacles([...after.keys()], [...unwanted.keys()]);
  const steps: Step[] = [];
  const add = (action: Step['action'], { address, key, entry }: Keyed) => {
    const file = action === 'put' ? portablePath(process.cwd(), next.outputOf(entry)) : null;
    steps.push({ action, file, key, url: entry.url, type: entry.type, headers: entry.headers });
    unwanted.delete(address);
  };
  const inOrder = (all: Iterable<Keyed>) => inSteps([...all], ({ entry }) => entry);

  for (const one of inOrder(after.values()).flat()) {
    for (const address of obstacles.get(one.address) ?? []) {
      if (unwanted.has(address)) add('delete', unwanted.get(address)!);
    }
    const was = before.get(one.address);
    if (!was || !isServedAlike(was.entry, one.entry)) add('put', one);
  }
  // Cached pages may still ask for a replaced fingerprinted asset.
  for (const one of inOrder(unwanted.values()).reverse().flat()) if (!isImmutable(one.entry)) add('delete', one);
  return steps;
}
