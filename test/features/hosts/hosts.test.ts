import { gzipSync } from 'node:zlib';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { checkCloudflareLimits } from '../../../src/features/hosts/limits.js';
import { ROOT, siteWith } from '../../support/site.js';

const moved = (...aliases: string[]) => `---\naliases: ${JSON.stringify(aliases)}\n---\n`;
const BASE = { 'templates/page.liquid': '{{ content }}', 'content/404.md': '' };
async function built(root: object, files: object, config = {}) {
  const site = await siteWith({ ...BASE, ...files }, { roots: [{ ...ROOT, ...root }], ...config });
  return { site, messages: (await site.build()).diagnostics.map(({ message }) => message) };
}

test.each([
  ['netlify', '301!'],
  ['cloudflare', '301'],
])('%s gets exact redirects with their status, merged with the author’s', async (host, status) => {
  const { site, messages } = await built(
    { host },
    {
      'content/new.md': moved('/old one/', '/mine/', '/new.html'),
      'content/_redirects': '\ufeff/mine /elsewhere 302\r\n/app/* /app/ 200',
    },
    { redirects: { '/out/': 'https://other.example/a?b#c' } },
  );
  expect(messages).toEqual([]);
  expect(site.read('public/_redirects')).toBe(
    `/old%20one/ /new/ ${status}\n/out/ https://other.example/a?b#c ${status}\n\n/mine /elsewhere 302\n/app/* /app/ 200\n`,
  );
  site.expectManifestMatchesDisk();
  site.write('content/_redirects', '');
  await site.build();
  expect(site.read('public/_redirects')).toContain('/mine/ /new/');
});

test('each header reaches each file by one rule, and the author’s own wins', async () => {
  const { site } = await built(
    {
      host: 'netlify',
      headers: { '**': { 'X-Frame-Options': 'DENY' }, 'fonts/**': { 'Access-Control-Allow-Origin': '*' } },
    },
    {
      'content/fonts/a.woff2': '',
      'content/fonts/b.woff2': '',
      'content/fonts/own.woff2': '',
      'content/_headers': '/fonts/own.*\n  access-control-allow-origin: https://example.org\n',
    },
  );
  expect(site.read('public/_headers')).toBe(`/*
  x-frame-options: DENY
/fonts/a.woff2
  access-control-allow-origin: *
/fonts/b.woff2
  access-control-allow-origin: *

/fonts/own.*
  access-control-allow-origin: https://example.org
`);
});

const many = (count: number, name: (index: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`content/${name(index)}`, String(index)]));

test('on Cloudflare, many fingerprinted files share a wildcard', async () => {
  const { site, messages } = await built(
    { host: 'cloudflare', fingerprint: ['**/*.png'] },
    { ...many(120, (index) => `p${index}/a.png`), ...many(120, (index) => `p${index}/index.md`) },
  );
  expect(messages).toEqual([]);
  expect(site.read('public/_headers')).toBe('/*.png\n  cache-control: public, max-age=31536000, immutable\n');
});

test('what is past Cloudflare’s limits is left out, with a warning', async () => {
  const headers = Object.fromEntries(
    Array.from({ length: 101 }, (_, index) => [`${index}.txt`, { 'x-n': String(index) }]),
  );
  const aliases = Array.from({ length: 2001 }, (_, index) => `/${index}.html`).filter((alias) => alias !== '/404.html');
  const { site, messages } = await built(
    { host: 'cloudflare', headers },
    { ...many(101, (index) => `${index}.txt`), 'content/a.md': moved(...aliases, '/last/') },
  );
  expect(messages).toEqual([
    expect.stringContaining('1 are not in _headers'),
    expect.stringContaining('1 are not in _redirects'),
  ]);
  expect(site.read('public/_redirects').trim().split('\n')).toHaveLength(2000);
  expect(site.read('public/_headers').match(/^\//gm)).toHaveLength(100);
});

test('what a host would get wrong is a warning', async () => {
  expect((await built({ host: 'netlify' }, { 'content/why?.md': '' })).messages).toEqual([
    expect.stringContaining('Netlify refuses'),
  ]);
  expect((await built({ host: 'netlify', url: 'https://example.org/docs/' }, {})).messages).toEqual([
    expect.stringContaining('only at https://example.org/'),
  ]);
  const site = await siteWith(
    { 'templates/page.liquid': '', 'content/a.md': '' },
    { roots: [{ ...ROOT, host: 'cloudflare' }] },
  );
  expect((await site.build()).diagnostics).toMatchObject([{ message: expect.stringContaining('404.html') }]);
});

test.each([
  ['https://example.org/', 'example.org\n'],
  ['https://name.github.io/', undefined],
  ['https://example.org/repo/', undefined],
])('GitHub Pages at %s gets .nojekyll, and CNAME only for its own domain', async (url, cname) => {
  const { site } = await built({ host: 'github', url }, {});
  expect(site.exists('public/.nojekyll')).toBe(true);
  expect(site.exists('public/CNAME') ? site.read('public/CNAME') : undefined).toBe(cname);
});

test('Cloudflare’s header rules name pages as it serves them, and an author’s that does not gets a warning', async () => {
  const { site, messages } = await built(
    { host: 'cloudflare', urlStyle: 'file', headers: { '{a,b,myindex,d/index,d/v1.2}.html': { 'x-a': '1' } } },
    {
      ...Object.fromEntries(['a', 'b', 'myindex', 'd/index', 'd/other'].map((name) => [`content/${name}.md`, ''])),
      'content/d/v1.2.html': '',
      'content/_headers': '/b\n  x-a: 2\n/a.html\n  x-a: 3\n',
    },
  );
  expect(site.read('public/_headers').match(/^\/.*/gm)).toEqual(['/a', '/d/', '/d/v1.2', '/myindex', '/b', '/a.html']);
  expect(messages).toEqual([expect.stringContaining('the rule for /a.html')]);
});

test('a compressed SVG has its encoding, by a rule that cannot reach the 404 page, and an archive has none', async () => {
  const { site } = await built(
    { host: 'netlify' },
    { 'content/i/a.svgz': '', 'content/i/B.SVGZ': '', 'content/a.tar.gz': '' },
  );
  expect(site.read('public/_headers')).toBe(
    '/i/B.SVGZ\n  content-encoding: gzip\n/i/a.svgz\n  content-encoding: gzip\n',
  );
  const encoded = site.manifest().files.filter(({ headers }) => headers['content-encoding'] === 'gzip');
  expect(encoded.map(({ type }) => type)).toEqual(['image/svg+xml', 'image/svg+xml']);
});

test('a plugin’s transform is not given a compressed SVG as text', async () => {
  const bytes = gzipSync('<svg/>');
  const site = await siteWith(
    { 'content/a.svgz': bytes },
    `export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'p', transform: () => 'text' }] };`,
  );
  expect(await site.build()).toMatchObject({ ok: true });
  expect(fs.readFileSync(site.path('public/a.svgz'))).toEqual(bytes);
});

test('a file that is too large for Cloudflare gets a warning on every build, until it shrinks', async () => {
  const { site, messages } = await built({ host: 'cloudflare' }, { 'content/a.mp4': Buffer.alloc(25 * 2 ** 20 + 1) });
  expect(messages).toEqual(['Cloudflare Pages refuses "a.mp4", as it is over 25 MiB']);
  expect((await site.build()).diagnostics).toMatchObject([{ file: 'content/a.mp4' }]);
  fs.truncateSync(site.path('content/a.mp4'), 25 * 2 ** 20);
  expect((await site.build()).diagnostics).toEqual([]);
});

test('more files than Cloudflare’s free plan takes get a note', () => {
  const root = { host: 'https://example.org/', config: { host: 'cloudflare' } };
  const check = (length: number) =>
    checkCloudflareLimits(
      { roots: [root] } as never,
      Array.from({ length }, () => ({ root }) as never),
      () => 1,
    );
  expect(check(20_000)).toEqual([]);
  expect(check(20_001)).toMatchObject([{ severity: 'note', message: expect.stringContaining('has 20001') }]);
});
