import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { siteWith } from '../support/site.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

test('a page has one h1, and its title stays text', async () => {
  const site = await siteWith({ 'content/a.md': '# Own', 'content/b.md': '---\ntitle: <script>\n---\nText' });
  await site.build();
  expect(site.read('public/a/index.html').match(/<h1.*/g)).toEqual(['<h1 id="own">Own</h1>']);
  expect(site.read('public/b/index.html').match(/<h1.*/g)).toEqual(['<h1>&lt;script&gt;</h1>']);
  expect(site.read('public/b/index.html')).not.toContain('<script>');
});

test.each(['page', 'list'])('the layout %s links to each child once', async (layout) => {
  const site = await siteWith({ 'content/index.md': `---\nlayout: ${layout}\n---\n`, 'content/a.md': 'Excerpt' });
  expect((await site.build()).diagnostics).toEqual([]);
  const html = site.read('public/index.html');
  expect(html).toMatch(/^<!doctype html>/);
  expect(html.match(/href=".*?"/g)).toEqual(['href="/a/"']);
  expect(html.includes('Excerpt')).toBe(layout === 'list');
});

test('the example site builds with no warning, on two hosts', async () => {
  const site = await siteWith({}, fs.readFileSync(inProject('publish.config.ts'), 'utf8'));
  fs.copySync(inProject('example-site'), site.path('example-site'));
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(new Set(site.manifest().files.map(({ url }) => new URL(url).host)).size).toBe(2);
  site.expectManifestMatchesDisk();
});
