import { createRequire } from 'node:module';
import fs from 'fs-extra';
import { expect, test, type TestContext } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import type { Files, TestSite } from '../../support/site.js';
import { page, themed } from '../theme/themed.js';

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');
const BASE = 'https://example.org/sub/';
const LINKS = '[data-search-results] a';

const newWindow = useBrowser();

const searchable = (files: Files, root = {}) => themed(files, { url: BASE, search: true, ...root });

/** A tab whose requests are answered from `public/`, as it is at that moment. */
async function tabOn(site: TestSite, context: TestContext, path = '') {
  const tab = await (await newWindow(context))('about:blank');
  const asked: string[] = [];
  const faults: string[] = [];
  tab.on('pageerror', ({ message }) => faults.push(message));
  await tab.route('**', (route) => {
    const name = decodeURI(route.request().url().replace(BASE, ''));
    const file = `public/${name}`.replace(/\/$/, '/index.html');
    asked.push(name);
    if (site.exists(file)) return route.fulfill({ path: site.path(file) });
    faults.push(`asked for ${name}`);
    return route.fulfill({ status: 404 });
  });
  await tab.goto(BASE + path);
  async function find(query: string): Promise<string[]> {
    await tab.locator('input[type=search]').focus();
    await tab.waitForSelector('[data-search-results] ol', { state: 'attached' });
    await tab.locator('input[type=search]').fill(query);
    await tab.waitForSelector('[data-search-results]:not([aria-busy])');
    const links = await tab.locator(LINKS).evaluateAll((all) => all.map((link) => link.href));
    return links.map((link) => decodeURI(link.replace(BASE, '')));
  }
  return { tab, asked, faults, find };
}

const PAGES = {
  'content/index.md': page({ title: 'Home' }, 'Welcome'),
  'content/text.md': page(
    { title: 'Text' },
    `Zebra, zebra. ${'A zebra. '.repeat(20)}\n\n## Keys\n\nSet \`site_url\` in the café.`,
  ),
  'content/heading.md': page(
    { title: 'Heading' },
    'First\n\n## Zebra\n\nWe are running configurations. The site has a url.',
  ),
  'content/title.md': page({ title: 'The zebra and its stripes', description: 'On savannas' }, 'An animal'),
  'content/日本.md': page({ title: '旅' }, '## 交通\n\n東京都の地下鉄は便利です'),
  'content/de.md': page({ title: 'Wohnen', lang: 'de' }, 'Die Häuser an der Straße'),
  'content/ar.md': page({ title: 'قراءة', lang: 'ar' }, 'هذا الكِتاب جميل'),
};

test('a query finds its pages and sections, the best first', async (context) => {
  const { tab, find, faults } = await tabOn(await searchable(PAGES), context);
  const expected = {
    zebra: ['title/', 'heading/#zebra', 'text/'],
    'runs configuration': ['heading/#zebra'],
    CAFE: ['text/#keys'],
    site_url: ['text/#keys'],
    savannas: ['title/'],
    stirpes: ['title/'],
    savana: ['title/'],
    xtripes: ['title/'],
    'zebra anmal': ['title/'],
    configurati: ['heading/#zebra'],
    'zebra an': ['title/'],
    地下鉄: ['日本/#交通'],
    す: ['日本/#交通'],
    häuser: [],
    'zebra welcome': [],
    '<>': [],
  };
  const found = {};
  for (const query of Object.keys(expected)) found[query] = await find(query);
  expect(found).toEqual(expected);
  await find('we url');
  expect(await tab.locator(`${LINKS} mark`).allTextContents()).toEqual(['We', 'url']);
  await find('地下鉄');
  expect(await tab.locator(`${LINKS} mark`).allTextContents()).toEqual(['地下鉄']);
  await tab.goto(`${BASE}de/`);
  expect([await find('haus '), await find('strasse'), await find('zebra')]).toEqual([['de/'], ['de/'], []]);
  await tab.goto(`${BASE}ar/`);
  expect(await find('كتاب')).toEqual(['ar/']);
  expect(faults).toEqual([]);
});

test('nothing loads until the box is opened, and the keyboard does it all', async (context) => {
  const { tab, asked, faults } = await tabOn(await searchable(PAGES, { links: 'relative' }), context, 'text/');
  const focused = () => tab.evaluate(() => document.activeElement.href ?? document.activeElement.type);
  expect(asked.filter((name) => name.includes('search'))).toEqual([]);
  await tab.keyboard.type('/zebra');
  await expect.poll(() => tab.getByRole('status').textContent(), { timeout: 10_000 }).toBe('Results: 3');
  await tab.keyboard.press('ArrowDown');
  await tab.keyboard.press('ArrowDown');
  expect(await focused()).toBe(`${BASE}heading/#zebra`);
  await tab.evaluate(fs.readFileSync(AXE, 'utf8'));
  for (const [width, colorScheme] of [
    [320, 'light'],
    [1200, 'dark'],
  ] as const) {
    await tab.setViewportSize({ width, height: 700 });
    await tab.emulateMedia({ colorScheme });
    const { violations } = await tab.evaluate(() => axe.run('header', { preload: false }));
    expect(violations.map(({ id }) => id)).toEqual([]);
    const { x, width: own } = (await tab.locator('[data-search-results]').boundingBox())!;
    expect([x >= 0, x + own <= width]).toEqual([true, true]);
  }
  await tab.keyboard.press('Escape');
  expect([await focused(), await tab.locator(LINKS).first().isVisible()]).toEqual(['search', false]);
  await tab.keyboard.press('Tab');
  await tab.keyboard.press('Control+k');
  await tab.keyboard.type('animal\n');
  await tab.waitForURL(`${BASE}title/`);
  expect(faults).toEqual([]);
});

test('the keys of an input method are left to it', async (context) => {
  const { tab, find } = await tabOn(await searchable(PAGES), context);
  await find('地下鉄');
  const isTaken = (init: KeyboardEventInit) =>
    tab.locator('input[type=search]').evaluate((input, own) => {
      return !input.dispatchEvent(
        new KeyboardEvent('keydown', { key: 'Enter', bubbles: true, cancelable: true, ...own }),
      );
    }, init);
  expect([await isTaken({ isComposing: true }), await isTaken({ keyCode: 229 })]).toEqual([false, false]);
  await tab.keyboard.press('Enter');
  await tab.waitForURL(encodeURI(`${BASE}日本/#交通`));
});

test('with a layout of its own, a site has search, and text stays text', async (context) => {
  const tag = '<img src=x onerror=alert(1)>';
  const site = await searchable({
    'templates/page.liquid':
      '<!DOCTYPE html><meta charset="utf-8">{% render "theme/search" %}<nav>Menu</nav>{{ content }}',
    'content/index.md': page({ title: tag }, `Write \`${tag}\` &amp; more`),
  });
  const { tab, find, faults } = await tabOn(site, context);
  expect(await find(tag)).toEqual(['']);
  expect(await tab.locator(LINKS).textContent()).toBe(`${tag} Write ${tag} & more`);
  expect([await tab.locator('img').count(), faults]).toEqual([0, []]);
});

test('in a large index, common words are found, and more results come on request', async (context) => {
  const files = Array.from({ length: 400 }, (_, at) => [
    `content/p${at}.md`,
    page({ layout: false }, `river only${at}`),
  ]);
  const site = await searchable({ ...Object.fromEntries(files), 'content/index.md': 'harbour river' });
  const { tab, find, asked, faults } = await tabOn(site, context);
  expect(await find('rivers only77 ')).toEqual(['p77/']);
  expect(asked.filter((name) => name.includes('common-'))).toHaveLength(1);
  expect([await find('ahrbour'), await find('harbour r')]).toEqual([[''], ['']]);
  expect(await find('river')).toHaveLength(10);
  await tab.getByRole('button', { name: 'More results' }).click();
  await expect.poll(() => tab.locator(LINKS).count(), { timeout: 10_000 }).toBe(20);
  expect(await tab.getByRole('status').textContent()).toBe('Results: 401');
  expect(faults).toEqual([]);
});

test('an index from before a deploy shows no wrong page, and a missing one is reported', async (context) => {
  const site = await searchable({ 'content/index.md': 'apple', 'content/a.md': 'apple', 'content/b.md': 'apple' });
  fs.copySync(site.path('public/assets/search'), site.path('old'));
  site.write('content/a.md', 'pear');
  site.remove('content/b.md');
  await site.build();
  site.remove('public/assets/search');
  const { tab, find } = await tabOn(site, context);
  expect(await find('pear')).toEqual([]);
  expect(await tab.getByRole('status').textContent()).toContain('not available');
  site.rename('old', 'public/assets/search');
  expect(await find('apple')).toEqual(['']);
});

test('a box also finds the pages of the host’s other roots', async (context) => {
  const roots = [
    { source: 'content', output: 'public', url: BASE, search: true },
    { source: 'docs', output: 'public/docs', url: `${BASE}docs/`, search: true },
    { source: 'far', output: 'far-out', url: 'https://far.example.org/', search: true },
  ];
  const files = { 'content/index.md': 'apple', 'docs/a.md': 'apple cherry', 'far/b.md': 'apple' };
  const { find, faults } = await tabOn(await themed(files, {}, { roots }), context);
  expect([await find('apple'), await find('cehrry'), faults]).toEqual([['', 'docs/a/'], ['docs/a/'], []]);
});
