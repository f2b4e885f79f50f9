import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { expectSameAsClean } from '../pipeline/rebuilds/clean-build.js';
import { siteWith, type TestSite } from '../support/site.js';

const STORE = '.pubmap/store';
const FILES = { 'content/index.md': '# Home', 'content/a.md': '[Broken](nowhere.md)', 'content/old.md': 'Old' };

const rewriting = (change: (text: string) => string) => (site: TestSite) => site.write(STORE, change(site.read(STORE)));
const sizeOfStore = (site: TestSite) => fs.statSync(site.path(STORE)).size;

function putFolder(site: TestSite): void {
  site.remove(STORE);
  fs.mkdirSync(site.path(STORE));
}

test.each([
  ['is empty', 'damaged', rewriting(() => '')],
  ['is cut short', 'damaged', rewriting((text) => text.slice(0, -20))],
  ['has one letter changed', 'damaged', rewriting((text) => text.replace('Home', 'Hone'))],
  ['is some other file', 'damaged', rewriting(() => '\0\u00ff<html>')],
  ['has a later format', 'another version', rewriting((text) => text.replace(/store \d+/, 'store 99'))],
  ['is of another release', 'another version', rewriting((text) => text.replace(/\d+\.\d+\.\d+/, '99.0.0'))],
])('a store that %s means a full build and a note, and orphans still go', async (_, cause, damage) => {
  const site = await siteWith(FILES);
  await site.build();
  damage(site);
  site.remove('content/old.md');
  const result = await site.build();
  expect(result).toMatchObject({ ok: true, rendered: 2, removed: 1 });
  expect(result.diagnostics.filter(({ code }) => code === 'cache')).toMatchObject([
    { severity: 'note', message: expect.stringContaining(cause) },
  ]);
  await expectSameAsClean(site, result);
  expect(await site.build()).toMatchObject({ rendered: 0, diagnostics: [{ code: 'broken-link' }] });
});

test.each([
  ['a folder in place of the store', putFolder],
  ['a file in place of the cache', (site: TestSite) => (site.remove('.pubmap'), site.write('.pubmap', ''))],
])('%s is no error, even with --strict', async (_, damage) => {
  const site = await siteWith({ 'content/index.md': '# Home' });
  await site.build();
  damage(site);
  const { ok, diagnostics } = await site.build({ strict: true });
  expect(ok).toBe(true);
  expect(new Set(diagnostics.map(({ code }) => code))).toEqual(new Set(['cache']));
});

test("another project's store changes nothing, and owns nothing", async () => {
  const other = await siteWith({ ...FILES, 'content/index.md': '# Else', 'content/keep.txt': 'mine' });
  await other.build();
  const site = await siteWith({ ...FILES, [STORE]: other.read(STORE), 'public/keep.txt': 'mine' });
  const result = await site.build();
  expect(site.read('public/keep.txt')).toBe('mine');
  site.remove('public/keep.txt');
  await expectSameAsClean(site, result);
});

test.each([
  ['good', 'Fine'],
  ['failing', '---\ntitle: [\n---'],
])('the store does not grow over %s builds whose outputs keep their number', async (kind, other) => {
  const site = await siteWith({ 'content/index.liquid': '{{ pages | map: "title" }}', 'content/other.md': other });
  const sizes: number[] = [];
  for (let round = 10; round < 40; round++) {
    // A failing build deletes nothing, so there a page keeps its name.
    if (kind === 'good') site.remove('content/posts');
    site.write(`content/posts/${kind === 'good' ? round : 'a'}.md`, `# Title ${round}\n\n[Link](to-${round}.md)`);
    await site.build();
    sizes.push(sizeOfStore(site));
  }
  // Stamps come and go with timing, so sizes vary a little.
  expect(sizes.at(-1)).toBeLessThan(sizes[0]! + 600);
  expect(site.list('.pubmap')).toEqual(['store', 'texts']);
});

test('with a sidebar of every page on every page, the store is linear in the pages', async () => {
  const sidebar = `{% for p in pages %}{% if p == page %}<b>{{ p.title }}</b>{% else %}
    <a href="{{ p.url }}">{{ p.title }}</a>{% endif %}{% endfor %}{{ content }}`;
  async function bytesPerPage(count: number): Promise<number> {
    const pages = Array.from({ length: count }, (_, index) => [`content/p${index}.md`, `# Page ${index}`]);
    const site = await siteWith({ ...Object.fromEntries(pages), 'templates/page.liquid': sidebar });
    expect(await site.build()).toMatchObject({ ok: true, rendered: count });
    site.write('content/p1.md', '# Page 1\n\nMore');
    expect(await site.build()).toMatchObject({ rendered: 1 });
    return sizeOfStore(site) / count;
  }
  expect(await bytesPerPage(240)).toBeLessThan(1.3 * (await bytesPerPage(60)));
});

test('a store that a large first build made in parts is whole', async () => {
  const files = Array.from({ length: 2100 }, (_, index) => [`content/f${index}.txt`, `${index}`]);
  const site = await siteWith({ ...Object.fromEntries(files), ...FILES, 'content/z.md': '[Home](index.md)' });
  await site.build();

  expect(site.read(STORE)).toContain('"isPart":true');
  expect(await site.build()).toMatchObject({ rendered: 0, written: 0, diagnostics: [{ code: 'broken-link' }] });
  site.write('content/index.md', '---\npermalink: home/\n---');
  const result = await site.build();
  expect(site.read('public/z/index.html')).toContain('"/home/"');
  await expectSameAsClean(site, result);
});
