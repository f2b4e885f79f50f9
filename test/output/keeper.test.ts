import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { BuildResult } from '../../src/index.js';
import { Builder } from '../../src/pipeline/build.js';
import { loadConfig } from '../../src/pipeline/features.js';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';

const keptIn = (site: TestSite) =>
  Object.fromEntries(site.list('.pubmap-kept').map((name) => [name, site.read(`.pubmap-kept/${name}`)]));
const notesOf = ({ diagnostics }: BuildResult) =>
  diagnostics.filter(({ code }) => code === 'kept').map((d) => d.message);

test('a file of another is kept and named once, and outlives its page and the cache', async () => {
  const site = await siteWith({ 'content/a.md': 'new', 'public/a/index.html': 'by hand' });
  const result = await site.build({ strict: true });
  expect(result.ok).toBe(true);
  expect(notesOf(result)).toEqual([
    'replaced public/a/index.html, which Pubmap did not write, and kept it as .pubmap-kept/1/public/a/index.html',
  ]);
  site.expectManifestMatchesDisk();
  site.remove('content/a.md');
  site.remove('.pubmap');
  expect(notesOf(await site.build())).toEqual([]);
  expect(keptIn(site)).toEqual({ '1/public/a/index.html': 'by hand' });
});

test('nothing is kept of equal bytes or of Pubmap’s own, with or without the cache or the manifest', async () => {
  const site = await siteWith({ 'content/a.md': 'a', 'content/x.txt': 'x', 'public/x.txt': 'x' });
  for (const gone of ['nothing', '.pubmap', 'publish-manifest.json', 'nothing']) {
    site.remove(gone);
    site.write('content/a.md', `without ${gone}`);
    expect((await site.build()).diagnostics).toEqual([]);
  }
  site.write('content/x.txt', 'y');
  await site.build({ force: true });
  expect(site.exists('.pubmap-kept')).toBe(false);
});

test('each edit of an output is kept, and no copy is overwritten or made twice', async () => {
  const site = await siteWith({ 'content/x.txt': 'src' });
  await site.build();
  for (const text of ['one', 'two', 'one', '']) {
    site.write('public/x.txt', text);
    expect(notesOf(await site.build())).toHaveLength(1);
  }
  expect(keptIn(site)).toEqual({ '1/public/x.txt': 'one', '2/public/x.txt': 'two', '3/public/x.txt': '' });
});

test('a watcher’s quick build keeps an edit too', async () => {
  const site = await siteWith({ 'content/a.md': 'one' });
  const builder = new Builder(await loadConfig(site.dir));
  await builder.build({});
  site.write('public/a/index.html', 'by hand');
  site.write('content/a.md', 'two');
  expect(notesOf(await builder.build({}, new Set([site.path('content/a.md')])))).toHaveLength(1);
  expect(keptIn(site)).toEqual({ '1/public/a/index.html': 'by hand' });
});

test('a file in the way of a folder, a folder in the way of a file and a symlink are kept', async () => {
  const site = await siteWith({ 'content/n/deep/a.md': 'a', 'content/x.txt': 'x', 'content/y.txt': 'y' });
  site.write('public/n', 'file');
  site.write('public/x.txt/in/mine.txt', 'mine');
  site.symlink('../elsewhere', 'public/y.txt');
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [{ code: 'kept' }] });
  site.expectManifestMatchesDisk();
  site.write('public/x.txt', 'now a file');
  site.write('public/n/deep/a/index.html', 'now in a folder');
  await site.build();
  expect(keptIn(site)).toEqual({
    '1/public/n': 'file',
    '1/public/x.txt/in/mine.txt': 'mine',
    '1/public/y.txt.symlink': '../elsewhere\n',
    '2/public/x.txt': 'now a file',
    '2/public/n/deep/a/index.html': 'now in a folder',
  });
});

test.each([
  ['a repository is in the way', { 'public/x.txt/.git/HEAD': 'mine' }],
  ['no copy can be made', { 'public/x.txt': 'mine', '.pubmap-kept': '' }],
])('nothing is replaced if %s', async (_, files) => {
  const site = await siteWith({ 'content/x.txt': 'x', ...files });
  expect(await site.build()).toMatchObject({ ok: false, diagnostics: [{ code: 'output' }] });
  expect(site.read(Object.keys(files)[0]!)).toBe('mine');
});

test('copies are not published from a source that is the project, nor put outside their folder', async () => {
  const site = await siteWith(
    { 'x.txt': 'x', '../www/x.txt': 'mine' },
    { roots: [{ ...ROOT, source: '.', output: '../www' }] },
  );
  await site.build();
  await site.build();
  expect(keptIn(site)).toEqual({ '1/www/x.txt': 'mine' });
  expect(site.list('../www').filter((name) => name.endsWith('x.txt'))).toEqual(['x.txt']);
});

test('the build after an interrupted one names what that kept, and takes its writes for Pubmap’s', async () => {
  const site = await siteWith({ 'content/a.txt': 'a', 'content/b.txt': 'b', 'public/a.txt': 'mine' });
  const stop = new AbortController();
  const { renameSync } = fs;
  const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    renameSync(from, to);
    if (to === site.path('public/a.txt')) stop.abort();
  });
  onTestFinished(() => spy.mockRestore());
  await expect(site.build({ signal: stop.signal })).rejects.toThrow(/abort/);
  site.write('content/a.txt', 'changed');
  expect(notesOf(await site.build())).toEqual([expect.stringContaining('replaced public/a.txt')]);
  expect(keptIn(site)).toEqual({ '1/public/a.txt': 'mine' });
});

test('an old generator’s whole output gets one note, whichever thread writes', { timeout: 120_000 }, async () => {
  const site = await siteWith({ 'content/big.bin': 'small', 'public/big.bin': 'b'.repeat(3_000_000) });
  for (let page = 0; page < 1500; page++) {
    site.write(`content/p${page}.md`, 'new');
    site.write(`public/p${page}/index.html`, `old ${page}`);
  }
  const { stdout } = await runCli(['build', '--json'], { cwd: site.dir });
  expect(notesOf(JSON.parse(stdout))).toEqual([
    expect.stringMatching(/^replaced 1501 files .* in \.pubmap-kept\/1\/: public\/big\.bin, .* and 1496 more$/),
  ]);
  const kept = keptIn(site);
  expect(kept['1/public/big.bin']).toHaveLength(3_000_000);
  for (let page = 0; page < 1500; page++) expect(kept[`1/public/p${page}/index.html`]).toBe(`old ${page}`);
});

test('a kill at any change to the disk loses nothing, and the next build finishes', { timeout: 300_000 }, async () => {
  const mishap = fileURLToPath(new URL('../pipeline/rebuilds/mishap.cjs', import.meta.url));
  const theirs = { 'public/a.txt': 'a file', 'public/b.txt/in': 'in a folder', 'public/c': 'in the way' };
  const sources = { 'content/a.txt': 'a', 'content/b.txt': 'b', 'content/c/d.txt': 'd' };
  let kills = 0;
  for (let point = 1; point === kills + 1 && point < 200; point++) {
    const site = await siteWith({ ...sources, ...theirs });
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(mishap)}`, MISHAP: `kill ${point}` };
    if ((await runCli(['build'], { cwd: site.dir, env })).status !== 0) kills++;
    // An empty lock would make each round wait for its holder.
    site.remove('.publish-manifest.json.lock');
    expect(await site.build()).toMatchObject({ ok: true });
    site.expectManifestMatchesDisk();
    expect(keptIn(site)).toEqual(Object.fromEntries(Object.entries(theirs).map(([name, text]) => [`1/${name}`, text])));
  }
  expect(kills).toBeGreaterThan(20);
});
