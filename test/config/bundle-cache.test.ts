import * as esbuild from 'esbuild';
import fs from 'fs-extra';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { cachedBundle } from '../../src/config/bundle-cache.js';
import { evaluateBundle } from '../../src/config/evaluate.js';
import { type Files, siteWith } from '../support/site.js';

vi.mock('esbuild', async (original) => ({ build: vi.fn((await original<typeof esbuild>()).build) }));
afterEach(() => vi.unstubAllEnvs());

async function projectWith(config: string, files: Files = {}) {
  const site = await siteWith(files, config);
  vi.stubEnv('XDG_CACHE_HOME', site.path('../cache'));
  const load = async () => {
    vi.mocked(esbuild.build).mockClear();
    const { code } = await cachedBundle(site.path('publish.config.ts'));
    return { value: await evaluateBundle(code, 'config'), bundled: vi.mocked(esbuild.build).mock.calls.length > 0 };
  };
  const entry = () => site.path(`../cache/${site.list('../cache')[0]}`);
  return { site, load, entry };
}

const packageAt = (folder: string, value: string) => ({
  [`${folder}/package.json`]: '{ "main": "a.js" }',
  [`${folder}/a.js`]: `module.exports = '${value}';`,
  [`${folder}/b.js`]: `module.exports = 'b';`,
});

test('an unchanged config is not bundled again, and the project gains no file', async () => {
  const { site, load } = await projectWith(`import 'pkg'; export { default } from './a';`, {
    'a.js': 'export default 1;',
    ...packageAt('node_modules/pkg', 'a'),
  });
  const before = site.list('.');
  expect(await load()).toEqual({ value: 1, bundled: true });
  site.write('a.js', 'export default 1;');
  expect(await load()).toEqual({ value: 1, bundled: false });
  expect(site.list('.')).toEqual(before);
});

describe('a change is seen', () => {
  test.each([
    ['in the config', './a', { 'publish.config.ts': `export default 'b';` }],
    ['in an import', './a', { 'a.js': `export default 'b';` }],
    ['in imported text', './a.txt', { 'a.txt': 'b' }],
    ['when a new file takes an import', './a', { 'a.ts': `export default 'b';` }],
    ['when a package names another entry', 'pkg', { '../node_modules/pkg/package.json': '{ "main": "b.js" }' }],
    ['when a nearer package is installed', 'pkg', packageAt('node_modules/pkg', 'b')],
    ['in the "imports" of package.json', '#a', { 'package.json': '{ "imports": { "#a": "./b.js" } }' }],
  ])('%s', async (_, specifier, changes) => {
    const { site, load } = await projectWith(`export { default } from '${specifier}';`, {
      'a.js': `export default 'a';`,
      'b.js': `export default 'b';`,
      'a.txt': 'a',
      'package.json': '{ "imports": { "#a": "./a.js" } }',
      ...packageAt('../node_modules/pkg', 'a'),
    });
    expect((await load()).value).toBe('a');
    for (const [path, text] of Object.entries(changes)) site.write(path, text);
    expect((await load()).value).toBe('b');
  });

  test.each([
    ['pkg', 'node_modules/pkg'],
    ['./theme', 'theme'],
  ])('when the symlink behind %s is pointed elsewhere', async (specifier, link) => {
    const { site, load } = await projectWith(`export { default } from '${specifier}';`, {
      ...packageAt('node_modules/.store/1', 'one'),
      ...packageAt('node_modules/.store/2', 'two'),
    });
    site.symlink(site.path('node_modules/.store/1'), link);
    expect((await load()).value).toBe('one');
    site.remove(link);
    site.symlink(site.path('node_modules/.store/2'), link);
    expect((await load()).value).toBe('two');
  });

  test('in the files that a computed import may take', async () => {
    const config =
      "const name = 'b'; export default await Promise.resolve().then(() => import(`./lib/${name}.js`)).then(() => 'found', () => 'missing');";
    const { site, load } = await projectWith(config, { 'lib/a.js': 'export {};' });
    expect((await load()).value).toBe('missing');
    site.write('lib/b.js', 'export {};');
    expect((await load()).value).toBe('found');
  });
});

test.each([
  ['cut short', (text: string) => text.slice(0, 200)],
  ['altered', (text: string) => text.replace('4321', '1234')],
])('an entry that was %s is replaced', async (_, damage) => {
  const { load, entry } = await projectWith('export default 4321;');
  await load();
  fs.writeFileSync(entry(), damage(fs.readFileSync(entry(), 'utf8')));
  expect(await load()).toEqual({ value: 4321, bundled: true });
  expect(await load()).toEqual({ value: 4321, bundled: false });
});

test('a cache that cannot be made does no harm', async () => {
  const { load } = await projectWith('export default 1;', { '../cache': 'a file' });
  expect(await load()).toEqual({ value: 1, bundled: true });
});

test.skipIf(process.platform === 'win32')('what others can write to is not trusted', async () => {
  const { site, load, entry } = await projectWith('export default 1;');
  await load();
  expect(fs.statSync(entry()).mode & 0o077).toBe(0);
  fs.chmodSync(entry(), 0o666);
  expect((await load()).bundled).toBe(true);
  fs.chmodSync(site.path('../cache/pubmap'), 0o777);
  expect((await load()).bundled).toBe(true);
});
