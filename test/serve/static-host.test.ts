import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';
import { serve } from './served.js';

test('pages, redirects and 404 pages answer under the real prefix', async () => {
  const site = await siteWith(
    {
      'content/index.md': '# Home',
      'content/50% café.md': '---\naliases: [old]\n---\n# Half',
      'content/404.md': '# Lost',
      'flat/a.md': '# Flat',
      'flat/404.md': '# Flat lost',
    },
    {
      roots: [
        { ...ROOT, url: 'https://example.org/docs/', headers: { '**': { 'X-Frame-Options': 'DENY' } } },
        { source: 'flat', output: 'public/flat', url: 'https://example.org/docs/flat/', urlStyle: 'extensionless' },
      ],
      redirects: { '/docs/away/': 'https://example.com/?x=1', '/docs/dropped/': null },
    },
  );
  const { get, origin } = await serve(site);
  const half = '/docs/50%25%20caf%C3%A9/';

  expect((await get('/docs/')).headers).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'x-frame-options': 'DENY',
    'cache-control': 'no-cache',
  });
  for (const [path, status, text] of [
    [half, 200, 'Half'],
    ['/%64ocs/50%25%20cafe%cc%81/index.html?q', 200, 'Half'],
    ['/docs/flat/a', 200, 'Flat'],
    ['/docs/flat/a.html', 200, 'Flat'],
    ['/docs/nothing', 404, 'Lost'],
    ['/docs/INDEX.html', 404, 'Lost'],
    ['/docs/flat/nothing', 404, 'Flat lost'],
    ['/docs/dropped/', 410, 'Lost'],
    ['/elsewhere', 404, `<a href="${origin}/docs/">`],
    ['/<b>', 404, 'No root holds /&lt;b&gt;'],
  ] as const) {
    expect(await get(path), path).toMatchObject({ status, text: expect.stringContaining(text) });
  }
  for (const [path, status, location] of [
    ['/', 302, `${origin}/docs/`],
    ['/docs?a=1', 301, `${origin}/docs/?a=1`],
    [half.slice(0, -1), 301, origin + half],
    ['/docs/flat/a/', 301, `${origin}/docs/flat/a`],
    ['/docs/old/?a=1', 301, `${origin}${half}?a=1`],
    ['/docs/away/?a=1', 301, 'https://example.com/?x=1'],
  ] as const) {
    expect(await get(path), path).toMatchObject({ status, headers: { location } });
  }
});

test('HEAD, ETag and Range', async () => {
  const site = await siteWith({ 'content/index.md': '# Home', 'content/a.bin': '0123456789', 'content/empty.txt': '' });
  const { get } = await serve(site);
  for (const path of ['/', '/a.bin', '/empty.txt']) {
    const { headers, bytes } = await get(path);
    expect(await get(path, {}, 'HEAD')).toMatchObject({
      status: 200,
      text: '',
      headers: { etag: headers.etag, 'content-length': String(bytes.length) },
    });
    expect(await get(path, { 'if-none-match': `"x", ${headers.etag}` })).toMatchObject({ status: 304, text: '' });
  }
  const etag = (await get('/a.bin')).headers.etag!;
  for (const [headers, status, text, range] of [
    [{ range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
    [{ range: 'bytes=8-99', 'if-range': etag }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=-3' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=-30' }, 206, '0123456789', 'bytes 0-9/10'],
    [{ range: 'bytes=10-' }, 416, '', 'bytes */10'],
    [{ range: 'bytes=2-4', 'if-range': '"old"' }, 200, '0123456789', undefined],
    [{ range: 'bytes=0-1,5-6' }, 200, '0123456789', undefined],
    [{ range: 'lines=1-2' }, 200, '0123456789', undefined],
  ] as const) {
    const got = await get('/a.bin', headers);
    expect([got.status, got.text, got.headers['content-range']], headers.range).toEqual([status, text, range]);
  }
  expect((await get('/', { range: 'bytes=0-8' })).text).toBe('<!doctype');
  expect(await get('/', {}, 'POST')).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });

  site.write('content/a.bin', '9876543210');
  await expect.poll(async () => (await get('/a.bin', { 'if-none-match': etag })).text).toBe('9876543210');
});

test('malformed, climbing and unlisted paths are refused, and the server stays up', async () => {
  const site = await siteWith({
    'content/index.md': '# Home',
    'private.txt': 'PRIVATE',
    'public/stray.txt': 'PRIVATE',
  });
  const { get } = await serve(site);
  const malformed = ['/%', '/%zz', '/%c3', '/%c0%ae%c0%ae/', '/%00', '/../private.txt', '/%2e%2E/private.txt'];
  for (const path of [...malformed, '/..%2fprivate.txt', '/a/../index.html', '/./', '*', 'private.txt']) {
    expect((await get(path)).status, path).toBe(400);
  }
  const unlisted = ['/stray.txt', '/publish-manifest.json', '/.pubmap/', '/index.md', '/__proto__', '/index.html/'];
  const odd = [
    '/..\\private.txt',
    '/..%5cprivate.txt',
    '/%252e%252e/private.txt',
    '//',
    `/${site.path('private.txt')}`,
  ];
  for (const path of [...unlisted, ...odd, '//example.org', '/%0d%0ax:y', `/${'a'.repeat(8000)}`]) {
    expect(await get(path), path).toMatchObject({ status: 404, text: expect.not.stringContaining('PRIVATE') });
  }
  expect((await get('/')).status).toBe(200);
});

test('a download that is broken off does no harm', async () => {
  const site = await siteWith({ 'content/big.bin': Buffer.alloc(20e6) });
  const { get, origin } = await serve(site);
  const [response] = await once(request(`${origin}/big.bin`).end(), 'response');
  response.destroy();
  expect((await get('/big.bin')).bytes.length).toBe(20e6);
});

test('outputs that are removed or replaced behind its back are built again', async () => {
  const site = await siteWith({ 'content/index.md': '# Home', 'content/a.txt': 'a', 'private.txt': 'PRIVATE' });
  const { get } = await serve(site);
  await get('/');
  site.remove('public');
  expect(await Promise.all([get('/'), get('/a.txt')])).toMatchObject([{ status: 200 }, { text: 'a' }]);
  site.remove('publish-manifest.json');
  expect((await get('/a.txt')).text).toBe('a');
  site.remove('public/a.txt');
  site.symlink('../private.txt', 'public/a.txt');
  expect((await get('/a.txt')).text).toBe('a');
});

test('a request waits for the first build', async () => {
  const site = await siteWith(
    { 'content/index.md': '# Home' },
    `import { existsSync } from 'node:fs';
    async function transform() {
      while (!existsSync('go')) await new Promise((done) => setTimeout(done, 10));
    }
    export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'held', transform }] };`,
  );
  const { get } = await serve(site);
  const early = get('/');
  expect((await get('/.pubmap/reload.js')).status).toBe(200);
  expect(site.exists('publish-manifest.json')).toBe(false);
  site.write('go', '');
  expect(await early).toMatchObject({ status: 200, text: expect.stringContaining('Home') });
});
