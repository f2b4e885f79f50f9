import { randomUUID } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { ConfigError, error } from '../diagnostics/diagnostic.js';
import { pathname } from '../location/index.js';
import { RELEASE } from '../runtime/installation.js';
import { digest } from '../text/digest.js';
import { cachedBundle } from './bundle-cache.js';
import { type Bundle, bundleConfig } from './bundle.js';
import { evaluateBundle } from './evaluate.js';
import { digestPackages } from './packages.js';
import { portablePath, realPath } from './paths.js';
import { resolveConfig } from './resolve.js';
import type { ConfigExtension } from './schema.js';
import type { Config, UserConfig } from './types.js';

/** A config file, a folder that holds one, what such a file exports, or the result of `loadConfig`. */
export type ConfigInput = string | UserConfig | Config;

const CONFIG_TYPES = ['ts', 'mts', 'js', 'mjs'];

export const isConfigName = (name: string): boolean => CONFIG_TYPES.some((type) => name === `publish.config.${type}`);

/** `extensions` add their keys to those that a config may have. */
export async function loadConfigWith(
  extensions: readonly ConfigExtension[],
  input: ConfigInput = '.',
  cwd = process.cwd(),
): Promise<Config> {
  if (typeof input === 'string') return loadFile(findConfig(resolve(cwd, input)), extensions);
  if (typeof input === 'object' && input !== null && 'code' in input && 'dir' in input) return input;
  // Nothing can tell whether the code behind a script's own plugins has changed.
  return resolveConfig(input, { dir: resolve(cwd), code: { files: [], digest: randomUUID() }, extensions });
}

export function findConfig(path: string): string {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile()) return path;
  const found = stats && pathname.find('publish.config', { paths: [path], types: CONFIG_TYPES });
  if (found) return join(path, basename(found));
  throw new ConfigError(
    error('no-config', stats ? `no publish.config.ts in ${path}` : `no config file at ${path}`, {
      hint: 'Start a site with "pubmap init", or publish a folder as it is: pubmap build FOLDER --out public',
    }),
  );
}

async function loadFile(file: string, extensions: readonly ConfigExtension[]): Promise<Config> {
  // Source that is run as it is has no digest to tell its own versions apart.
  const bundle = await (RELEASE.digest === 'source' ? bundleConfig(file) : cachedBundle(file));
  const exported = await evaluateBundle(bundle.code, basename(file));
  const config = resolveConfig(exported, {
    dir: dirname(file),
    file,
    extensions,
    code: { files: Object.keys(bundle.inputs), digest: '', bundle: bundle.code, warnings: bundle.warnings },
  });
  if (config.plugins.length > 0) config.code.digest = digestCode(bundle, realPath(config.dir));
  return config;
}

/** Holds no absolute path, so that a project keeps its cache when it moves. */
function digestCode({ inputs, packages }: Bundle, dir: string): string {
  const files = Object.entries(inputs).map(([path, content]) => `${portablePath(dir, path)}\0${content}`);
  return digest([...files.sort(), digestOfRunning(packages)].join('\0'));
}

const loadedPackages = new Map<string, string>();

/** A process keeps the packages that it first loaded. What it builds after an upgrade must not pass for their new code's. */
function digestOfRunning(packages: string[]): string {
  const installed = digestPackages(packages);
  const loaded = loadedPackages.get(packages.join()) ?? installed;
  loadedPackages.set(packages.join(), loaded);
  return loaded === installed ? installed : `${installed} ${loaded}`;
}
