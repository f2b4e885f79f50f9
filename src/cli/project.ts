import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Config } from '../config/types.js';
import { usageError } from './command.js';
import type { Reporter } from './reporter.js';

export const CONFIG_FLAG = { '--config <path>': 'The config file, or its folder (default: publish.config.ts)' };

/** The flags of the commands that take a `[source]`. */
export const PROJECT_FLAGS = {
  ...CONFIG_FLAG,
  '--out <folder>': 'Where to write [source] (default: public)',
  '--url <url>': 'The public URL of [source] (default: /)',
};

export interface ProjectFlags {
  config?: string;
  out?: string;
  url?: string;
}

/** Loads the config that the arguments select: a config file, or a default one for a bare `source` folder. */
export async function loadProject(
  source: string | undefined,
  flags: ProjectFlags,
  reporter: Reporter,
): Promise<Config> {
  const found = await findProject(source, flags, reporter);
  return typeof found === 'string' ? (await import('../pipeline/features.js')).loadConfig(found) : found;
}

/** Like `loadProject`, but returns a config file's path without running it. */
export async function findProject(
  source: string | undefined,
  { config, out, url }: ProjectFlags,
  reporter: Reporter,
): Promise<Config | string> {
  const mapped = out !== undefined || url !== undefined;
  if (config !== undefined && (mapped || source !== undefined)) {
    throw usageError(
      '"--config" cannot go with a source folder, "--out" or "--url"',
      'A config names its own sources, outputs and URLs.',
    );
  }
  if (source === undefined) {
    if (!mapped) return findConfigAt(config ?? '.', reporter);
    throw usageError(
      `"${out === undefined ? '--url' : '--out'}" needs a source folder`,
      'Name the folder to publish after the command. With a config, set "output" and "url" there.',
    );
  }
  const stats = statSync(source, { throwIfNoEntry: false });
  if (!stats) throw usageError(`the source folder "${source}" does not exist`);
  if (!stats.isDirectory()) {
    throw usageError(`the source "${source}" is not a folder`, 'Name its folder, or pass a config with "--config".');
  }
  const { holdsConfig, loadBareFolder } = await import('./bare-folder.js');
  if (!mapped && holdsConfig(source)) return findConfigAt(source, reporter);
  return loadBareFolder(source, { out, url }, reporter);
}

async function findConfigAt(path: string, reporter: Reporter): Promise<string> {
  const { findConfig } = await import('../config/load.js');
  const file = findConfig(resolve(path));
  reporter.projectDir = dirname(file);
  return file;
}

/** The flags of the commands that read the last build's manifest. */
export const MANIFEST_FLAGS = {
  ...CONFIG_FLAG,
  '--manifest <path>': 'The manifest (default: the config’s, or publish-manifest.json)',
};

export interface ManifestFlags {
  config?: string;
  manifest?: string;
}
