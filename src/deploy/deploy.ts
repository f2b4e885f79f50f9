import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigError, fail, isError, note } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { deployBlockers } from '../manifest/plan.js';
import { verifyFiles } from '../manifest/verify.js';
import { Keeper, KEPT_FOLDER } from '../output/keeper.js';
import { type Changes, changesNothing, urlsOverOthers, urlsToPurge } from './changes.js';
import { checkChanges } from './guards.js';
import { planChanges } from './plan.js';
import { openTarget } from './target.js';
import { Transfer } from './transfer.js';
import type { DeployOptions, DeployResult, Project, Target } from './types.js';

const MAX_ATTEMPTS = 10;

/** With no config, the project is the manifest's folder, unless that lies in a cache, which users may delete. */
function keeperOf({ config, located }: Project): Keeper {
  const manifest = resolve(located.path);
  return new Keeper(config?.dir ?? dirname(manifest).replace(/[\\/]\.pubmap([\\/].*)?$/, ''), manifest, 'deploy');
}

/** Failures come back as diagnostics. An invalid target rejects with a `ConfigError`, and an abort with its reason. */
export async function deploy(targetName: string, project: Project, options: DeployOptions = {}): Promise<DeployResult> {
  const result: DeployResult = {
    ok: false,
    uploaded: [],
    deleted: [],
    unchanged: 0,
    lost: [],
    purge: [],
    diagnostics: [],
  };
  let target: Target | undefined;
  try {
    target = await openTarget(targetName, options.url, project, result.diagnostics);
    result.diagnostics.push(...deployBlockers(project.located.manifest));
    for (let races = 0; !result.diagnostics.some(isError) && !(await attempt(target, project, options, result));) {
      if (++races === MAX_ATTEMPTS) {
        fail('taken-over', 'the target’s record changed each time that this deploy tried to write it', {
          hint: 'Deploy again when no other deploy is running.',
        });
      }
      await sleep(Math.random() * 100 * races);
    }
  } catch (thrown) {
    options.signal?.throwIfAborted();
    if (thrown instanceof ConfigError) throw thrown;
    result.diagnostics.push(...diagnosticsOf(thrown));
  } finally {
    for (const { store } of target?.destinations ?? []) await store.close();
  }
  if (!options.dryRun) result.diagnostics.push(...keeperOf(project).report());
  result.uploaded.sort();
  result.deleted.sort();
  return { ...result, ok: !result.diagnostics.some(isError) };
}

/** Plans and runs one deploy. Returns false if another deploy changed a record meanwhile, so the plan is stale. */
async function attempt(target: Target, project: Project, options: DeployOptions, result: DeployResult) {
  const { located } = project;
  const files = located.manifest.files.filter(
    ({ url }) => url.startsWith(target.scope ?? '') && target.destinations.some((one) => url.startsWith(one.url)),
  );
  // The output is hashed while the plan waits for the network.
  const [{ changes, diagnostics: planned }, verified] = await Promise.all([
    planChanges(target, located, options),
    verifyFiles(located, files, options.signal),
  ]);
  const checked = await checkChanges(changes, located.manifest, options);
  const diagnostics = [...planned, ...verified.diagnostics, ...checked.diagnostics];
  const isRefused = diagnostics.some(isError);

  let isRaced = false;
  try {
    if (options.dryRun) {
      const replaced = await urlsOverOthers(changes, options.signal);
      Object.assign(result, dryRunResult(changes), { replaced });
      if (replaced.length > 0) diagnostics.push(wouldReplace(replaced.length));
    } else if (!isRefused) {
      isRaced = !(await new Transfer(options, result, keeperOf(project)).run(
        changes.filter((one) => !changesNothing(one)),
      ));
    }
  } finally {
    if (!isRaced) result.diagnostics = result.diagnostics.concat(diagnostics);
    result.lost = checked.lost;
    result.unchanged = files.length - changes.reduce((sum, { uploads }) => sum + uploads.length, 0);
  }
  if (!isRefused && !isRaced) result.purge = [...new Set(changes.flatMap(urlsToPurge))].sort();
  return !isRaced;
}

const wouldReplace = (count: number) =>
  note(
    'would-replace',
    `this deploy would replace ${count} ${count === 1 ? 'file' : 'files'} that Pubmap did not write`,
    {
      hint: `It first keeps a copy of each in ${KEPT_FOLDER}/.`,
    },
  );

const dryRunResult = (changes: readonly Changes[]): Partial<DeployResult> => ({
  uploaded: changes.flatMap(({ uploads }) => uploads.map(({ entry }) => entry.url)),
  deleted: changes.flatMap(({ orphans }) =>
    orphans.flatMap((one) => (one.action === 'delete' ? one.versions[0]!.url : [])),
  ),
});
