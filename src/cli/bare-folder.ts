import { join, resolve } from 'node:path';
import fs from 'fs-extra';
import { isConfigName } from '../config/load.js';
import { portablePath } from '../config/paths.js';
import type { Config, UserConfig } from '../config/types.js';
import { ConfigError } from '../diagnostics/diagnostic.js';
import type { Manifest } from '../manifest/types.js';
import { loadConfig } from '../pipeline/features.js';
import { digest } from '../text/digest.js';
import { usageError } from './command.js';
import type { Reporter } from './reporter.js';

const MANIFEST = 'publish-manifest.json';

export const holdsConfig = (folder: string): boolean => fs.readdirSync(folder).some(isConfigName);

/** The config for a source folder that has none: one root, with the current folder as the project. */
export async function loadBareFolder(
  source: string,
  { out, url = '/' }: { out?: string; url?: string },
  reporter: Reporter,
): Promise<Config> {
  if (out === undefined && holdsConfig('.')) {
    throw usageError(
      `this folder has a config, so "${source}" needs an output of its own`,
      `Add "--out FOLDER", or leave out "${source}" to use the config.`,
    );
  }
  const output = out ?? 'public';
  const own = separateStatePaths(output);
  try {
    const config = await loadConfig({ roots: [{ source, output, url }], ...own });
    if (own) reporter.status(`This folder serves another output too, so the manifest is ${own.manifest}`);
    // With no plugins there is no code that could have changed since the last build.
    return { ...config, code: { ...config.code, digest: '' } };
  } catch (thrown) {
    if (!(thrown instanceof ConfigError)) throw thrown;
    throw new ConfigError(
      ...thrown.diagnostics.map((found) => ({ ...found, message: found.message.replace('roots[0].url', '--url') })),
    );
  }
}

/**
 * A separate manifest and cache for `output`, if the default ones belong to another. A manifest says which files Pubmap
 * may delete, so two outputs must not share one.
 */
function separateStatePaths(output: string): Required<Pick<UserConfig, 'manifest' | 'cache'>> | undefined {
  const folder = join('.pubmap', 'outputs', digest(portablePath('.', output)).replace(/\W/g, '').slice(0, 12));
  const taken = fs.pathExistsSync(folder) || holdsConfig('.') || recordsAnotherOutput(output);
  return taken ? { manifest: join(folder, MANIFEST), cache: join(folder, 'cache') } : undefined;
}

function recordsAnotherOutput(output: string): boolean {
  try {
    const { roots } = fs.readJsonSync(MANIFEST) as Manifest;
    return roots.some((root) => resolve(root.output) !== resolve(output) && fs.pathExistsSync(root.output));
  } catch {
    // The build reports a manifest that is there and cannot be read.
    return false;
  }
}
