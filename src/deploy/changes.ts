import { isServedAlike } from '../manifest/diff.js';
import { isImmutable } from '../manifest/plan.js';
import type { WantedFile } from './assign.js';
import { runConcurrently } from './concurrently.js';
import { type DeployRecord, type RecordEntry, formatRecord } from './record.js';
import type { Store } from './store.js';
import type { DeployDestination } from './types.js';

/** A key that the deploy record lists and the site no longer has. */
export interface Orphan {
  key: string;
  /** Each version that the key may hold, oldest first. An interrupted deploy can leave several. */
  versions: RecordEntry[];
  /** Whether a finished deploy, not only an interrupted one, uploaded the file. */
  wasLive: boolean;
  /** `retire` keeps the file for one more deploy. `disown` leaves it to a destination nested in this one. */
  action: 'delete' | 'retire' | 'disown';
}

/** What a deploy must change in one destination. */
export interface Changes extends DeployDestination {
  record: DeployRecord;
  revision: string | undefined;
  /** The site's files that belong in this destination and are in the deploy's scope. */
  wanted: WantedFile[];
  uploads: WantedFile[];
  orphans: Orphan[];
  /** For each key to upload, the orphans that must be deleted before it can be written. */
  obstacles: Map<string, Orphan[]>;
  inScope: (entry: { url: string }) => boolean;
}

export interface TargetContext {
  inScope: Changes['inScope'];
  /** Whether some of the target's pages are out of scope, and so may still use a retired asset. */
  isPartial: boolean;
  /** The addresses of all the files that the target is to hold. */
  addresses: ReadonlyMap<string, string>;
  /** Whether to read back the files of every store, not only of those on this machine. */
  repair: boolean | undefined;
  signal: AbortSignal | undefined;
}

/** What each key is known to hold. A pending key is in doubt, unless its upload was seen to succeed. */
function certainEntries({ files, pending }: DeployRecord): Map<string, RecordEntry> {
  const certain = new Map(files.map((entry) => [entry.key, entry]));
  for (const { key } of pending) certain.delete(key);
  for (const entry of pending) if (entry.sent) certain.set(entry.key, entry);
  return certain;
}

export async function findChanges(
  destination: DeployDestination & Pick<Changes, 'record' | 'revision'>,
  all: readonly WantedFile[],
  { inScope, isPartial, addresses, repair, signal }: TargetContext,
): Promise<Changes> {
  const { store, record } = destination;
  const wanted = all.filter(({ entry }) => inScope(entry));
  const keys = new Set(all.map(({ entry }) => entry.key));

  const orphans = new Map<string, Orphan>();
  for (const [index, entry] of [...record.files, ...record.pending].entries()) {
    const { key, retired } = entry;
    if (keys.has(key) || !inScope(entry) || (retired && isPartial)) continue;
    const action = addresses.has(store.address + key) ? 'disown' : isImmutable(entry) && !retired ? 'retire' : 'delete';
    if (!orphans.has(key)) orphans.set(key, { key, versions: [], wasLive: index < record.files.length, action });
    orphans.get(key)!.versions.push(entry);
  }

  const removable = [...orphans.values()].filter(({ action }) => action !== 'disown').map(({ key }) => key);
  const obstacles = new Map<string, Orphan[]>();
  const wantedKeys = wanted.map(({ entry }) => entry.key);
  for (const [key, inTheWay] of store.obstacles(wantedKeys, removable)) {
    const found = inTheWay.map((other) => orphans.get(other)!);
    for (const orphan of found) orphan.action = 'delete';
    obstacles.set(key, found);
  }

  const certain = certainEntries(record);
  const recorded = wanted.filter(({ entry }) => {
    const known = certain.get(entry.key);
    return known !== undefined && isServedAlike(known, entry) && !obstacles.has(entry.key);
  });
  const current = new Set(recorded);
  await runConcurrently(store.isLocal || repair ? recorded : [], store.concurrency, async (one) => {
    signal?.throwIfAborted();
    if (!(await store.holds(one.entry, signal))) current.delete(one);
  });
  const uploads = wanted.filter((one) => !current.has(one));
  return { ...destination, wanted, uploads, orphans: [...orphans.values()], obstacles, inScope };
}

/** The digests that Pubmap may have left at a key. A file can pass to a nested destination, so all records count. */
export function ownDigests(all: readonly Changes[]): (store: Store, entry: RecordEntry) => string[] {
  const sent = new Map<string, string[]>();
  for (const { store, record } of all) {
    for (const { key, sha256 } of [...record.files, ...record.pending]) {
      sent.set(store.address + key, [...(sent.get(store.address + key) ?? []), sha256]);
    }
  }
  return (store, { key, sha256 }) => [sha256, ...(sent.get(store.address + key) ?? [])];
}

/** The URLs whose uploads would replace files that Pubmap did not write. */
export async function urlsOverOthers(all: readonly Changes[], signal?: AbortSignal): Promise<string[]> {
  const ours = ownDigests(all);
  const urls: string[] = [];
  for (const { store, uploads, obstacles } of all) {
    await runConcurrently(uploads, store.concurrency, async ({ entry }) => {
      // Where the record shows what is in the way, that is Pubmap's own.
      if (!obstacles.has(entry.key) && (await store.isInTheWay(entry.key, ours(store, entry), signal))) {
        urls.push(entry.url);
      }
    });
  }
  return urls.sort();
}

/** The record to write before any file changes, so that the next deploy can clean up if this one is interrupted. */
export function intendedRecord({ record, uploads, orphans }: Changes): DeployRecord {
  const deletions = orphans.filter(({ action }) => action === 'delete').map(({ versions }) => versions.at(-1)!);
  const touched = [...uploads.map(({ entry }) => entry), ...deletions];
  const keys = new Set(touched.map(({ key }) => key));
  // Keyed so that runs which keep failing do not make the record grow.
  const pending = new Map<string, RecordEntry>();
  for (const entry of [...record.pending, ...touched]) {
    pending.set(`${entry.sha256} ${entry.key}`, keys.has(entry.key) ? { ...entry, sent: undefined } : entry);
  }
  return { ...record, pending: [...pending.values()] };
}

/** The record to write once the deploy has finished. `retired` are the orphans that were kept. */
export function finishedRecord(
  { url, record, wanted, orphans }: Changes,
  retired: readonly RecordEntry[],
): DeployRecord {
  const handled = new Set([...wanted.map(({ entry }) => entry.key), ...orphans.map(({ key }) => key)]);
  const untouched = (entries: RecordEntry[]) => entries.filter(({ key }) => !handled.has(key));
  return {
    version: 1,
    url,
    files: [...untouched(record.files), ...wanted.map(({ entry }) => entry), ...retired],
    pending: untouched(record.pending),
  };
}

export const changesNothing = (changes: Changes): boolean =>
  changes.uploads.length === 0 && formatRecord(finishedRecord(changes, [])) === formatRecord(changes.record);

/** The URLs to purge from a CDN, including those of an interrupted deploy, which never printed its own list. */
export function urlsToPurge({ record, uploads, orphans, inScope }: Changes): string[] {
  const deleted = orphans.filter(({ action }) => action === 'delete').flatMap(({ versions }) => versions);
  return [...uploads.map(({ entry }) => entry), ...deleted, ...record.pending.filter(inScope)].map(({ url }) => url);
}
