import { isServedAlike } from '../manifest/diff.js';
import { isImmutable } from '../manifest/plan.js';
import type { Wanted } from './assign.js';
import { type DeployRecord, type Entry, formatRecord } from './record.js';
import type { Place } from './types.js';

/** A key that the record owns and the site no longer has. */
export interface Orphan {
  key: string;
  /** Each thing that it may hold, oldest first. */
  versions: Entry[];
  /** Whether a finished deploy put it there. */
  wasLive: boolean;
  /** `retire` keeps it for one more deploy. `disown` leaves it to another place, which lies within this one. */
  fate: 'delete' | 'retire' | 'disown';
}

/** What a deploy does to one place. */
export interface Changes extends Place {
  record: DeployRecord;
  revision: string | undefined;
  /** The files in scope. */
  wanted: Wanted[];
  uploads: Wanted[];
  orphans: Orphan[];
  /** The orphans that must go before a key can be written, by that key. */
  obstacles: Map<string, Orphan[]>;
  inScope: (entry: { url: string }) => boolean;
}

export interface Surroundings {
  inScope: Changes['inScope'];
  /** Whether some of the target's pages are out of scope, and so may still use a retired asset. */
  isPartial: boolean;
  /** The addresses of all the files that the target is to hold. */
  addresses: ReadonlyMap<string, string>;
  signal: AbortSignal | undefined;
}

/** What each key is known to hold. A pending key is in doubt, unless its upload was seen to succeed. */
function certainEntries({ files, pending }: DeployRecord): Map<string, Entry> {
  const certain = new Map(files.map((entry) => [entry.key, entry]));
  for (const { key } of pending) certain.delete(key);
  for (const entry of pending) if (entry.sent) certain.set(entry.key, entry);
  return certain;
}

export async function findChanges(
  place: Place & Pick<Changes, 'record' | 'revision'>,
  all: readonly Wanted[],
  { inScope, isPartial, addresses, signal }: Surroundings,
): Promise<Changes> {
  const { store, record } = place;
  const wanted = all.filter(({ entry }) => inScope(entry));
  const keys = new Set(all.map(({ entry }) => entry.key));

  const orphans = new Map<string, Orphan>();
  for (const [index, entry] of [...record.files, ...record.pending].entries()) {
    const { key, retired } = entry;
    if (keys.has(key) || !inScope(entry) || (retired && isPartial)) continue;
    const fate = addresses.has(store.address + key) ? 'disown' : isImmutable(entry) && !retired ? 'retire' : 'delete';
    if (!orphans.has(key)) orphans.set(key, { key, versions: [], wasLive: index < record.files.length, fate });
    orphans.get(key)!.versions.push(entry);
  }

  const doomed = [...orphans.values()].filter(({ fate }) => fate !== 'disown').map(({ key }) => key);
  const obstacles = new Map<string, Orphan[]>();
  const wantedKeys = wanted.map(({ entry }) => entry.key);
  for (const [key, inTheWay] of store.obstacles(wantedKeys, doomed)) {
    const found = inTheWay.map((other) => orphans.get(other)!);
    for (const orphan of found) orphan.fate = 'delete';
    obstacles.set(key, found);
  }

  const certain = certainEntries(record);
  const uploads: Wanted[] = [];
  for (const one of wanted) {
    signal?.throwIfAborted();
    const { key, sha256 } = one.entry;
    const known = certain.get(key);
    const isRecorded = known !== undefined && isServedAlike(known, one.entry) && !obstacles.has(key);
    if (!isRecorded || (store.isDirectory && (await store.digestOf(key, signal)) !== sha256)) uploads.push(one);
  }
  return { ...place, wanted, uploads, orphans: [...orphans.values()], obstacles, inScope };
}

/** The record to write before anything is touched. It still owns all that it did. */
export function intendedRecord({ record, uploads, orphans }: Changes): DeployRecord {
  const deletions = orphans.filter(({ fate }) => fate === 'delete').map(({ versions }) => versions.at(-1)!);
  const touched = [...uploads.map(({ entry }) => entry), ...deletions];
  const keys = new Set(touched.map(({ key }) => key));
  // Keyed so that runs which keep failing do not make the record grow.
  const pending = new Map<string, Entry>();
  for (const entry of [...record.pending, ...touched]) {
    pending.set(`${entry.sha256} ${entry.key}`, keys.has(entry.key) ? { ...entry, sent: undefined } : entry);
  }
  return { ...record, pending: [...pending.values()] };
}

/** The record to write once all is done. `retired` are the orphans that were kept. */
export function finishedRecord({ url, record, wanted, orphans }: Changes, retired: readonly Entry[]): DeployRecord {
  const settled = new Set([...wanted.map(({ entry }) => entry.key), ...orphans.map(({ key }) => key)]);
  const untouched = (entries: Entry[]) => entries.filter(({ key }) => !settled.has(key));
  return {
    version: 1,
    url,
    files: [...untouched(record.files), ...wanted.map(({ entry }) => entry), ...retired],
    pending: untouched(record.pending),
  };
}

export const changesNothing = (changes: Changes): boolean =>
  changes.uploads.length === 0 && formatRecord(finishedRecord(changes, [])) === formatRecord(changes.record);

/** Includes what an interrupted deploy touched, as that never printed its own list. */
export function urlsToPurge({ record, uploads, orphans, inScope }: Changes): string[] {
  const deleted = orphans.filter(({ fate }) => fate === 'delete').flatMap(({ versions }) => versions);
  return [...uploads.map(({ entry }) => entry), ...deleted, ...record.pending.filter(inScope)].map(({ url }) => url);
}
