import { describe, expect, test } from 'vitest';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';
import { type Files, ROOT, siteWith } from '../../support/site.js';
import { eventually, expectSettled, watching } from '../../support/watching.js';

const CARDS = `
  list: (site) => site.pages.map((page) => ({ path: 'cards/' + page.title + '.txt', params: { title: page.title } })),
  make: async (params, site) => (await site.readText('cards/frame.txt')) + ' ' + params.title`;

const siteMaking = (outputs: string, files: Files = {}) =>
  siteWith(
    { 'templates/page.liquid': '{{ content }}', 'content/a.md': '# A', 'cards/frame.txt': 'Frame', ...files },
    `export default { roots: [${JSON.stringify(ROOT)}], site: { motto: 'Hi' },
      plugins: [{ name: 'cards', outputs: { ${outputs} } }] };`,
  );

test('a listed file is written, linkable and in the manifest', async () => {
  const site = await siteMaking(CARDS, { 'content/b.md': '# B\n\n[card](cards/A.txt)' });
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(site.read('public/cards/A.txt')).toBe('Frame A');
  expect(site.read('public/b/index.html')).toContain('href="/cards/A.txt"');
  expect(site.manifest().files).toContainEqual(
    expect.objectContaining({ url: 'https://example.org/cards/A.txt', kind: 'generated' }),
  );
  site.expectManifestMatchesDisk();
});

test('it may be bytes, and may show pages, data and site values', async () => {
  const site = await siteMaking(
    `list: () => [{ path: 'all.txt' }, { path: 'b.bin', params: 1 }],
     make: (params, site) => params ? new Uint8Array([0, 255]) : site.site.motto + site.data.x.y + site.pages[0].content`,
    { 'data/x.yaml': 'y: there' },
  );
  await site.build();
  expect(site.read('public/all.txt')).toBe('Hithere<h1 id="a">A</h1>\n');
  expect(site.manifest().files).toContainEqual(expect.objectContaining({ path: 'b.bin', size: 2 }));
});

test('only what read a changed file is made again, and what is no longer listed is removed', async () => {
  const site = await siteMaking(CARDS, { 'content/b.md': '# B' });
  await site.build();
  expect(await site.build()).toMatchObject({ written: 0 });
  site.write('cards/frame.txt', 'Other');
  expect(await site.build()).toMatchObject({ rendered: 0, written: 2 });
  site.write('content/b.md', '# C');
  const result = await site.build();
  expect(site.list('public/cards')).toEqual(['A.txt', 'C.txt']);
  await expectSameAsClean(site, result);
});

test('workers make the same files', async () => {
  const pages = Object.fromEntries(Array.from({ length: 600 }, (_, at) => [`content/p${at}.md`, `# P${at}`]));
  const site = await siteMaking(CARDS, pages);
  expect(await site.build()).toMatchObject({ ok: true });
  expect(site.list('public/cards').map((name) => site.read(`public/cards/${name}`))).toEqual(
    site.list('public/cards').map((name) => `Frame ${name.slice(0, -'.txt'.length)}`),
  );
  expect(site.list('public/cards')).toHaveLength(601);
});

test('a watcher follows a file that was read, even one that was missing', async () => {
  const site = await siteMaking(CARDS.replace('cards/frame.txt', 'later/frame.txt'));
  const { results } = await watching(site);
  expect(results[0].diagnostics).toMatchObject([{ message: expect.stringContaining('later/frame.txt') }]);
  for (const text of ['One', 'Two']) {
    site.write('later/frame.txt', text);
    await eventually(() => expect(site.read('public/cards/A.txt')).toBe(`${text} A`));
  }
  await expectSettled(site);
});

test('a path that a page has is a collision', async () => {
  const site = await siteMaking(`list: () => [{ path: 'a/index.html' }], make: () => ''`);
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'collision', message: expect.stringContaining('the plugin "cards"') },
  ]);
});

describe('a fault names the plugin and harms nothing else', () => {
  const listing = (entry: string) => `list: () => [${entry}, { path: 'good.txt' }], make: () => 'good'`;
  const making = (body: string) =>
    `list: () => [{ path: 'bad.txt', params: 1 }, { path: 'good.txt' }], make: (bad, site) => bad ? ${body} : 'good'`;
  test.each([
    [listing(`{ path: '../out.txt' }`), 'must stay inside the output'],
    [listing(`{ path: 'a/..\\\\..\\\\out.txt' }`), 'must stay inside the output'],
    [listing(`{ path: '/out.txt' }`), 'must be relative'],
    [listing(`{ path: 'folder/' }`), 'names no file'],
    [listing('{}'), 'no "path"'],
    [listing(`{ path: 'x.txt', params: 1n }`), 'not JSON'],
    [making(`Promise.reject(new Error('boom'))`), 'boom'],
    [making('undefined'), 'returned no content'],
    [making(`site.readText('../secret.txt')`), 'outside the project'],
    [making(`site.readText('publish-manifest.json')`), 'something that Pubmap writes'],
  ])('%s', async (outputs, says) => {
    const site = await siteMaking(outputs, { '../secret.txt': 'secret' });
    const { ok, diagnostics } = await site.build();
    expect(ok).toBe(false);
    expect(diagnostics).toMatchObject([{ code: 'plugin', message: expect.stringContaining('the plugin "cards"') }]);
    expect(diagnostics[0]!.message).toContain(says);
    expect(site.list()).toEqual(['a/index.html', 'good.txt', 'robots.txt', 'sitemap.xml']);
    expect(site.exists('out.txt')).toBe(false);
  });

  test.each([
    [`() => { throw new Error('boom'); }`, 'boom'],
    ['async () => []', 'returned a promise'],
    ['() => 5', 'returned no list'],
  ])('list: %s', async (list, says) => {
    const site = await siteMaking(`list: ${list}, make: () => ''`);
    expect((await site.build()).diagnostics).toMatchObject([
      { code: 'plugin', message: expect.stringContaining(says) },
    ]);
    expect(site.exists('public/a/index.html')).toBe(true);
  });
});

test('a file that looked for a missing key is made again when the key appears', async () => {
  const site = await siteMaking(`list: () => [{ path: 'y.txt' }], make: (_, site) => site.data.x.y ?? 'none'`, {
    'data/x.yaml': 'other: 1',
  });
  await site.build();
  site.write('data/x.yaml', 'other: 1\ny: there');
  await site.build();
  expect(site.read('public/y.txt')).toBe('there');
});
