import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../src/index.js';
import { scanSources } from '../../src/sources/scan.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));
const found = async (site: TestSite) => scanSources(await loadConfig(site.dir)).files.map(({ path }) => path);

test('dot names, leftovers and node_modules are skipped, but for the dot names that hosts read', async () => {
  const kept = ['.domains', '.htaccess', '.nojekyll', '.well-known/security.txt', '_headers', 'a.md'];
  const skipped = [
    '.env',
    '.git/config',
    'a.md~',
    '#a.md#',
    '.a.md.swp',
    'a.md.bak',
    'Thumbs.db',
    'node_modules/x/a.md',
  ];
  expect(await found(await siteWith(empty(...[...kept, ...skipped].map((name) => `content/${name}`))))).toEqual(kept);
});

test("the project's own files are not published from a source that holds them", async () => {
  const own = [
    'package.json',
    'templates/page.liquid',
    'data/a.json',
    'lib/a.js',
    'public/old.html',
    'state/x',
    'publish-manifest.json',
    'rows.json',
  ];
  const site = await siteWith(empty(...own, 'a.md', 'docs/package.json', 'docs/data/a.json'));
  site.write('package.json', '{}');
  const config = { roots: [{ ...ROOT, source: '.' }], cache: 'state', data: { rows: site.path('rows.json') } };
  site.configure(`import './lib/a.js'; export default ${JSON.stringify(config)};`);
  expect(await found(site)).toEqual(['a.md', 'docs/data/a.json', 'docs/package.json']);
});

test.each([
  [['notes'], ['a.md', 'a.psd', 'b/b.psd']],
  [['./notes/', '**/*.psd'], ['a.md']],
  [
    ['*.psd', 'notes/**', '!notes/keep.md'],
    ['a.md', 'b/b.psd', 'notes/keep.md'],
  ],
])('exclude: %j', async (exclude, expected) => {
  const files = ['a.md', 'a.psd', 'b/b.psd', 'notes/keep.md', 'notes/x.md'].map((name) => `content/${name}`);
  expect(await found(await siteWith(empty(...files), { roots: [{ ...ROOT, exclude }] }))).toEqual(expected);
});

describe('symlinks', () => {
  async function linkedSite(symlinks?: 'follow' | 'skip') {
    const files = { 'content/a.md': '', 'shared/in.txt': 'in', '../secret.txt': 'secret' };
    const site = await siteWith(files, { roots: [{ ...ROOT, url: '/', symlinks }] });
    site.symlink('../shared', 'content/shared');
    site.symlink('../../secret.txt', 'content/out.txt');
    return site;
  }

  test('inside the project are followed; one that leads outside gets a warning and is not published', async () => {
    const site = await linkedSite();
    expect(await site.build()).toMatchObject({ ok: true, diagnostics: [{ code: 'symlink', file: 'content/out.txt' }] });
    expect(site.read('public/shared/in.txt')).toBe('in');
    expect(site.exists('public/out.txt')).toBe(false);
  });

  test.each([
    ['follow', ['a.md', 'out.txt', 'shared/in.txt']],
    ['skip', ['a.md']],
  ] as const)('symlinks: %s', async (symlinks, expected) => {
    expect(await found(await linkedSite(symlinks))).toEqual(expected);
  });

  test('cycles, dangling links and links to the output get a message each, and the build ends', async () => {
    const site = await siteWith(empty('content/a/a.md', 'content/b/b.md', 'public/kept.txt'));
    const links = { 'a/to-b': '../b', 'b/to-a': '../a', dangling: 'nothing', out: '../public', self: 'self', up: '.' };
    for (const [link, target] of Object.entries(links)) site.symlink(target, `content/${link}`);
    const { ok, diagnostics } = await site.build();
    expect(ok).toBe(true);
    expect(diagnostics.map(({ file }) => file)).toEqual(
      ['a/to-b/to-a', 'b/to-a/to-b', 'dangling', 'out', 'self', 'up'].map((name) => `content/${name}`),
    );
  });

  test('a source may itself be a symlink', async () => {
    const site = await siteWith(empty('../notes/a.md'), { roots: [ROOT] });
    site.symlink('../notes', 'content');
    expect(await found(site)).toEqual(['a.md']);
  });
});

test('a later scan lists again only the folders that have changed', async () => {
  const site = await siteWith({ 'content/a/one.md': '', 'content/b/two.md': '' });
  const [config, listings] = [await loadConfig(site.dir), new Map()];
  const scan = () => scanSources(config, [], listings).files;
  // A folder that has just changed may change again within a tick of the clock, and is not kept.
  await expect.poll(() => (scan(), listings.size)).toBe(3);
  const [one] = scan();
  site.write('content/b/three.md', '');
  site.remove('content/b/two.md');
  expect(scan().map(({ path }) => path)).toEqual(['a/one.md', 'b/three.md']);
  expect(scan()[0]).toBe(one);
});
