import { type Diagnostic, error, PubmapError } from '../diagnostics/diagnostic.js';
import { diffManifests, type ServedFile } from './diff.js';
import { fileUrlOf } from './locate.js';
import type { Manifest, ManifestFile } from './types.js';

export interface DeployPlan {
  /** Steps, in order. The files of one step may be sent in parallel. */
  uploads: ManifestFile[][];
  /** Old entries to delete, in order, once every upload has succeeded. */
  deletes: ManifestFile[];
  /** Replaced fingerprinted assets, which cached pages may still ask for. Delete them at the next deploy. */
  retired: ManifestFile[];
  lost: ManifestFile[];
  /** URLs that a CDN may have cached. Added ones are among them, as it may have cached their 404. */
  purge: string[];
}

export const isImmutable = ({ kind, headers }: ServedFile): boolean =>
  kind !== 'page' && kind !== 'redirect' && /\bimmutable\b/i.test(headers['cache-control'] ?? '');

function stepOf(file: ServedFile): number {
  if (file.kind === 'page') return 2;
  if (file.kind === 'redirect') return 3;
  if (file.type.startsWith('text/css')) return 1;
  return file.kind === 'asset' || isImmutable(file) || /^(image|font)\/|javascript/.test(file.type) ? 0 : 4;
}

/**
 * Groups files in upload order, so that each is live before what links to it: assets, stylesheets, pages, redirects,
 * then sitemaps and feeds.
 */
export function inSteps<Item>(items: readonly Item[], fileOf: (item: Item) => ServedFile): Item[][] {
  const steps: Item[][] = [[], [], [], [], []];
  for (const item of items) steps[stepOf(fileOf(item))]!.push(item);
  return steps.filter((step) => step.length > 0);
}

/** The errors that forbid publishing a build: it failed, or it holds drafts. */
export function deployBlockers({ ok, drafts }: Manifest): Diagnostic[] {
  const failed = error('failed-build', 'the last build failed, so its output may be incomplete', {
    hint: 'Mend its errors and run "pubmap build" again.',
  });
  const draft = error('draft-build', 'the last build published drafts', {
    hint: 'Run "pubmap build" without "--drafts".',
  });
  return [...(ok ? [] : [failed]), ...(drafts ? [draft] : [])];
}

/** The uploads and deletes that turn a deployed `old`, if any, into `next`. Throws for a failed or draft build. */
export function planDeploy(old: Manifest | undefined, next: Manifest): DeployPlan {
  const refusals = deployBlockers(next);
  if (refusals.length > 0) throw new PubmapError(...refusals);
  const { added, changed, removed, lost } = diffManifests(old, next);
  // When `/a.html` becomes `/a`, the old entry's file is the new one's too.
  const inUse = new Set(removed.length > 0 ? next.files.map((file) => fileUrlOf(next, file)) : []);
  const unused = removed.filter((file) => !inUse.has(fileUrlOf(old!, file)));
  const retired = new Set(unused.filter(isImmutable));
  const deletes = unused.filter((file) => !retired.has(file));
  return {
    uploads: inSteps([...added, ...changed], (file) => file),
    deletes: inSteps(deletes, (file) => file)
      .reverse()
      .flat(),
    retired: [...retired],
    lost,
    purge: [...added, ...changed, ...removed.filter((file) => !retired.has(file))].map(({ url }) => url).sort(),
  };
}
