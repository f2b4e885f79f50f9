import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { siteWith, type TestSite } from '../support/site.js';

const top = fileURLToPath(new URL('../../', import.meta.url));

const CONFIG = `
import { defineConfig } from 'pubmap';
export default defineConfig({ roots: [{ source: 'content', output: 'public', url: 'https://example.org/' }] });`;

const SCRIPT = `
import { build, type BuildResult, ConfigError, defineConfig, loadConfig, Location, type Manifest } from 'pubmap';
import { Location as Same, Uri } from 'pubmap/location';
import type * as Manifests from 'pubmap/manifest';

const result: BuildResult = await build(await loadConfig(), { strict: true });
const location: Same = new Location('public', 'https://example.org/').catfile('a b.html');
const wrong: boolean = await build('nowhere').then(() => false, (thrown) => thrown instanceof ConfigError);
export type Reader = typeof Manifests.readManifest;
export type File = Manifest['files'][number];
// @ts-expect-error -- not a URL style
defineConfig({ roots: [{ source: 'a', output: 'b', url: '/', urlStyle: 'pretty' }] });
console.log(result.ok, Uri.parse(location.uri).path, Location === Same, wrong);`;

const TSCONFIG = { compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] } };

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8', shell: args.length === 0 });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

function link(target: string, path: string) {
  fs.ensureDirSync(dirname(path));
  fs.symlinkSync(target, path, 'junction');
}

/** Packs a copy, as packing remakes dist/, and installs it with no network: only its declared dependencies are there. */
function installPacked(site: TestSite): string {
  const copy = site.path('../copy');
  for (const name of [
    'package.json',
    'tsconfig.json',
    '.gitignore',
    'LICENSE',
    'docs',
    'scripts',
    'src',
    'templates',
  ]) {
    fs.copySync(join(top, name), join(copy, name));
  }
  link(join(top, 'node_modules'), join(copy, 'node_modules'));
  run(copy, 'npm pack --offline --ignore-scripts=false');
  const { version, dependencies } = fs.readJsonSync(join(copy, 'package.json'));
  run(copy, 'tar', '-xzf', `pubmap-${version}.tgz`);
  site.rename('../copy/package', 'node_modules/pubmap');
  for (const name of Object.keys(dependencies)) {
    link(join(top, 'node_modules', name), site.path(`node_modules/${name}`));
  }
  return site.path('node_modules/pubmap');
}

test('the packed package builds a site, by command and by a typed script', async () => {
  const site = await siteWith(
    {
      'content/index.md': '# Home\n\n```js\nlet a;\n```',
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify(TSCONFIG),
      'script.ts': SCRIPT,
    },
    CONFIG,
  );
  const installed = installPacked(site);
  const { bin, exports } = fs.readJsonSync(join(installed, 'package.json'));
  const targets = Object.values(exports).flatMap((to) => (typeof to === 'string' ? to : Object.values(to as object)));
  expect(targets.filter((target) => !fs.existsSync(join(installed, target)))).toEqual([]);
  expect(site.list(join(installed, 'docs'))).toEqual(site.list(join(top, 'docs')));
  expect(site.list(join(installed, 'docs'))).toContain('config.md');

  expect(run(site.dir, process.execPath, join(installed, bin.pubmap), 'build')).toContain('Built public');
  expect(site.read('public/index.html')).toContain('<title>Home');

  run(site.dir, process.execPath, join(top, 'node_modules/typescript/bin/tsc'), '-p', '.');
  expect(run(site.dir, process.execPath, 'script.js')).toBe('true /a%20b.html true true\n');
});
