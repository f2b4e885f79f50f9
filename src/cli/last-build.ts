import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Config } from '../config/types.js';
import { systemCode } from '../diagnostics/thrown.js';
import { LocatedManifest } from '../manifest/locate.js';
import { DEFAULT_MANIFEST, readManifest } from '../manifest/read.js';
import { besideManifest } from '../output/journal.js';
import { acquireLock } from '../output/lock.js';
import { holdsConfig } from './bare-folder.js';
import type { ManifestFlags } from './manifest-flags.js';
import { shownPath } from './project-files.js';
import { loadProject } from './project.js';
import type { Reporter } from './reporter.js';

/** The config that the flags or the current folder have, if any: a bare folder is built with none. */
export async function optionalConfig({ config }: ManifestFlags, reporter: Reporter): Promise<Config | undefined> {
  return config !== undefined || holdsConfig('.') ? loadProject(undefined, { config }, reporter) : undefined;
}

/** The path of the last build's manifest. The config is run only if it is needed. */
export async function manifestPath(flags: ManifestFlags, reporter: Reporter, known?: Config): Promise<string> {
  if (flags.manifest !== undefined) return flags.manifest;
  const config = known ?? (await optionalConfig(flags, reporter));
  return config ? shownPath(config.manifest) : DEFAULT_MANIFEST;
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
  if (!existsSync(path) && !existsSync(lock)) await readManifest(path);
  const onWait = (holder: string) => reporter.status(`Waiting for a build or deploy of this project: ${holder}`);
  const unlock = await acquireLock(lock, { signal, onWait }).catch((thrown: unknown) => {
    // A build that was handed over read-only can still be deployed: each file is checked again as it is sent.
    if (!['EROFS', 'EACCES', 'EPERM'].includes(systemCode(thrown) ?? '')) throw thrown;
  });
  try {
    return await work(await readLocated(path));
  } finally {
    unlock?.();
  }
}
