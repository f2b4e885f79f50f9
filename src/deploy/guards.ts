import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { isLost } from '../manifest/diff.js';
import { fileUrlOf } from '../manifest/locate.js';
import { describeLost } from '../manifest/lost.js';
import type { Manifest } from '../manifest/types.js';
import type { Changes } from './changes.js';
import type { DeployOptions } from './types.js';

const MIN_DELETE_LIMIT = 50;
const MAX_DELETE_SHARE = 1 / 4;

/** Finds the URLs that the changes would lose, and every reason to refuse the deploy. */
export async function checkChanges(
  all: readonly Changes[],
  manifest: Manifest,
  { allowLost, maxDeletes }: DeployOptions,
) {
  const severity = allowLost ? 'warning' : 'error';
  const entriesOf = (files: Changes['wanted']) => files.map(({ entry }) => entry);
  const checks = all.map(async ({ store, uploads, wanted }) => store.check(entriesOf(uploads), entriesOf(wanted)));
  const diagnostics = (await Promise.all(checks)).flat();
  const isRemapped = ({ url, record }: Changes) => record.url !== url && record.files.length > 0;
  for (const { store, url, record } of all.filter(isRemapped)) {
    const message = `"${store.name}" holds ${record.url}, and this deploy puts ${url} in its place`;
    const check = url.startsWith(record.url) ? `To keep its layout, add "--url ${record.url}".` : 'Check the target.';
    const hint = allowLost ? undefined : `${check} If the site has moved, add "--allow-lost".`;
    diagnostics.push({ severity, code: 'other-site', message, hint });
  }

  const live = all.flatMap(({ record, inScope }) => record.files.filter(inScope));
  const accountedFor = new Set(manifest.gone);
  for (const { store, wanted } of all) {
    for (const { file } of wanted) {
      accountedFor.add(file.url);
      if (store.isDirectory) accountedFor.add(fileUrlOf(manifest, file));
    }
  }
  const lost = live.filter((entry) => isLost(entry, accountedFor));
  const liveUrls = new Set(live.map(({ url }) => url));
  const added = manifest.files.filter(({ url }) => accountedFor.has(url) && !liveUrls.has(url));
  // When the whole site has moved, `other-site` says so, and a message for each URL would be noise.
  const losses = all.some(isRemapped) ? [] : describeLost(lost, added, manifest, severity);
  if (losses.length > 0 && !allowLost) {
    const message = `${lost.length} live ${lost.length === 1 ? 'URL' : 'URLs'} would be lost`;
    losses.push(error('lost-urls', message, { hint: 'Keep each as shown, or add "--allow-lost".' }));
  }
  return {
    lost: lost.map(({ url }) => url).sort(),
    diagnostics: diagnostics.concat(losses, tooManyDeletes(all, maxDeletes)),
  };
}

/** Files that only an interrupted deploy uploaded do not count, so the limit never blocks cleaning them up. */
function tooManyDeletes(all: readonly Changes[], maxDeletes: number | undefined): Diagnostic[] {
  const { length } = all.flatMap(({ orphans }) =>
    orphans.filter(({ action, wasLive }) => action === 'delete' && wasLive),
  );
  const owned = all.reduce((sum, { record }) => sum + record.files.length, 0);
  const limit = maxDeletes ?? Math.max(MIN_DELETE_LIMIT, Math.floor(owned * MAX_DELETE_SHARE));
  if (length <= limit) return [];
  const message = `this deploy would delete ${length} of ${owned} files, and the limit is ${limit}`;
  return [
    error('max-deletes', message, { hint: `See which with "--dry-run". To go on, add "--max-deletes ${length}".` }),
  ];
}
