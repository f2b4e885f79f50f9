import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { contentType } from '../../src/text/content-type.js';
import { ROOT, siteWith } from '../support/site.js';

const FILES = {
  'content/a b.md': '---\ndate: 2026-03-01\naliases: [old]\n---\nText',
  'content/Z.png': 'png',
  'content/css/s.css': 'a {}',
};

test('lists every file written, one a line, sorted by URL', async () => {
  const site = await siteWith(FILES);
  await site.build();
  site.expectManifestMatchesDisk();
  const { files, ...head } = site.manifest();
  const at = (path: string) => files.find((file) => file.path === path);
  expect(head).toEqual({ version: 1, ok: true, drafts: false, roots: [{ name: 'content', ...ROOT }] });
  expect(at('a b/index.html')).toEqual({
    url: 'https://example.org/a%20b/',
    root: 'content',
    path: 'a b/index.html',
    source: 'a b.md',
    kind: 'page',
    type: 'text/html; charset=utf-8',
    size: Buffer.byteLength(site.read('public/a b/index.html')),
    sha256: createHash('sha256').update(site.read('public/a b/index.html')).digest('hex'),
    headers: { 'cache-control': 'public, max-age=0, must-revalidate' },
    lastmod: '2026-03-01',
  });
  expect(at('Z.png')).toMatchObject({ kind: 'asset', type: 'image/png' });
  expect(at('old/index.html')).toMatchObject({ kind: 'redirect', redirect: 'https://example.org/a%20b/' });
  expect(at('sitemap.xml')).toMatchObject({ kind: 'generated' });
  expect(files.map(({ url }) => url)).toEqual(files.map(({ url }) => url).sort());
  expect(site.read('publish-manifest.json').match(/^ +\{"url".*\},?$/gm)).toHaveLength(files.length);
});

test('equal inputs give equal bytes, in another folder and from the cache', async () => {
  const [one, two] = [await siteWith(FILES), await siteWith(FILES)];
  await one.build();
  await two.build();
  await two.build();
  expect(two.read('publish-manifest.json')).toBe(one.read('publish-manifest.json'));
});

test("a root's folders are relative to the manifest, wherever that is", async () => {
  const site = await siteWith(FILES, { manifest: 'meta/files.json' });
  await site.build();
  expect(site.manifest('meta/files.json').roots).toMatchObject([{ source: '../content', output: '../public' }]);
  site.expectManifestMatchesDisk('meta/files.json');
});

test('headers apply by a glob of output paths, later over earlier, with lower-case names', async () => {
  const headers = { '**': { 'X-A': 'all' }, '**/*.html': { 'x-a': 'html', 'Cache-Control': 'no-store' } };
  const site = await siteWith(FILES, { roots: [{ ...ROOT, headers }] });
  await site.build();
  const headersOf = (path: string) => site.manifest().files.find((file) => file.path === path).headers;
  expect(headersOf('a b/index.html')).toEqual({ 'x-a': 'html', 'cache-control': 'no-store' });
  expect(headersOf('Z.png')).toMatchObject({ 'x-a': 'all' });
});

test('ok is false after errors, and true again once they are mended', async () => {
  const site = await siteWith({ ...FILES, 'content/bad.md': '---\n' });
  await site.build();
  expect(site.manifest().ok).toBe(false);
  site.expectManifestMatchesDisk();
  site.remove('content/bad.md');
  await site.build();
  expect(site.manifest().ok).toBe(true);
});

test.each([
  ['dir/a.HTML', 'text/html; charset=utf-8'],
  ['a.cjs', 'text/javascript; charset=utf-8'],
  ['a.woff2', 'font/woff2'],
  ['CNAME', 'text/plain; charset=utf-8'],
  ['html', 'application/octet-stream'],
  ['constructor', 'application/octet-stream'],
])('%s is %s', (path, type) => expect(contentType(path)).toBe(type));
