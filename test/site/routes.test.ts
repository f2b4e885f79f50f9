import { describe, expect, test } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';
import { contentSite, page, placesOf } from './routed.js';

test.each([
  ['directory', ['a/index.html', '/a/'], ['x/y/index.html', '/x/y/']],
  ['file', ['a.html', '/a.html'], ['x/y.html', '/x/y.html']],
  ['extensionless', ['a.html', '/a'], ['x/y.html', '/x/y']],
] as const)('urlStyle: %s', async (urlStyle, a, moved) => {
  const files = { 'a.md': '', 'b/index.md': '', '404.md': '', 'p.md': page('permalink: /x/y'), 'raw.html': '<p>' };
  expect(await placesOf(await contentSite(files, { urlStyle }))).toEqual({
    'a.md': a,
    'p.md': moved,
    'b/index.md': ['b/index.html', '/b/'],
    '404.md': ['404.html', '/404.html'],
    'raw.html': ['raw.html', '/raw.html'],
  });
});

test('pages are rendered and all else is copied', async () => {
  const site = await contentSite({
    'a.markdown': '',
    'b.liquid': '',
    'c.html': page('title: C'),
    'v1.2.md': '',
    'v1.3.liquid': '',
    'feed.xml.liquid': '<n>{{ 1 | plus: 1 }}</n>',
    'raw.html': '\ufeff<p>{{ as is }}\r\n',
    'notes.txt': page('title: no'),
  });
  expect(await placesOf(site)).toEqual({
    'a.markdown': ['a/index.html', '/a/'],
    'b.liquid': ['b/index.html', '/b/'],
    'c.html': ['c/index.html', '/c/'],
    'v1.2.md': ['v1.2/index.html', '/v1.2/'],
    'v1.3.liquid': ['v1.3/index.html', '/v1.3/'],
    'feed.xml.liquid': ['feed.xml', '/feed.xml'],
    'raw.html': ['raw.html', '/raw.html'],
    'notes.txt': ['notes.txt', '/notes.txt'],
  });
  expect(site.read('public/feed.xml')).toBe('<n>2</n>');
  for (const name of ['raw.html', 'notes.txt']) expect(site.read(`public/${name}`)).toBe(site.read(`content/${name}`));
});

test('render: false copies everything', async () => {
  const site = await contentSite({ 'a.md': '---\nbroken', 'b.html': page('title: B') }, { render: false });
  expect(await placesOf(site)).toEqual({ 'a.md': ['a.md', '/a.md'], 'b.html': ['b.html', '/b.html'] });
  expect(site.read('public/b.html')).toBe(page('title: B'));
});

test("a folder's page is index, else _index, else README", async () => {
  const names = [
    'a/index.md',
    'a/_index.md',
    'a/README.md',
    'b/_index.md',
    'b/README.md',
    'c/README.md',
    'd/index.html',
    'd/README.md',
  ];
  const places = await placesOf(await contentSite(Object.fromEntries(names.map((name) => [name, '']))));
  expect(names.map((name) => places[name][1])).toEqual([
    '/a/',
    '/a/_index/',
    '/a/README/',
    '/b/',
    '/b/README/',
    '/c/',
    '/d/',
    '/d/README/',
  ]);
});

test.each([
  ['permalink: /x/', 'x/index.html'],
  ['permalink: x/y.html', 'x/y.html'],
  ['permalink: /', 'index.html'],
  ['permalink: /my%20page/', 'my page/index.html'],
  ['url: /x', 'x/index.html'],
  ['path: 2024/03/x', '2024/03/x/index.html'],
  ['url: https://elsewhere.example/x', 'blog/a/index.html'],
  ['slug: x', 'blog/x/index.html'],
  ['slug: 007', 'blog/007/index.html'],
  ['slug: x.html', 'blog/x.html'],
])('%s is at %s, below the root', async (matter, path) => {
  const places = await placesOf(await contentSite({ 'blog/a.md': page(matter) }, { url: `${ROOT.url}sub` }));
  expect(places['blog/a.md']).toEqual([path, encodeURI(`/sub/${path.replace('index.html', '')}`)]);
});

test('aliases and redirect_from each make a redirect', async () => {
  const site = await contentSite({ 'a.md': page('aliases: [/old/, old.html]\nredirect_from: /older') });
  await placesOf(site);
  expect(site.manifest().files.filter(({ kind }) => kind === 'redirect')).toMatchObject(
    ['old.html', 'old/index.html', 'older/index.html'].map((path) => ({ path, redirect: `${ROOT.url}a/` })),
  );
});

test('drafts are left out unless asked for', async () => {
  const site = await contentSite({
    'a.md': page('draft: true\naliases: [old]'),
    'b.md': page('published: false'),
    'c.md': '',
  });
  expect(Object.keys(await placesOf(site))).toEqual(['c.md']);
  expect(site.exists('public/old')).toBe(false);
  await site.build({ drafts: true });
  expect(site.list()).toEqual(expect.arrayContaining(['a/index.html', 'b/index.html']));
  expect(site.manifest().drafts).toBe(true);
});

test('a title is the front matter, else the first heading, else the name', async () => {
  const site = await contentSite({
    'a.md': page('title: Set', '# No'),
    'b.md': 'x\n\n## *Q* & `A`',
    '2024-03-01-my name.md': '',
  });
  site.write('templates/page.liquid', '{{ page.title }}');
  await site.build();
  const titles = ['a', 'b', '2024-03-01-my name'].map((name) => site.read(`public/${name}/index.html`));
  expect(titles).toEqual(['Set', 'Q &amp; A', 'my name']);
});

describe('defaults', () => {
  test('apply by glob, later over earlier, and under the front matter', async () => {
    const defaults = {
      '**': { a: 'all', b: 'all', c: 'all' },
      'blog/**': { b: 'blog', c: 'blog' },
      wip: { Draft: 'yes' },
    };
    const site = await contentSite({ 'x.md': '', 'blog/y.md': page('c: own'), 'wip/z.md': '' }, { defaults });
    site.write('templates/page.liquid', '{{ page.a }} {{ page.b }} {{ page.c }}');
    expect(Object.keys(await placesOf(site))).toEqual(['blog/y.md', 'x.md']);
    expect(site.read('public/x/index.html')).toBe('all all all');
    expect(site.read('public/blog/y/index.html')).toBe('all blog own');
  });

  test('with a wrong value are an error in the config', async () => {
    const site = await contentSite({ 'x.md': '' }, { defaults: { '**': { draft: 'perhaps' } } });
    expect(await site.build()).toMatchObject({ ok: false, diagnostics: [{ file: 'publish.config.ts' }] });
  });
});

describe('several roots', () => {
  const urlsOf = (site) => site.manifest().files.flatMap(({ root, url, source }) => (source ? `${root} ${url}` : []));

  test('a source inside a source belongs to the inner root, and outputs may nest', async () => {
    const inner = { source: 'content/docs', output: 'public/manual', url: `${ROOT.url}manual/` };
    const site = await siteWith({ 'content/a.md': '', 'content/docs/b.md': '' }, { roots: [ROOT, inner] });
    await placesOf(site);
    expect(urlsOf(site)).toEqual([`content ${ROOT.url}a/`, `docs ${ROOT.url}manual/b/`]);
    expect(await site.build()).toMatchObject({ written: 0, removed: 0 });
  });

  test('may share an output, and a file may move between them', async () => {
    const roots = [ROOT, { ...ROOT, source: 'static', render: false }];
    const site = await siteWith({ 'content/a.md': '', 'content/x.txt': 'x', 'static/b.md': '' }, { roots });
    await placesOf(site);
    site.rename('content/x.txt', 'static/x.txt');
    await placesOf(site);
    expect(urlsOf(site)).toEqual([`content ${ROOT.url}a/`, `static ${ROOT.url}b.md`, `static ${ROOT.url}x.txt`]);
  });

  test.each([
    ['one file', { output: 'public/docs', url: 'https://docs.example.org/' }],
    ['one URL', { output: 'other', url: `${ROOT.url}docs/` }],
  ])('that claim %s collide', async (_, place) => {
    const site = await siteWith(
      { 'content/docs/a.md': '', 'docs/a.md': '' },
      { roots: [ROOT, { source: 'docs', ...place }] },
    );
    expect((await site.build()).diagnostics).toMatchObject([
      { code: 'collision', message: expect.stringContaining('content/docs/a.md and docs/a.md') },
    ]);
  });
});
