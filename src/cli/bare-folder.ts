import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isConfigName, loadConfig } from '../config/load.js';
import { portablePath } from '../config/paths.js';
import type { Config, UserConfig } from '../config/types.js';
import { ConfigError } from '../diagnostics/diagnostic.js';
import type { Manifest } from '../manifest/types.js';
import { digest } from '../text/digest.js';
import { wrongCall } from './command.js';
import type { Reporter } from './reporter.js';

const MANIFEST = 'publish-manifest.json';

export const holdsConfig = (folder: string): boolean => readdirSync(folder).some(isConfigName);

/** What a config of one root would be, if it stood in the current folder. */
export async function loadBareFolder(
  source: string,
  { out, url = '/' }: { out?: string; url?: string },
  reporter: Reporter,
): Promise<Config> {
  if (out === undefined && holdsConfig('.')) {
    throw wrongCall(
      `this folder has a config, so "${source}" needs an output of its own`,
      `Add "--out FOLDER", or leave out "${source}" to use the config.`,
    );
  }
  const output = out ?? 'public';
  const own = ownState(output);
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

/** A manifest says which files Pubmap may delete, so one output never takes over another's. */
function ownState(output: string): Required<Pick<UserConfig, 'manifest' | 'cache'>> | undefined {
  const folder = join('.pubmap', 'outputs', digest(portablePath('.', output)).replace(/\W/g, '').slice(0, 12));
  const taken = existsSync(folder) || holdsConfig('.') || recordsAnotherOutput(output);
  return taken ? { manifest: join(folder, MANIFEST), cache: join(folder, 'cache') } : undefined;
}

function recordsAnotherOutput(output: string): boolean {
  try {
    const { roots } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as Manifest;
    return roots.some((root) => resolve(root.output) !== resolve(output) && existsSync(root.output));
  } catch {
    // The build reports a manifest that is there and cannot be read.
    return false;
  }
}
