import { ConfigError, error, fail } from '../diagnostics/diagnostic.js';
import { Uri } from '../location/index.js';
import { fileUrlOf, type LocatedManifest } from '../manifest/locate.js';
import { staysBelow } from '../manifest/schema.js';
import type { ManifestFile } from '../manifest/types.js';
import { entryAt, isReservedKey } from './record.js';
import type { Upload } from './store.js';
import type { Place } from './types.js';

export interface Wanted extends Upload {
  file: ManifestFile;
}

/** Gives each file to the place with the longest prefix of its URL, under the key that answers that URL there. */
export function assign(located: LocatedManifest, places: readonly Place[]) {
  const wanted = new Map(places.map((place) => [place, [] as Wanted[]]));
  const innermostFirst = places.toSorted((a, b) => b.url.length - a.url.length);
  const unplaced: ManifestFile[] = [];
  /** The URL that each file of the target is to serve. */
  const addresses = new Map<string, string>();
  for (const file of located.manifest.files) {
    const place = innermostFirst.find(({ url }) => file.url.startsWith(url));
    if (!place) {
      unplaced.push(file);
      continue;
    }
    const { store } = place;
    // A server finds a.html for /a in a directory. A bucket has no such rule, but takes any key with any type.
    const url = store.isDirectory || file.url.endsWith('/') ? fileUrlOf(located.manifest, file) : file.url;
    const key = Uri.decode(url.slice(place.url.length));
    if (!url.startsWith(place.url) || !staysBelow(key) || isReservedKey(key)) {
      fail('target', `${file.url} cannot be stored as "${key}"`, { hint: 'Give it another name.' });
    }
    const rival = addresses.get(store.address + key);
    if (rival !== undefined) {
      const hint = 'Give each URL prefix a place that lies in no other.';
      throw new ConfigError(error('target', `${rival} and ${file.url} would both be ${store.address}${key}`, { hint }));
    }
    addresses.set(store.address + key, file.url);
    wanted.get(place)!.push({ file, entry: entryAt(key, file), path: located.outputOf(file) });
  }
  return { wanted, unplaced, addresses };
}
