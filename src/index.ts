import type { BuildOptions, BuildResult } from './pipeline/types.js';
import type { ConfigInput } from './config/load.js';
import type { Config, UserConfig } from './config/types.js';
import type { Watcher, WatchOptions } from './watch/types.js';

export type { BuildOptions, BuildProgress, BuildResult, Explanation } from './pipeline/types.js';
export type { ConfigInput } from './config/load.js';
export type { Config, DataSource, Plugin, PluginOutput, RootConfig, UserConfig, UserRoot } from './config/types.js';
export { ConfigError, type Diagnostic, PubmapError } from './diagnostics/diagnostic.js';
export { Location } from './location/index.js';
export type { FileKind, Manifest, ManifestFile, ManifestRoot } from './manifest/types.js';
export type { Watcher, WatchEvents, WatchOptions, WatchResult } from './watch/types.js';

// Every config imports this module, so the rest of Pubmap loads only when it is called.

/** Gives a config its type. */
export const defineConfig = (config: UserConfig): UserConfig => config;

/** Finds, runs and checks a config. Rejects with a `ConfigError` if it is wrong. */
export async function loadConfig(input?: ConfigInput, options: { cwd?: string } = {}): Promise<Config> {
  return (await import('./pipeline/features.js')).loadConfig(input, options.cwd);
}

/** Builds once. Faults in the site are in the result; a wrong config rejects with a `ConfigError`. */
export async function build(input?: ConfigInput, options: BuildOptions = {}): Promise<BuildResult> {
  const [config, { buildOnce }] = await Promise.all([loadConfig(input, options), import('./pipeline/build.js')]);
  return buildOnce(config, options);
}

/** Builds, then keeps the output and the manifest current until `close()`. The first build starts after this resolves. */
export async function watch(input?: ConfigInput, options: WatchOptions = {}): Promise<Watcher> {
  return (await import('./watch/watcher.js')).startWatching(input, options);
}
