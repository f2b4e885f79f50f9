import { expect, test } from 'vitest';
import { contentSite, page } from './routed.js';

test.for([
  ['names that differ in case', { 'About.md': '', 'about.md': '' }],
  ['names that differ in Unicode form', { 'e\u0301.md': '', '\u00e9.md': '' }],
  ['a page and copied HTML', { 'a.md': '', 'a/index.html': '' }],
  ['a page and a folder page', { 'a.md': '', 'a/README.md': '' }],
  ['two index pages', { 'index.md': '', 'index.liquid': '' }],
  ['an index page and a copied one', { 'index.md': '', 'index.html': '' }],
  ['an alias aimed at a real page', { 'a.md': page('aliases: [/b/]'), 'b.md': '' }],
  ['two aliases', { 'a.md': page('aliases: [old]'), 'b.md': page('aliases: [old]') }],
  ['two permalinks', { 'a.md': page('permalink: /X/'), 'b.md': page('permalink: x') }],
  ['a file and a folder', { a: '', 'a.md': '' }],
] as const)('%s are an error that names both, and nothing is written', async ([, files], { skip }) => {
  const site = await contentSite({ ...files, 'fine.md': '' });
  skip(site.list('content').length < 3, 'this file system takes the two names for one');
  const { ok, diagnostics } = await site.build();
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([{ severity: 'error', code: 'collision' }]);
  for (const name of Object.keys(files)) expect(diagnostics[0].message).toContain(`content/${name}`);
  expect(site.list()).toEqual([]);
});

test('a collision leaves an earlier output as it was, and points at the key', async () => {
  const site = await contentSite({ 'a.md': 'one' });
  await site.build();
  site.write('content/a.md', 'two');
  site.write('content/b.md', page('title: B\npermalink: /a/'));
  expect(await site.build()).toMatchObject({
    written: 0,
    removed: 0,
    diagnostics: [{ file: 'content/b.md', line: 3 }],
  });
  expect(site.read('public/a/index.html')).toContain('one');
  site.expectManifestMatchesDisk();
});

test('a source wins over a generated sitemap, robots.txt and 404', async () => {
  const files = { 'sitemap.xml': '<own/>', 'robots.txt': 'own', '404.html': 'own' };
  const site = await contentSite({ ...files, 'a.md': '' });
  expect((await site.build()).diagnostics).toEqual([]);
  for (const [name, text] of Object.entries(files)) expect(site.read(`public/${name}`)).toBe(text);
});

test.each([
  'permalink: ../../outside',
  'permalink: /a/../../outside.html',
  'permalink: "%2e%2e/%2E%2E%2foutside"',
  'permalink: ..\\..\\outside',
  'slug: ../../outside',
  'aliases: [../outside]',
  'permalink: /.git/hooks/x.html',
  'permalink: "a\\0b"',
  `permalink: ${'x'.repeat(300)}`,
])('%s is an error, and nothing is written outside the output', async (matter) => {
  const site = await contentSite({ 'a.md': page(matter) });
  expect(await site.build()).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'bad-place', file: 'content/a.md', line: 2 }],
  });
  expect(site.list('..').filter((path) => !/^project\/(public\/|\.pubmap\/|publish)/.test(path))).toEqual([
    'project/content/a.md',
  ]);
});
