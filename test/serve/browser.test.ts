import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ROOT, siteWith } from '../support/site.js';
import { CDN, serve, TWO_HOSTS } from './served.js';

const newWindow = useBrowser();

const RED = 'rgb(255, 0, 0)';
const BLUE = 'rgb(0, 0, 255)';
const BROKEN = '---\ntitle: "<script>document.title = 1</script> & "quotes"\n---\n';
const svg = (width: number) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="5"/>`;
const linking = (...sheets: string[]) =>
  `<!doctype html>${sheets.map((sheet) => `<link rel="stylesheet" href="{{ '${sheet}' | url }}">`).join('')}{{ content }}`;

/** Polls an expression, through any reloads. */
const seen = (page: Page, expression: string) => expect.poll(() => page.evaluate(expression));
const heading = (page: Page) => seen(page, 'document.querySelector("h1").textContent');
const color = (page: Page) => seen(page, 'getComputedStyle(document.querySelector("h1")).color');
const OVERLAY = 'document.querySelector("pubmap-overlay")?.shadowRoot.textContent';
const mark = (page: Page) => page.evaluate('window.marked = true');
const isMarked = (page: Page) => page.evaluate('window.marked === true');

test('an edit reloads its page at the same scroll position, and no other of many tabs', async (context) => {
  const open = await newWindow(context);
  const long = (title: string) => `# ${title}\n\n${'text\n\n'.repeat(200)}`;
  const site = await siteWith({ 'content/a.md': long('One'), 'content/b.md': '# Other' });
  const { origin } = await serve(site);
  const others: Page[] = [];
  while (others.length < 7) others.push(await open(`${origin}/b/`));
  const page = await open(`${origin}/a/`);
  await Promise.all(others.map(mark));
  await page.evaluate('scrollTo(0, 1500)');

  for (const title of ['Two', 'Three']) {
    site.write('content/a.md', long(title));
    await heading(page).toBe(title);
    await seen(page, 'scrollY').toBe(1500);
  }
  expect(await Promise.all(others.map(isMarked))).not.toContain(false);
  site.write('content/b.md', '# All');
  for (const other of others) await heading(other).toBe('All');
});

test('stylesheets and their imports are swapped without a reload', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith(
    {
      'templates/page.liquid': linking('@cdn/a.css'),
      'content/index.md': '# Home',
      'assets/a.css': '@import "b.css"; h1 { color: red }',
      'assets/b.css': 'h1 { color: blue }',
    },
    TWO_HOSTS,
  );
  const page = await open((await serve(site)).origin);
  await color(page).toBe(RED);
  await mark(page);
  site.write('assets/a.css', '@import "b.css";');
  await color(page).toBe(BLUE);
  site.write('assets/b.css', 'h1 { color: red }');
  await color(page).toBe(RED);
  await seen(page, 'document.styleSheets.length').toBe(1);
  expect(await isMarked(page)).toBe(true);

  // A page cannot see what a stylesheet from another host has loaded.
  site.write('assets/a.svg', svg(7));
  site.write('assets/b.css', 'h1 { color: blue; width: min-content; content: url(a.svg) }');
  await seen(page, 'document.querySelector("h1").offsetWidth').toBe(7);
  site.write('assets/a.svg', svg(9));
  await seen(page, 'document.querySelector("h1").offsetWidth').toBe(9);
});

test('a service worker that keeps an old page does not cause endless reloads', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith({
    'content/index.md': '# One',
    'content/worker.js': `
      oninstall = (event) => event.waitUntil(caches.open('all').then((cache) => cache.add('/')));
      onfetch = (event) => { if (event.request.mode === 'navigate') event.respondWith(caches.match('/')) };`,
  });
  const page = await open((await serve(site)).origin);
  await page.evaluate(`navigator.serviceWorker.register('/worker.js').then(() => navigator.serviceWorker.ready)`);
  const warned = page.waitForEvent('console', (message) => message.text().includes('out of date'));
  site.write('content/index.md', '# Two');
  await warned;
  await heading(page).toBe('One');
});

test('a fingerprinted stylesheet is swapped too, unless more of the page changes', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith(
    {
      'templates/page.liquid': linking('/a.css'),
      'content/index.md': '# Home',
      'content/a.css': '@import "b.css";',
      'content/b.css': 'h1 { color: red }',
    },
    { roots: [{ ...ROOT, fingerprint: ['**/*.css'] }] },
  );
  const page = await open((await serve(site)).origin);
  await mark(page);
  const first = await page.evaluate('document.styleSheets[0].href');
  site.write('content/b.css', 'h1 { color: blue }');
  await color(page).toBe(BLUE);
  await seen(page, 'document.styleSheets[0].href.split("?")[0]').not.toBe(first);
  site.write('content/a.css', 'h1 { color: red }');
  await color(page).toBe(RED);
  await seen(page, 'document.styleSheets.length').toBe(1);
  expect(await isMarked(page)).toBe(true);
  site.write('content/index.md', '# Changed');
  await heading(page).toBe('Changed');
});

test('an image loads from the second host, and again when it changes', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith({ 'content/index.md': '![](@cdn/a.svg)', 'assets/a.svg': svg(7) }, TWO_HOSTS);
  const { origin, originOf } = await serve(site);
  const page = await open(origin);
  expect(await page.evaluate('document.images[0].src')).toBe(`${await originOf(CDN.url)}/a.svg`);
  await seen(page, 'document.images[0].naturalWidth').toBe(7);
  site.write('assets/a.svg', svg(9));
  await seen(page, 'document.images[0].naturalWidth').toBe(9);
});

test('the overlay shows what the terminal does, as text, and goes when the page is mended', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith({ 'content/index.md': '# Home' });
  const { origin, output } = await serve(site);
  const page = await open(origin);
  site.write('content/index.md', BROKEN);
  await seen(page, OVERLAY).toContain('2 | title: "<script>document.title = 1</script> & "quotes"');
  const shown = await page.locator('pubmap-overlay pre').textContent();
  await expect.poll(() => output.stderr).toContain(shown);
  expect(await page.locator('pubmap-overlay script').count()).toBe(0);
  expect(await page.getByRole('alert').isVisible()).toBe(true);

  await page.keyboard.press('Escape');
  await seen(page, OVERLAY).toBeUndefined();
  await page.reload();
  await seen(page, OVERLAY).toContain('index.md:2');
  await mark(page);
  site.write('content/index.md', '# Home');
  await seen(page, OVERLAY).toBeUndefined();
  expect(await isMarked(page)).toBe(true);
});

test('a config that is broken from the start shows in the overlay, without its password', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith({ 'content/index.md': '# Home' }, `throw new Error('no postgres://me:hunter2@db/x');`);
  const page = await open((await serve(site)).origin);
  await seen(page, OVERLAY).toContain('postgres://me:***@db/x');
  expect(await page.evaluate(OVERLAY)).not.toContain('hunter2');
  site.configure({ roots: [{ ...ROOT, url: 'https://example.org/docs/' }] });
  await heading(page).toBe('Home');
  await seen(page, OVERLAY).toBeUndefined();
});

test('a missing page appears once it is written, and goes when it is removed', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith({ 'content/404.md': '# Lost' });
  const page = await open(`${(await serve(site)).origin}/new/`);
  site.write('content/new.md', '# New');
  await heading(page).toBe('New');
  site.remove('content/new.md');
  await heading(page).toBe('Lost');
});

test('a tab reconnects to a server that was restarted', async (context) => {
  const open = await newWindow(context);
  const site = await siteWith({ 'content/index.md': '# One' });
  const first = await serve(site);
  const page = await open(first.origin);
  first.child.kill();
  await first.done;
  site.write('content/index.md', '# Two');
  await serve(site, '--port', first.port);
  await heading(page).toBe('Two');
});

test.for([
  ['header', "default-src 'none'; img-src *.example.org; upgrade-insecure-requests; sandbox"],
  ['header', "script-src 'strict-dynamic' 'nonce-abc'; img-src https:; require-trusted-types-for 'script'"],
  ['meta', "default-src 'none'; img-src https://cdn.example.org"],
])('reload works under a policy in a %s, which still holds: %s', async ([place, policy], context) => {
  const open = await newWindow(context);
  const meta = place === 'meta' ? `<meta http-equiv="Content-Security-Policy" content="${policy}">` : '';
  const headers = meta ? undefined : { '**': { 'content-security-policy': policy! } };
  const site = await siteWith(
    {
      'templates/page.liquid': `<!doctype html><head>${meta}</head><script>window.marked = true</script>{{ content }}`,
      'content/index.md': '# One\n![](@cdn/a.svg)',
      'assets/a.svg': svg(7),
    },
    { roots: [{ ...ROOT, headers }, CDN] },
  );
  const page = await open((await serve(site)).origin);
  expect(await isMarked(page)).toBe(false);
  await seen(page, 'document.images[0].naturalWidth').toBe(7);
  site.write('content/index.md', BROKEN);
  await seen(page, OVERLAY).toContain('index.md');
  site.write('content/index.md', '# Two');
  await heading(page).toBe('Two');
});
