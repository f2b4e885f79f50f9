import { sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';

const build = (site: TestSite, ...args: string[]) => runCli(['build', ...args], { cwd: site.dir });
const HOME = { 'content/index.md': '# Home' };
const BROKEN_LINK = { 'content/index.md': '# Home\n\n[Guide](nowhere.md)\n' };

test('a build prints one line, which says where the output is', async () => {
  const site = await siteWith(HOME);
  const { status, stdout, stderr } = await build(site);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^Built public[\\/] in [\d.]+ m?s: \d+ pages? rendered, \d+ files written\n$/);
  site.expectManifestMatchesDisk();
});

test('the summary names each output that is not inside another', async () => {
  const roots = [
    ROOT,
    { source: 'docs', output: 'public/docs', url: 'https://example.org/docs/' },
    { source: 'assets', output: 'public-cdn', url: 'https://cdn.example.org/' },
  ];
  const site = await siteWith({ ...HOME, 'docs/a.md': 'A', 'assets/a.txt': 'A' }, { roots });
  expect((await build(site)).stdout).toContain(`Built public${sep}, public-cdn${sep} in`);
});

test('--json prints the counts and the diagnostics', async () => {
  const site = await siteWith(BROKEN_LINK);
  const { status, stdout } = await build(site, '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    ok: true,
    rendered: expect.any(Number),
    written: site.list().length,
    unchanged: 0,
    removed: 0,
    diagnostics: [
      expect.objectContaining({ severity: 'warning', code: 'broken-link', file: 'content/index.md', line: 3 }),
    ],
  });
});

test.each([
  ['a wrong config', 'export default { root: [] };', [], 'config'],
  ['a config that does not parse', 'export default {', [], 'config-syntax'],
  ['a wrong call', {}, ['--nope'], 'usage'],
])('--json prints JSON for %s', async (_, config, args, code) => {
  const { status, stdout } = await build(await siteWith({}, config), '--json', ...args);
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, rendered: 0, written: 0, unchanged: 0, removed: 0 });
  expect(JSON.parse(stdout).diagnostics[0]).toMatchObject({ severity: 'error', code });
});

test('what a config prints stays out of the JSON', async () => {
  const site = await siteWith(HOME, `console.log('hello'); export default ${JSON.stringify({ roots: [ROOT] })};`);
  const { stdout, stderr } = await build(site, '--json');
  expect(JSON.parse(stdout).ok).toBe(true);
  expect(stderr).toBe('hello\n');
});

test('--strict fails on a warning', async () => {
  const { status, stdout, stderr } = await build(await siteWith(BROKEN_LINK), '--strict');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/error: .*\[broken-link\][^]*\nFailed to build .* 1 error\n$/);
});

test('--quiet prints only errors', async () => {
  const site = await siteWith(BROKEN_LINK);
  expect(await build(site, '--quiet')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  site.write('content/bad.md', '---\ntitle: [\n---\n');
  const { status, stderr } = await build(site, '--quiet');
  expect(status).toBe(1);
  expect(stderr).toContain('bad.md');
  expect(stderr).not.toContain('broken-link');
});

test('--drafts publishes drafts', async () => {
  const site = await siteWith({ 'content/a.md': '---\ndraft: true\n---\nA' });
  await build(site);
  expect(site.exists('public/a/index.html')).toBe(false);
  await build(site, '--drafts');
  expect(site.exists('public/a/index.html')).toBe(true);
});

test('--force renders again, and --explain says why', async () => {
  const site = await siteWith(HOME);
  await build(site);
  expect((await build(site, '--force', '--explain')).stdout).toMatch(/^https:\/\/example\.org\/: \S/m);
  const { explanations } = JSON.parse((await build(site, '--force', '--explain', '--json')).stdout);
  expect(explanations).toContainEqual(expect.objectContaining({ url: 'https://example.org/' }));
});

test.each([['--config project'], ['--config project/publish.config.ts'], ['project']])(
  '"build %s" builds a project from outside it',
  async (args) => {
    const site = await siteWith(HOME);
    const { stdout } = await runCli(['build', ...args.split(' ')], { cwd: site.path('..') });
    expect(stdout).toContain(`Built project${sep}public${sep} in`);
    site.expectManifestMatchesDisk();
  },
);

describe('with no config', () => {
  async function folderWith(files: Record<string, string>) {
    const site = await siteWith(files);
    site.remove('publish.config.ts');
    return site;
  }

  test('a folder goes to public, at /', async () => {
    const site = await folderWith({ 'docs/index.md': '[A](a.md)', 'docs/a.md': 'A' });
    expect(await build(site, 'docs')).toMatchObject({ status: 0, stderr: '' });
    expect(site.read('public/index.html')).toContain('href="/a/"');
    site.expectManifestMatchesDisk();
  });

  test('names that look like numbers are names', async () => {
    const site = await folderWith({ '007/a.md': 'A' });
    await build(site, '--drafts', '007', '--out', '1.10', '--url', 'https://example.org/sub');
    expect(site.manifest().roots).toMatchObject([{ source: '007', output: '1.10', url: 'https://example.org/sub/' }]);
    expect(site.exists('1.10/a/index.html')).toBe(true);
  });

  test('the current folder can be the source, again and again', async () => {
    const site = await folderWith({ 'index.md': '# Home' });
    await build(site, '.');
    const first = site.list();
    expect(JSON.parse((await build(site, '.', '--json')).stdout)).toMatchObject({ ok: true, written: 0 });
    expect(site.list()).toEqual(first);
  });

  test('two outputs built from one folder each keep their own manifest', async () => {
    const site = await folderWith({ 'a/one.md': '1', 'a/two.md': '2', 'b/one.md': '1', 'b/two.md': '2' });
    const buildBoth = async () => [await build(site, 'a', '--out', 'x'), await build(site, 'b', '--out', 'y')];
    const [, second] = await buildBoth();
    site.remove('a/two.md');
    site.remove('b/two.md');
    await buildBoth();
    expect([site.exists('x/two'), site.exists('y/two')]).toEqual([false, false]);
    site.expectManifestMatchesDisk();
    site.expectManifestMatchesDisk(/the manifest is (.*)/.exec(second!.stderr)![1]);
  });

  test("a project's own manifest is left alone", async () => {
    const site = await siteWith({ ...HOME, 'notes/a.md': 'A' });
    await build(site);
    const manifest = site.read('publish-manifest.json');
    expect((await build(site, 'notes', '--out', '../notes')).status).toBe(0);
    expect(site.read('publish-manifest.json')).toBe(manifest);
  });
});
