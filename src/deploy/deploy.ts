import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigError, fail, isError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { unfitForDeploy } from '../manifest/plan.js';
import { verifyFiles } from '../manifest/verify.js';
import { type Changes, changesNothing, urlsToPurge } from './changes.js';
import { guard } from './guards.js';
import { survey } from './survey.js';
import { openTarget } from './target.js';
import { Transfer } from './transfer.js';
import type { DeployOptions, DeployResult, Project, Target } from './types.js';

const MOST_RACES = 10;

/** Faults are in the result. A wrong target rejects with a `ConfigError`, and an abort with its reason. */
export async function deploy(word: string, project: Project, options: DeployOptions = {}): Promise<DeployResult> {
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
    target = await openTarget(word, options.url, project, result.diagnostics);
    result.diagnostics.push(...unfitForDeploy(project.located.manifest));
    for (let races = 0; !result.diagnostics.some(isError) && !(await attempt(target, project, options, result));) {
      if (++races === MOST_RACES) {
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
    for (const { store } of target?.places ?? []) store.close();
  }
  result.uploaded.sort();
  result.deleted.sort();
  return { ...result, ok: !result.diagnostics.some(isError) };
}

/** False if another deploy wrote a record after this one had read it, so that the plan must be made again. */
async function attempt(target: Target, { located }: Project, options: DeployOptions, result: DeployResult) {
  const { all, diagnostics: surveyed } = await survey(target, located, options);
  const files = all.flatMap(({ wanted }) => wanted.map(({ file }) => file));
  const verified = await verifyFiles(located, files, options.signal);
  const guarded = guard(all, located.manifest, options);
  const diagnostics = [...surveyed, ...verified.diagnostics, ...guarded.diagnostics];
  const isRefused = diagnostics.some(isError);

  let isRaced = false;
  try {
    if (options.dryRun) Object.assign(result, forecast(all));
    else if (!isRefused) {
      isRaced = !(await new Transfer(options, result).run(all.filter((one) => !changesNothing(one))));
    }
  } finally {
    if (!isRaced) result.diagnostics = result.diagnostics.concat(diagnostics);
    result.lost = guarded.lost;
    result.unchanged = files.length - all.reduce((sum, { uploads }) => sum + uploads.length, 0);
  }
  if (!isRefused && !isRaced) result.purge = [...new Set(all.flatMap(urlsToPurge))].sort();
  return !isRaced;
}

const forecast = (all: readonly Changes[]): Partial<DeployResult> => ({
  uploaded: all.flatMap(({ uploads }) => uploads.map(({ entry }) => entry.url)),
  deleted: all.flatMap(({ orphans }) => orphans.flatMap((one) => (one.fate === 'delete' ? one.versions[0]!.url : []))),
});
