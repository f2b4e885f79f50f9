// A static host on loopback and a Chromium tab, for the benchmarks of search.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import mime from 'mime-types';
import { chromium } from 'playwright-core';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

/** Calls `work` with a tab on a host of `folder`. `host.sent` counts bytes, and with `host.gzip` text is compressed. */
export async function withTab(folder, work) {
  const host = { sent: 0, gzip: false, url: '' };
  const server = createServer((request, response) => {
    try {
      const file = join(folder, decodeURI(new URL(request.url, host.url).pathname).replace(/\/$/, '/index.html'));
      const type = mime.lookup(file) || 'application/octet-stream';
      const zips = host.gzip && /text|json|javascript/.test(type);
      const body = zips ? gzipSync(readFileSync(file)) : readFileSync(file);
      host.sent += body.length;
      response.writeHead(200, { 'content-type': type, ...(zips && { 'content-encoding': 'gzip' }) }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  host.url = `http://127.0.0.1:${server.address().port}/`;
  // Pages may name other hosts, and must not reach them.
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const browser = await chromium.launch({ executablePath, args });
  try {
    return await work(async () => (await browser.newContext()).newPage(), host);
  } finally {
    await browser.close();
    server.close();
  }
}

/** Types a query in the theme's box, and gives the paths of the results. */
export async function searchIn(tab, query) {
  await tab.locator('input[type=search]').focus();
  await tab.waitForSelector('[data-search-results] ol', { state: 'attached' });
  return tab.evaluate(async (text) => {
    const input = document.querySelector('input[type=search]');
    const panel = document.querySelector('[data-search-results]');
    input.value = text;
    input.dispatchEvent(new Event('input'));
    await new Promise((done) =>
      new MutationObserver(() => panel.ariaBusy || done()).observe(panel, { attributes: true }),
    );
    return Array.from(panel.querySelectorAll('a'), (link) => link.pathname);
  }, query);
}
