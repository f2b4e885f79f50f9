import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { exampleSite, linksIn, page, part, themed } from './themed.js';

/** The theme's files as the first release had them. */
const FIRST_THEME = fileURLToPath(new URL('../../fixtures/first-theme', import.meta.url));

test('a site with a copy of the first release’s theme builds, with the same pages', async () => {
  const site = await exampleSite();
  const pages = () => site.manifest().files.flatMap(({ url, path }) => (path.endsWith('.html') ? url : []));
  const before = pages();
  fs.copySync(FIRST_THEME, site.path('example-site/templates'));
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(pages()).toEqual(before);
  expect(site.read('public/www/de/index.html')).toMatch(/<html lang="de">[^]*hreflang="en"[^]*Skip to content/);
});

test('a copy of its "page" alone works with today’s partials', async () => {
  const layout = fs.readFileSync(`${FIRST_THEME}/page.liquid`);
  const site = await themed({ 'content/g/a.md': '', 'templates/page.liquid': layout }, {}, { site: { lang: 'fr' } });
  expect(site.read('public/g/a/index.html')).toMatch(/aria-label="Menu"[^]*aria-label="Pages"/);
});

test.each([
  ['en-GB', 'Mar 1, 2024'],
  ['pt-BR', '1 de março de 2024'],
  ['zh-TW', '2024年3月1日'],
  ['ru', '1 марта 2024 г.'],
  ['fi', '2024-03-01'],
])('a date in %s', async (lang, date) => {
  const site = await themed({ 'content/a.md': page({ date: '2024-03-01', lang }) });
  expect(site.read('public/a/index.html')).toContain(`<time datetime="2024-03-01">${date}</time>`);
});

test('a site’s own words win, stay text, and reach the pages when they change', async () => {
  const config = (skip: string) => ({
    site: { lang: 'de-CH', words: { de: { skip, notFound: skip }, fr: { skip: 'Non' } } },
  });
  const site = await themed({ 'content/a.md': '' }, {}, config('<Los>'));
  expect(site.read('public/a/index.html')).toContain('>&lt;Los&gt;</a>');
  site.configure({ builtInTheme: true, ...config('Weiter') });
  await site.build();
  expect(site.read('public/404.html')).toMatch(/<title>Weiter[^]*>Weiter<\/a>[^]*keine Seite/);
});

test('the icon, the edit link and the last update show only where they are set', async () => {
  const files = {
    'content/a b.de.md': page({ updated: '2024-03-01' }),
    'content/b.md': page({ editUrl: false, date: '2024-01-01' }),
    'content/i.svg': '',
  };
  const values = { icon: '/i.svg', editUrl: 'https://git.example/edit/:path?x', lastUpdated: true };
  const site = await themed(files, { languages: ['en', 'de'] }, { site: values });
  const html = site.read('public/de/a b/index.html');
  expect(html).toContain('<link rel="icon" href="/i.svg">');
  expect(linksIn(part(html, '<footer class="source"'))).toEqual(['https://git.example/edit/content/a%20b.de.md?x']);
  expect(html).toContain('Zuletzt geändert: <time datetime="2024-03-01">');
  for (const path of ['b/index.html', '404.html']) expect(site.read(`public/${path}`)).not.toContain('class="source"');
  expect((await themed(files)).read('public/a b.de/index.html')).not.toMatch(
    /class="(source|scheme|languages)"|"icon"|data-words/,
  );
});

test('with neighbours: "menu", previous and next cross folders', async () => {
  const files = Object.fromEntries(['index', 'a/index', 'a/x', 'b/y'].map((name) => [`content/${name}.md`, '']));
  const around = (site, path: string) =>
    linksIn(part(site.read(`public/${path}index.html`), '<nav class="neighbours"'));
  const site = await themed(files, { neighbours: 'menu' });
  expect(['', 'a/', 'a/x/', 'b/y/'].map((path) => around(site, path))).toEqual([
    ['/a/'],
    ['/', '/a/x/'],
    ['/a/', '/b/y/'],
    ['/a/x/'],
  ]);
  expect(around(await themed(files), 'a/x/')).toEqual([]);
});
