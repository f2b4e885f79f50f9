import * as v from 'valibot';
import type { ServedFile } from '../manifest/diff.js';
import { folderUrl, parseDocument, safeRelativePath, SERVED_FIELDS } from '../manifest/schema.js';
import type { Manifest } from '../manifest/types.js';
import { compareText } from '../text/order.js';

export const RECORD_KEY = '.pubmap-deploy.json';

export interface RecordEntry extends ServedFile {
  /** The file's path in the destination, with `/`. */
  key: string;
  /** In `files`: a replaced fingerprinted asset, which the next deploy deletes. */
  retired?: boolean | undefined;
  /** In `pending`: this upload has succeeded, and nothing has touched the key since. */
  sent?: boolean | undefined;
}

export interface LeaseHolder {
  /** Identifies the machine by a digest, since the record may be served to anyone. */
  machine: string;
  pid: number;
  /** A heartbeat: random at each write, so that the record of a running deploy keeps changing. */
  beat: string;
}

/** The files that Pubmap has deployed to one destination. It may be public, so it names no source file. */
export interface DeployRecord {
  version: 1;
  /** The URL prefix that the destination serves. */
  url: string;
  /** The deploy that is under way, or that was killed. */
  lease?: LeaseHolder | undefined;
  /** What the last finished deploy left. */
  files: RecordEntry[];
  /** What unfinished deploys set out to write or delete. A file is listed here before it is touched. */
  pending: RecordEntry[];
}

export const isReservedKey = (key: string): boolean => /(^|\/)\.pubmap-deploy\.[^/]*$/i.test(key);

const entries = v.array(
  v.object({
    ...SERVED_FIELDS,
    key: v.pipe(
      safeRelativePath,
      v.check((key) => !isReservedKey(key), 'must not name a record'),
    ),
    retired: v.optional(v.boolean()),
    sent: v.optional(v.boolean()),
  }),
);

const RECORD = v.object({
  version: v.literal(1),
  url: folderUrl,
  lease: v.optional(v.object({ machine: v.string(), pid: v.number(), beat: v.string() })),
  files: entries,
  pending: entries,
});

const KIND = {
  noun: 'deploy record',
  code: 'record',
  remedy: 'Restore it, or delete it. A deploy with no record sends every file and deletes none.',
};

export const parseRecord = (bytes: Buffer, name: string): DeployRecord => parseDocument(RECORD, bytes, name, KIND);

export const looksLikeRecord = (bytes: Buffer): boolean => /"pending"\s*:\s*\[/.test(bytes.toString());

/** Picks the fields one by one, so that nothing else of a manifest's entry can reach the target. */
export function entryAt(
  key: string,
  { url, kind, redirect, type, size, sha256, headers, lastmod }: ServedFile,
): RecordEntry {
  return { key, url, kind, redirect, type, size, sha256, headers, lastmod };
}

export function formatRecord({ version, url, lease, files, pending }: DeployRecord): string {
  const list = (all: RecordEntry[]) => {
    const lines = all.toSorted((a, b) => compareText(a.key, b.key)).map((entry) => `\n${JSON.stringify(entry)}`);
    return `[${lines.join(',')}\n]`;
  };
  const head = JSON.stringify({ version, url, lease }).slice(0, -1);
  return `${head},\n"files":${list(files)},\n"pending":${list(pending)}}\n`;
}

/** The last finished deploy, as a manifest of one root whose output is the target. */
export function manifestOfRecord({ url, files }: DeployRecord): Manifest {
  return {
    version: 1,
    ok: true,
    drafts: false,
    roots: [{ name: '', source: '.', output: '.', url }],
    files: files
      .filter(({ retired }) => !retired)
      .map(({ key, ...served }) => ({ ...served, root: '', path: key }))
      .sort((a, b) => compareText(a.url, b.url)),
  };
}
