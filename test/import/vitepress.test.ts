import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importSite } from '../../src/import/import-site.js';
import { build } from '../../src/index.js';
import { importedSite, oldProject } from '../support/importing.js';

const config = (keys: string) => `import { defineConfig } from 'vitepress';\nexport default defineConfig({ ${keys} });`;

test('pages keep their URLs, ids and menu, and only what VitePress published is', async () => {
  const { all, urls, text, warnings, leftOut } = await importedSite({
    '.vitepress/config.mts': config(`base: '/p/', title: 'Kit', srcExclude: ['**/part-*.md'], themeConfig: {
      logo: { light: '/logo.svg' },
      nav: [{ text: 'Guide', link: '/guide/' }],
      sidebar: { '/guide/': { base: '/guide/', items: [{ text: '<b>Start</b>', link: '' }, { text: 'Two', link: 'My Page' }] }, '/api/': fromFiles() },
    }`),
    'index.md': '---\nlayout: home\nhero:\n  tagline: Fast & small\n  actions:\n    - { text: Go, link: /guide/ }\n',
    'README.md': '---\ndraft: true\n---\n[a](./guide/My%20Page#_1-first-step) [b](/guide/index.html) [c](sheet.pdf)',
    'guide/index.md': '# Guide\n\n<!--@include: ./part-a.md-->\n\n<<< @/../outside.js\n\n<Demo />',
    'guide/part-a.md': 'Included',
    'guide/My Page.md': '## 1. First step <Badge text="new" />',
    'guide/[id].md': '',
    'guide/keys.json': '{}',
    'sheet.pdf': '',
    Makefile: '',
    '../outside.js': 'outer();',
    'public/logo.svg': '<svg/>',
  });
  expect(urls).toEqual(['/p/', '/p/README.html', '/p/guide/', '/p/guide/My Page.html']);
  expect(all.filter((path) => /json|Makefile|pdf|logo|\.ts/.test(path))).toEqual(['/p/logo.svg', '/p/sheet.pdf']);
  expect(warnings.map(({ code }) => code)).toEqual(['component']);
  expect(text('/p/')).toMatch(/Fast &amp; small[^]*href="\/p\/guide\/">Go/);
  expect(text('/p/guide/')).toMatch(/>Start<[^]*Included[^]*outer[^]*rel="next" href="\/p\/guide\/My%20Page.html"/);
  expect(leftOut).toMatch(/\[id\]\.md[^]*themeConfig\.sidebar\.\/api\/[^]*Vue components in guide\/index\.md/);
});

test.each([
  "{ 'packages/:name/src/:rest*': ':name/:rest*', 'one.md': 'two/index.md' }",
  "(id) => id === 'one.md' ? 'two/index.md' : id.replace(/^packages\\/(.+?)\\/src/, '$1')",
])('clean URLs follow the rewrites %s', async (rewrites) => {
  const { urls, redirects, text, warnings } = await importedSite({
    'docs/.vitepress/config/index.ts': config(`cleanUrls: true, rewrites: ${rewrites}`),
    'docs/packages/a/src/index.md': '[b](../b/x.md)',
    'docs/packages/b/src/x.md': '[a](/a/)',
    'docs/one.md': '',
    'docs/public/_redirects': '/old /b/x 301\n/old.html /b/x 301\n',
  });
  expect(urls).toEqual(['/a/', '/b/x', '/two/']);
  expect(redirects).toEqual(['/old', '/old.html']);
  expect(text('/a/')).toContain('<a href="/b/x">b</a>');
  expect(warnings).toEqual([]);
});

test('a function for heading ids that keeps capitals is recognised', async () => {
  const keys = "markdown: { anchor: { slugify: (text) => text.normalize('NFKD').replace(/[ _.]+/g, '-') } }";
  const { text } = await importedSite({ '.vitepress/config.js': config(keys), 'a.md': '## Über a.findAll' });
  expect(text('/a.html')).toContain('id="Uber-a-findAll"');
});

test('a site with no config is found by its folder', async () => {
  const { urls } = await importedSite({ 'docs/.vitepress/theme/index.js': '', 'docs/a.md': '' });
  expect(urls).toEqual(['/a.html']);
});

test('a folder’s own config gives its menu', async () => {
  const own = (text: string, link: string) =>
    config(`themeConfig: { sidebar: [{ text: '${text}', link: '${link}' }] }`);
  const { text } = await importedSite({
    '.vitepress/config.js': config("locales: { root: {}, de: { label: 'Deutsch' } }"),
    'config.ts': own('One', '/a'),
    'de/config.ts': own('Eins', '/de/a'),
    'a.md': '',
    'de/a.md': '',
  });
  expect(text('/a.html')).toMatch(/>One<.*>Deutsch<.*href="\/de\/a.html">Eins</);
});

test('a site’s own marks for attributes are read in place of braces', async () => {
  const { text } = await importedSite({
    '.vitepress/config.js': config("markdown: { attrs: { leftDelimiter: '%{', rightDelimiter: '}%' } }"),
    'a.md': '# A %{#b}%\n\n*c*%{.d}% *e*{.f}',
  });
  expect(text('/a.html')).toMatch(/<title>A<[^]*<h1 id="b">A<[^]*<em class="d">c<\/em> <em>e<\/em>\{.f\}/);
});

test('the headings whose ids no style gives are named', async () => {
  const keys = "markdown: { anchor: { slugify: (text) => text.toLowerCase().replaceAll(' ', '-') } }";
  const { text, leftOut } = await importedSite({ '.vitepress/config.js': config(keys), 'a.md': '## 1 a_b\n\n## Why?' });
  expect(text('/a.html')).toContain('id="1-a_b"');
  expect(leftOut).toContain('1 heading: "Why?"');
});

test('a site with no .vitepress is found by its home page', async () => {
  const { report, urls } = await importedSite({
    'index.md': '---\nlayout: home\nhero: { name: A }\n---\n',
    'a.md': '',
  });
  expect([report.from, urls]).toEqual(['vitepress', ['/', '/a.html']]);
});

test('with no config, the rules of _redirects show whether URLs are clean', async () => {
  const files = { '.vitepress/theme/index.js': '', 'a.md': '', 'public/_redirects': '/old /a 301' };
  expect((await importedSite(files)).urls).toEqual(['/a']);
});

test('ids keep the letters that VitePress takes apart', async () => {
  const { text } = await importedSite({ '.vitepress/config.js': config(''), 'a.md': '## フラグ' });
  expect(text('/a.html')).toContain(`id="${'フラグ'.normalize('NFD')}"`);
});

test('in version 2, a link’s fragment is spelled as an id is', async () => {
  const { text, warnings } = await importedSite({
    'package.json': '{ "devDependencies": { "vitepress": "^2.0.0-alpha.9" } }',
    '.vitepress/config.js': config(''),
    'a.md': '## 1 my_Key\n\n[a](#1-my_Key) [b][b] [c](https://other.example/#A_b)\n\n[b]: ./a.md#1%20My%20key',
  });
  expect(warnings).toEqual([]);
  expect(text('/a.html')).toMatch(/"#_1-my-key">a<.*#_1-my-key">b<.*#A_b">c</);
});

test('a link in the header to what has no source is named once, and not on every page', async () => {
  const nav = "[{ text: 'Play', link: '/play/' }, { text: 'A', link: '/a' }]";
  const { text, warnings, leftOut } = await importedSite({
    '.vitepress/config.js': config(`base: '/p/', themeConfig: { nav: ${nav} }`),
    'player.md': '',
    'a.md': '',
  });
  expect(warnings).toEqual([]);
  expect(text('/p/a.html')).toMatch(/href="\/p\/play\/">Play<.*href="\/p\/a.html">A</);
  expect(leftOut).toContain('links to at /p/play/,');
});

test('a heading that shows a key of front matter has its id from the key', async () => {
  const { text } = await importedSite({
    '.vitepress/config.js': config(''),
    'a.md': '---\ntitle: A\n---\n# {{ $frontmatter.title }}',
  });
  expect(text('/a.html')).toContain('<h1 id="frontmatter-title">A</h1>');
});

test('files above the project may be taken in at any depth, and a missing one is only a warning', async () => {
  const site = await oldProject({
    'web/.vitepress/config.js': config(''),
    'web/a.md': '<<< @../../help.txt\n\n<!--@include: ../README.md-->\n\n<<< ../made.txt',
    'help.txt': 'Helpful',
    'README.md': '<!--@include: ./part.md-->',
    'part.md': 'Deep',
  });
  await importSite(join(site.dir, 'web'), { url: 'https://example.org/' });
  const { ok, diagnostics } = await build(join(site.dir, 'web'));
  expect([ok, diagnostics.map(({ code }) => code)]).toEqual([true, ['include']]);
  expect(site.read('web/_pubmap/public/a.html')).toMatch(/Helpful[^]*Deep/);
});

test('an entity in a heading is in its id by name', async () => {
  const { text } = await importedSite({
    '.vitepress/config.js': config(''),
    'a.md': '## List&lt;T&gt; :tada: `&amp;`',
  });
  expect(text('/a.html')).toContain('<h2 id="list-lt-t-gt-amp">');
});
