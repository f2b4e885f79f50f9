import { createHash } from 'node:crypto';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { type Files, ROOT, siteWith, type TestSite } from '../support/site.js';

async function builtSite(files: Files = {}) {
  const site = await siteWith({ 'content/a.md': 'one', 'content/blog/b.md': 'bee', 'content/x.txt': 'x', ...files });
  expect(await site.build()).toMatchObject({ ok: true });
  return site;
}

const stampsOf = (site: TestSite) =>
  site.list().map((path) => {
    const { ino, mtimeMs } = fs.statSync(site.path(`public/${path}`));
    return [path, ino, mtimeMs];
  });

describe('writing', () => {
  test('a file is replaced whole, never rewritten in place', async () => {
    const site = await builtSite();
    fs.linkSync(site.path('public/a/index.html'), site.path('held.html'));
    fs.linkSync(site.path('public/x.txt'), site.path('held.txt'));
    site.write('content/a.md', 'two');
    site.write('content/x.txt', 'y');
    await site.build();
    expect(site.read('held.html')).toContain('<p>one');
    expect(site.read('held.txt')).toBe('x');
    expect(site.read('public/a/index.html')).toContain('<p>two');
    site.expectManifestMatchesDisk();
  });

  test('equal bytes are left alone, also with no cache or manifest', async () => {
    const site = await builtSite({ 'content/big.bin': Buffer.alloc(3_000_000, 1) });
    const before = stampsOf(site);
    expect(await site.build()).toMatchObject({ written: 0, unchanged: before.length });
    expect(await site.build({ force: true })).toMatchObject({ written: 0 });
    site.remove('.pubmap');
    site.remove('publish-manifest.json');
    expect(await site.build()).toMatchObject({ written: 0 });
    expect(stampsOf(site)).toEqual(before);
  });

  test('an output may turn from a file into a folder and back', async () => {
    const site = await builtSite({ 'content/n': 'file' });
    site.rename('content/n', 'content/n.md');
    expect(await site.build()).toMatchObject({ ok: true });
    site.expectManifestMatchesDisk();
    site.rename('content/n.md', 'content/n');
    expect(await site.build()).toMatchObject({ ok: true });
    site.expectManifestMatchesDisk();
  });
});

describe('deleting', () => {
  test('only the output of a deleted source goes, with its emptied folders', async () => {
    const site = await builtSite({ 'public/.git/HEAD': 'ref', 'public/CNAME': 'example.org' });
    const before = site.list();
    site.remove('content/blog');
    expect(await site.build()).toMatchObject({ ok: true, removed: 1 });
    expect(site.list()).toEqual(before.filter((path) => path !== 'blog/b/index.html'));
    expect(site.exists('public/blog')).toBe(false);
  });

  test('the manifest alone shows what is owned', async () => {
    const site = await builtSite();
    site.remove('.pubmap');
    site.remove('content/x.txt');
    expect(await site.build()).toMatchObject({ removed: 1 });
    site.expectManifestMatchesDisk();
  });

  test('an orphan that someone has edited is kept', async () => {
    const site = await builtSite();
    site.write('public/x.txt', 'y');
    site.remove('content/x.txt');
    expect(await site.build()).toMatchObject({ removed: 0 });
    expect(site.read('public/x.txt')).toBe('y');
  });

  test.each(['', '{', 'null', '{"version":1,"roots":7,"files":[null]}'])(
    'a manifest of %j is replaced',
    async (text) => {
      const site = await builtSite();
      site.remove('.pubmap');
      site.write('publish-manifest.json', text);
      expect(await site.build()).toMatchObject({ ok: true, removed: 0 });
      site.expectManifestMatchesDisk();
    },
  );
});

describe('nothing outside an output is touched', () => {
  test.each([
    ['a climbing path', () => ({ path: '../keep/file.txt' })],
    ['an absolute path', (site) => ({ path: site.path('keep/file.txt') })],
    ['a path through a symlink', () => ({ path: 'link/file.txt' })],
    ['a root of its own', () => ({ root: 'other', path: 'file.txt' })],
    ['a moved root', () => ({ path: 'file.txt', output: 'keep' })],
  ])('by a manifest edited to hold %s', async (_, edit) => {
    const site = await builtSite({ 'keep/file.txt': 'mine' });
    site.symlink('../keep', 'public/link');
    const manifest = site.manifest();
    const { output = 'public', ...entry } = edit(site);
    const sha256 = createHash('sha256').update('mine').digest('hex');
    manifest.roots = [
      { ...manifest.roots[0], output },
      { ...ROOT, name: 'other', output: 'keep' },
    ];
    manifest.files.push({ ...manifest.files[0], url: `${ROOT.url}zzz`, size: 4, sha256, ...entry });
    site.write('publish-manifest.json', JSON.stringify(manifest));
    site.remove('.pubmap');
    await site.build();
    expect(site.read('keep/file.txt')).toBe('mine');
  });

  test.each([
    ['a file', '../../keep/index.html', 'public/a/index.html'],
    ['a folder', '../keep', 'public/a'],
    ['a missing file', '../../keep/new.html', 'public/a/index.html'],
    ['a folder further up', '../keep', 'public/blog'],
  ])('by a write at a symlink to %s', async (_, target, link) => {
    const site = await builtSite({ 'keep/index.html': 'mine' });
    site.remove(link);
    site.symlink(target, link);
    site.write('content/a.md', 'two');
    site.write('content/blog/b.md', 'two');
    await site.build();
    expect(site.list('keep')).toEqual(['index.html']);
    expect(site.exists('keep/b')).toBe(false);
    expect(site.read('keep/index.html')).toBe('mine');
  });

  test('by a delete below a folder that became a symlink', async () => {
    const site = await builtSite();
    site.rename('public/blog', 'keep');
    site.symlink('../keep', 'public/blog');
    site.remove('content/blog');
    await site.build();
    expect(site.list('keep')).toEqual(['b/index.html']);
  });

  test('though the output itself may be a symlink', async () => {
    const site = await siteWith({ 'content/x.txt': 'x', '../www/CNAME': '' });
    site.symlink('../www', 'public');
    expect(await site.build()).toMatchObject({ ok: true });
    expect(site.read('../www/x.txt')).toBe('x');
  });
});

describe('after a fault', () => {
  test.each([
    ['front matter', '---\ntitle: a: b\n---\n', false],
    ['front matter, with no cache', '---\ntitle: a: b\n---\n', true],
    ['Liquid', '---\nliquid: true\n---\n{% if %}', false],
    ['permalink', '---\npermalink: ../x\n---\n', false],
  ])('a page with broken %s keeps its last good output, and nothing is deleted', async (_, broken, dropCache) => {
    const site = await builtSite();
    const good = site.read('public/a/index.html');
    if (dropCache) site.remove('.pubmap');
    site.write('content/a.md', broken);
    site.write('content/blog/b.md', 'new');
    site.remove('content/x.txt');
    expect(await site.build()).toMatchObject({ ok: false, removed: 0 });
    expect(site.read('public/a/index.html')).toBe(good);
    expect(site.read('public/blog/b/index.html')).toContain('<p>new');
    expect(site.exists('public/x.txt')).toBe(true);
    site.expectManifestMatchesDisk();

    site.write('content/a.md', 'mended');
    expect(await site.build()).toMatchObject({ ok: true, removed: 1 });
    site.expectManifestMatchesDisk();
  });

  test('all faults are reported together', async () => {
    const site = await siteWith({ 'content/a.md': '---\n', 'content/b.liquid': '{% if %}', 'data/c.json': '{' });
    const { diagnostics } = await site.build();
    expect(diagnostics.map(({ file }) => file)).toEqual(['content/a.md', 'content/b.liquid', 'data/c.json']);
  });

  test('a missing source is an error, and the output stays whole', async () => {
    const site = await builtSite();
    const before = stampsOf(site);
    site.remove('content');
    expect(await site.build()).toMatchObject({ ok: false, diagnostics: [{ code: 'missing-source' }] });
    expect(stampsOf(site)).toEqual(before);
    site.expectManifestMatchesDisk();
  });
});
