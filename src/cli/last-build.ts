import { resolve } from 'node:path';
import fs from 'fs-extra';
import type { Config } from '../config/types.js';
import { systemCode } from '../diagnostics/thrown.js';
import { LocatedManifest } from '../manifest/locate.js';
import { DEFAULT_MANIFEST, readManifest } from '../manifest/read.js';
import { besideManifest } from '../output/journal.js';
import { acquireLock } from '../output/lock.js';
import { holdsConfig } from './bare-folder.js';
import { displayPath } from './project-files.js';
import { loadProject, type ManifestFlags } from './project.js';
import type { Reporter } from './reporter.js';

/** Loads the config that `--config` names or the current folder holds. A bare source folder has none. */
export async function optionalConfig({ config }: ManifestFlags, reporter: Reporter): Promise<Config | undefined> {
  return config !== undefined || holdsConfig('.') ? loadProject(undefined, { config }, reporter) : undefined;
}

/** The path of the last build's manifest. The config is run only if it is needed. */
export async function manifestPath(flags: ManifestFlags, reporter: Reporter, known?: Config): Promise<string> {
  if (flags.manifest !== undefined) return flags.manifest;
  const config = known ?? (await optionalConfig(flags, reporter));
  return config ? displayPath(config.manifest) : DEFAULT_MANIFEST;
}

export const readLocated = async (path: string): Promise<LocatedManifest> =>
  new LocatedManifest(await readManifest(path), path);

/** Runs `work` on the manifest while no build can change it or the output. */
export async function whileNotBuilding<Result>(
  path: string,
  { reporter, signal }: { reporter: Reporter; signal: AbortSignal },
  work: (located: LocatedManifest) => Promise<Result>,
): Promise<Result> {
  const lock = besideManifest(resolve(path), 'lock');
  if (!fs.pathExistsSync(path) && !fs.pathExistsSync(lock)) await readManifest(path);
  const onWait = (holder: string) => reporter.status(`Waiting for a build or deploy of this project: ${holder}`);
  const unlock = await acquireLock(lock, { signal, onWait }).catch((thrown: unknown) => {
    // A read-only project cannot be locked, but is safe to deploy: each file is verified again as it is sent.
    if (!['EROFS', 'EACCES', 'EPERM'].includes(systemCode(thrown) ?? '')) throw thrown;
  });
  try {
    return await work(await readLocated(path));
  } finally {
    unlock?.();
  }
}
