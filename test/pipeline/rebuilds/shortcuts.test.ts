// Changes that slip past a build which trusts its last plan, its last outputs or its config's code.
import { expect, onTestFinished, test, vi } from 'vitest';
import { ROOT, siteWith } from '../../support/site.js';
import { expectSameAsClean } from './clean-build.js';
import { WatchedBuilds } from './watched-builds.js';

const page = (matter: string, body = '') => `---\n${matter}\n---\n${body}`;

test('front matter that "each" fills in from the clock is never stale', async () => {
  const matter = `each: data.rows\nslug: '{{ item }}'\ntitle: "{{ 'now' | date: '%Y' }}"`;
  const site = await siteWith({
    'data/rows.json': '["a"]',
    'content/row.md': page(matter),
    'templates/page.liquid': '{{ page.title }}',
  });
  onTestFinished(() => void vi.useRealTimers());
  for (const year of ['2001', '2002']) {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(`${year}-06-01`) });
    await site.build();
    expect(site.read('public/a/index.html')).toBe(year);
  }
});

test('a transform sees the new URL of a copied file, though the code of the config is the same', async () => {
  const config = `export default {
    roots: [{ source: 'content', output: 'public', url: process.env.PUBMAP_TEST_URL }],
    plugins: [{ name: 'sign', transform: ({ url }) => url }],
  };`;
  const site = await siteWith({ 'content/a.txt': '' }, config);
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const url of ['https://preview.example.org/', 'https://example.org/']) {
    vi.stubEnv('PUBMAP_TEST_URL', url);
    await site.build();
    expect(site.read('public/a.txt')).toBe(`${url}a.txt`);
  }
});

test("a watcher's warning follows its key to another line", async () => {
  const site = await siteWith({ 'content/a.md': page('layout: unknown') });
  const watched = new WatchedBuilds(site);
  expect(await watched.build()).toMatchObject({ diagnostics: [{ line: 2 }] });
  site.write('content/a.md', page('\nlayout: unknown'));
  expect(await watched.build()).toMatchObject({ diagnostics: [{ line: 3 }] });
});

const DOCS = { source: 'docs', output: 'public/docs', url: 'https://example.org/docs/' };

test.each([
  ['removed to make room', page('permalink: /docs/a/index.html/inside/')],
  ['wrote over, from another root', page('permalink: /docs/a/', 'Rival')],
])('a watcher restores an output that a failed build %s', async (_, rival) => {
  const site = await siteWith({ 'docs/a.md': 'First', 'content/b.md': '' }, { roots: [ROOT, DOCS] });
  const watched = new WatchedBuilds(site);
  await watched.build();
  site.rename('docs/a.md', '../a.md');
  site.write('content/b.md', rival);
  site.write('content/broken.liquid', '{% if %}');
  expect((await watched.build()).ok).toBe(false);
  site.rename('../a.md', 'docs/a.md');
  site.write('content/b.md', '');
  site.remove('content/broken.liquid');
  const result = await watched.build();
  expect(site.read('public/docs/a/index.html')).toContain('First');
  await expectSameAsClean(site, result);
});
