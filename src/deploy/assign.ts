import { ConfigError, error, fail } from '../diagnostics/diagnostic.js';
import { Uri } from '../location/index.js';
import { fileUrlOf, type LocatedManifest } from '../manifest/locate.js';
import { isSafeRelativePath } from '../manifest/schema.js';
import type { ManifestFile } from '../manifest/types.js';
import { entryAt, isReservedKey } from './record.js';
import type { Upload } from './store.js';
import type { DeployDestination } from './types.js';

export interface WantedFile extends Upload {
  file: ManifestFile;
}

/** Assigns each file to the destination with the longest prefix of its URL, under the key that serves the URL. */
export function assignFiles(located: LocatedManifest, destinations: readonly DeployDestination[]) {
  const wanted = new Map(destinations.map((destination) => [destination, [] as WantedFile[]]));
  const innermostFirst = destinations.toSorted((a, b) => b.url.length - a.url.length);
  const unassigned: ManifestFile[] = [];
  /** From each file's full address in a store to the URL that it serves. */
  const addresses = new Map<string, string>();
  for (const file of located.manifest.files) {
    const destination = innermostFirst.find(({ url }) => file.url.startsWith(url));
    if (!destination) {
      unassigned.push(file);
      continue;
    }
    const { store } = destination;
    // A server finds a.html for /a in a directory. A bucket has no such rule, but takes any key with any type.
    const url = store.isDirectory || file.url.endsWith('/') ? fileUrlOf(located.manifest, file) : file.url;
    const key = Uri.decode(url.slice(destination.url.length));
    if (!url.startsWith(destination.url) || !isSafeRelativePath(key) || isReservedKey(key)) {
      fail('target', `${file.url} cannot be stored as "${key}"`, { hint: 'Give it another name.' });
    }
    const otherUrl = addresses.get(store.address + key);
    if (otherUrl !== undefined) {
      const hint = 'Give each URL prefix a place that lies in no other.';
      throw new ConfigError(
        error('target', `${otherUrl} and ${file.url} would both be ${store.address}${key}`, { hint }),
      );
    }
    addresses.set(store.address + key, file.url);
    wanted.get(destination)!.push({ file, entry: entryAt(key, file), path: located.outputOf(file) });
  }
  return { wanted, unassigned, addresses };
}
