import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { hostname } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { ask, CDN, serve, TWO_HOSTS } from './served.js';

const FILES = { 'content/index.md': '![](@cdn/a.svg)', 'assets/a.svg': '<svg/>' };

test('links become local in the response only, and text stays as it is', async () => {
  const page = (www: string, cdn: string, sri: string) => `<!doctype html>
<meta http-equiv="refresh" content="60; url=${www}/docs/">
<base href="${www}/docs/">
<link rel="stylesheet" href="${cdn}/a.css"${sri}>
<style>p { background: url(${cdn}/a.svg) } p::after { content: "https://cdn.example.org/a.svg" }</style>
<a href="${www}/docs?a=1&amp;b=2#c" title="https://example.org/docs/">https://example.org/docs/</a>
<a href="https://example.org/pricing/"></a><a href="https://cdn.example.org.example.com/"></a>
<a href="https://example.com/?to=https://example.org/docs/"></a>
<img srcset="${cdn}/a.svg 1x,${cdn}/a.svg 2x" style="background: url(&quot;${cdn}/a.svg&quot;)">
<form action="${www}/docs/"></form>
<code>&lt;img src="https://cdn.example.org/a.svg"></code><!-- <a href="https://example.org/docs/"> -->
<script>'<a href="https://example.org/docs/">'</script>`;
  const live = page('https://example.org', 'https://cdn.example.org', ' integrity="sha256-x"');
  const css = (cdn: string) => `/* https://cdn.example.org/ */ @import "${cdn}/b.css"; a { b: url(${cdn}/a.svg) }`;
  const headers = { '**': { 'access-control-allow-origin': 'https://example.org' } };
  const site = await siteWith(
    {
      'content/index.html': live,
      'content/spelled.html': '<img src=//CDN.example.org:443/a.svg>',
      'content/legacy.html': Buffer.from('<p>caf\xe9 <img src="https://cdn.example.org/a.svg">', 'latin1'),
      'content/wide.html': Buffer.from('\ufeff<p>café <img src="https://cdn.example.org/a.svg">', 'utf16le'),
      'assets/a.css': css('https://cdn.example.org'),
    },
    {
      roots: [
        { ...ROOT, url: 'https://example.org/docs/', render: false },
        { ...CDN, headers },
      ],
    },
  );
  const { get, origin, originOf } = await serve(site);
  const cdn = await originOf(CDN.url);

  const { text } = await get('/docs/');
  expect(text).toContain('/.pubmap/reload.js');
  expect(text.replace(/<script defer .*?<\/script>/, '')).toBe(page(origin, cdn, ''));
  expect((await get('/docs/spelled.html', { 'sec-fetch-dest': 'empty' })).text).toBe(`<img src="${cdn}/a.svg">`);
  expect((await get('/docs/legacy.html')).bytes.toString('latin1')).toContain(`café <img src="${cdn}/a.svg">`);
  expect((await get('/docs/wide.html')).bytes.toString('utf16le')).toContain(`café <img src="${cdn}/a.svg">`);
  expect(await ask(cdn, '/a.css')).toMatchObject({
    text: css(cdn),
    headers: { 'access-control-allow-origin': origin },
  });
  expect((await get('/a.css')).status).toBe(404);
  expect(site.read('public/index.html')).toBe(live);
  site.expectManifestMatchesDisk();
});

test('roots follow the config, and a host keeps its port', async () => {
  const site = await siteWith({ ...FILES, 'content/index.md': '# Home' });
  const { get, origin, originOf } = await serve(site);
  await get('/');
  site.configure({ roots: [CDN, { ...ROOT, url: 'https://example.org/v2/' }] });
  const cdn = await originOf(CDN.url);
  expect(await originOf('https://example.org/v2/')).toBe(origin);
  expect((await ask(cdn, '/a.svg')).text).toBe('<svg/>');
  expect((await get('/v2/')).text).toContain('Home');

  site.configure({ roots: [{ ...ROOT, url: '/docs/' }] });
  expect(await originOf('/docs/')).toBe(origin);
  expect((await get('/docs/')).text).toContain('Home');
  expect((await get('/docs')).headers.location).toBe('/docs/');
  expect((await ask(cdn, '/a.svg')).status).toBe(404);
});

test('a host-relative root also answers on the other hosts, whose links to it name no host', async () => {
  const site = await siteWith(FILES, { roots: [ROOT, { ...CDN, url: '/static/' }] });
  const { get } = await serve(site);
  expect((await get('/')).text).toContain('src="/static/a.svg"');
  expect((await get('/static/a.svg')).text).toBe('<svg/>');
});

test('foreign host names and origins are refused', async () => {
  const { get, port, origin } = await serve(await siteWith(FILES, TWO_HOSTS));
  for (const host of ['example.org', `localhost.example.com:${port}`, '192.0.2.1', 'localhost/x', 'x@localhost']) {
    expect((await get('/', { host })).status, host).toBe(403);
  }
  for (const host of [`localhost:${port}`, `[::1]:${port}`, 'site.localhost']) {
    expect((await get('/', { host })).status, host).toBe(200);
  }
  const socketFrom = (from: string) => new WebSocket(`ws://127.0.0.1:${port}/.pubmap/socket`, { origin: from });
  await expect(once(socketFrom('https://example.com'), 'open')).rejects.toThrow('403');
  const own = socketFrom(origin);
  await once(own, 'open');
  own.send('not JSON');
  await once(own, 'close');
  expect((await get('/')).status).toBe(200);
});

test('with --host 0.0.0.0, links between hosts use the name that the request came by', async () => {
  const { get, port, originOf } = await serve(await siteWith(FILES, TWO_HOSTS), '--host', '0.0.0.0');
  const cdnPort = new URL(await originOf(CDN.url)).port;
  for (const name of ['192.0.2.1', hostname().toLowerCase()]) {
    expect((await get('/', { host: `${name}:${port}` })).text).toContain(`src="http://${name}:${cdnPort}/a.svg"`);
  }
  expect((await get('/', { host: 'example.com' })).status).toBe(403);
});

test('a busy port gives way to the next, and SIGTERM ends the run', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const busy = (holder.address() as AddressInfo).port;
  const { get, port, output, child, done } = await serve(await siteWith(FILES, TWO_HOSTS), '--port', String(busy));
  expect(Number(port)).toBeGreaterThan(busy);
  expect(output.stderr).toContain(`Port ${busy} is in use.`);
  expect((await get('/')).status).toBe(200);
  child.kill('SIGTERM');
  expect((await done).stderr).not.toContain('error');
});

test.each([
  ['--port 65536', '"--port" must be a number'],
  ['--port http', '"--port" must be a number'],
  ['--port 0 --host localhost:80', '"--host" must be an address'],
])('"%s" is a wrong call', async (args, message) => {
  const site = await siteWith();
  const result = await runCli(['serve', ...args.split(' ')], { cwd: site.dir });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
