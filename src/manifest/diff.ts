import { fileUrlOf } from './locate.js';
import type { Manifest, ManifestFile } from './types.js';

/** What a visitor gets at a URL. */
export type ServedFile = Omit<ManifestFile, 'root' | 'path' | 'source'>;

export interface ManifestDiff {
  added: ManifestFile[];
  /** The new entries of URLs whose bytes, type, headers or redirect differ. */
  changed: ManifestFile[];
  /** Entries of the old manifest. */
  removed: ManifestFile[];
  /** The removed pages and redirects whose URLs would now answer 404, and are not gone on purpose. */
  lost: ManifestFile[];
}

export function isServedAlike(a: ServedFile, b: ServedFile): boolean {
  const names = Object.keys(a.headers);
  return (
    a.sha256 === b.sha256 &&
    a.type === b.type &&
    a.redirect === b.redirect &&
    names.length === Object.keys(b.headers).length &&
    names.every((name) => a.headers[name] === b.headers[name])
  );
}

/** Whether a removed URL would answer 404. Servers redirect `/a` to `/a/`, so the latter keeps the former alive. */
export const isLost = ({ kind, url }: ServedFile, accountedFor: ReadonlySet<string>): boolean =>
  (kind === 'page' || kind === 'redirect') && !accountedFor.has(url) && !accountedFor.has(`${url}/`);

/** Compares by URL. With no `old`, every file is added. */
export function diffManifests(old: Manifest | undefined, next: Manifest): ManifestDiff {
  const before = new Map(old?.files.map((file) => [file.url, file]));
  const urls = new Set(next.files.map(({ url }) => url));
  const removed = [...before.values()].filter(({ url }) => !urls.has(url));
  const fileUrls = removed.length > 0 ? next.files.map((file) => fileUrlOf(next, file)) : [];
  const accountedFor = new Set([...urls, ...fileUrls, ...(next.gone ?? [])]);
  return {
    added: next.files.filter(({ url }) => !before.has(url)),
    changed: next.files.filter((file) => before.has(file.url) && !isServedAlike(before.get(file.url)!, file)),
    removed,
    lost: removed.filter((file) => isLost(file, accountedFor)),
  };
}
