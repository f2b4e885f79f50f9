import { join } from 'node:path';
import fs from 'fs-extra';
import { expect } from 'vitest';
import { type BuildOptions, type BuildResult, build, type Config, loadConfig } from '../../../src/index.js';
import type { TestSite } from '../../support/site.js';

const MANIFEST = 'publish-manifest.json';
const BUILT = /^(public|\.pubmap|\.?publish-manifest\.json.*|\.pubmap-.*\.tmp)$/;

/** Everything below `folder`, with `/` for the content of a folder, so that an empty one counts too. */
export function treeOf(folder: string, prefix = ''): Record<string, string> {
  const tree: Record<string, string> = {};
  for (const entry of fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : []) {
    const [path, name] = [join(folder, entry.name), prefix + entry.name];
    if (entry.isDirectory()) Object.assign(tree, { [name]: '/' }, treeOf(path, `${name}/`));
    else tree[name] = fs.readFileSync(path, 'latin1');
  }
  return tree;
}

/** What a build left. Notes are left out, since they tell of the cache and not of the site. */
export function outcomeOf(dir: string, { ok, diagnostics }: Pick<BuildResult, 'ok' | 'diagnostics'>) {
  return {
    ok,
    diagnostics: diagnostics.filter(({ severity }) => severity !== 'note'),
    output: treeOf(join(dir, 'public')),
    manifest: ok ? fs.readFileSync(join(dir, MANIFEST), 'utf8') : undefined,
    // The output's own folder stays even when it is emptied, and cached results for a while.
    beside: [dir, join(dir, '.pubmap')]
      .flatMap((at) => (fs.existsSync(at) ? fs.readdirSync(at).sort() : []))
      .filter((name) => !['public', 'results', 'texts'].includes(name)),
  };
}

const configs = new Map<string, { code: string; config: Config }>();

/** Bundles the config only when a script beside it has changed, which halves a long run. */
export async function configOf(dir: string): Promise<Config> {
  const scripts = fs.readdirSync(dir).filter((name) => /\.[jt]s$/.test(name));
  const code = scripts.map((name) => fs.readFileSync(join(dir, name), 'utf8')).join('\0');
  if (configs.size > 10) configs.clear();
  if (configs.get(dir)?.code !== code) configs.set(dir, { code, config: await loadConfig(dir) });
  return configs.get(dir)!.config;
}

export const buildProject = async (dir: string, options: BuildOptions = {}): Promise<BuildResult> =>
  build(await configOf(dir), options);

/** The names in a project's folder that no build made. */
export const inputsIn = (dir: string): string[] => fs.readdirSync(dir).filter((name) => !BUILT.test(name));

/** Builds a copy of the sources, in a folder beside the project where nothing was ever built. */
export async function cleanBuild(site: TestSite, options: BuildOptions = {}) {
  const copy = site.path('../clean');
  fs.emptyDirSync(copy);
  for (const name of inputsIn(site.dir)) fs.copySync(site.path(name), join(copy, name));
  return outcomeOf(copy, await buildProject(copy, options));
}

/** `result` fails if a clean build does. Otherwise output, manifest and warnings are the same, with no stray file. */
export async function expectSameAsClean(
  site: TestSite,
  result: Pick<BuildResult, 'ok' | 'diagnostics'>,
  options: BuildOptions = {},
): Promise<void> {
  const [found, clean] = [outcomeOf(site.dir, result), await cleanBuild(site, options)];
  if (!found.ok && !clean.ok) return;
  for (const part of ['diagnostics', 'ok', 'output', 'manifest', 'beside'] as const) {
    expect(found[part], part).toEqual(clean[part]);
  }
}
