import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';

const page = (matter: object, body = '') => `---\n${JSON.stringify(matter)}\n---\n${body}`;
const LIST = '{{ page.title }}:{% for p in page.children %}{{ p.title }}@{{ p.url }} {% endfor %}';
const TEMPLATES = { 'templates/page.liquid': '{{ content }}', 'templates/list.liquid': LIST };
const posts = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `content/blog/p${i}.md`,
      page({ title: `P${i}`, date: `2024-01-${10 + i}` }, `Body ${i}`),
    ]),
  );
const built = async (files, config?) => {
  const site = await siteWith({ ...TEMPLATES, ...files }, config);
  expect((await site.build()).diagnostics).toEqual([]);
  site.expectManifestMatchesDisk();
  return site;
};

describe('paginate', () => {
  const PAGED = `${LIST}|{{ pagination.page }}/{{ pagination.pages }} of {{ pagination.total }}|{{ pagination.previous }}|{{ pagination.next }}|{{ content }}`;
  const blog = {
    'templates/list.liquid': PAGED,
    'content/blog/index.md': page({ title: 'Blog', layout: 'list', paginate: 2 }, '[x](p0/)'),
  };

  test('pages a listing under page/2/, and its body keeps working links', async () => {
    const site = await built({ ...blog, ...posts(5) });
    const body = '<p><a href="/blog/p0/">x</a></p>\n';
    expect(site.read('public/blog/index.html')).toBe(`Blog:P4@/blog/p4/ P3@/blog/p3/ |1/3 of 5||/blog/page/2/|${body}`);
    expect(site.read('public/blog/page/3/index.html')).toBe(`Blog:P0@/blog/p0/ |3/3 of 5|/blog/page/2/||${body}`);
  });

  test('a title edit renders only the page of the listing that shows it, and pages go with their posts', async () => {
    const site = await built({ ...blog, ...posts(5) });
    site.write('content/blog/p2.md', page({ title: 'New', date: '2024-01-12' }));
    expect(await site.build()).toMatchObject({ rendered: 2 });
    site.remove('content/blog/p0.md');
    await site.build();
    expect(site.exists('public/blog/page/3')).toBe(false);
  });

  test('other pages see all its children, and each of its pages equals it', async () => {
    const site = await built({
      ...blog,
      ...posts(3),
      'templates/list.liquid':
        '{% for p in pages %}{% if p == page %}{{ p.children.size }},{{ page.children.size }}{% endif %}{% endfor %}',
    });
    expect([site.read('public/blog/index.html'), site.read('public/blog/page/2/index.html')]).toEqual(['3,2', '3,1']);
  });

  test('a source where a further page goes is a collision', async () => {
    const site = await siteWith({ ...blog, ...posts(4), 'content/blog/page/2.md': '' });
    expect((await site.build()).diagnostics).toMatchObject([{ code: 'collision' }]);
  });
});

describe('taxonomies', () => {
  const config = { roots: [{ ...ROOT, taxonomies: ['tags'] }] };

  test('terms that differ in case merge, and C, C++ and C# stay apart', async () => {
    const site = await built(
      { 'content/a.md': page({ tags: ['Go', 'C', 'C++'] }), 'content/b.md': page({ tags: 'go, C#, GO' }) },
      config,
    );
    expect(site.read('public/tags/index.html')).toBe(
      'Tags:C@/tags/c/ C++@/tags/c-plus-plus/ C#@/tags/c-sharp/ GO@/tags/go/ ',
    );
    expect(site.read('public/tags/go/index.html')).toBe('GO:a@/a/ b@/b/ ');
    expect(site.read('public/sitemap.xml')).toContain('https://example.org/tags/go/');
  });

  test('any term gets a page of its own inside the folder', async () => {
    const tags = [
      '.NET',
      'net',
      '../..',
      '🙂',
      '🙃',
      'index',
      'con',
      'a/b',
      'a b',
      '日本語',
      'x'.repeat(400),
      '__proto__',
    ];
    const site = await built({ 'content/a.md': page({ tags }) }, config);
    const pages = site.list('public/tags');
    expect(pages).toHaveLength(tags.length + 1);
    expect(pages).toEqual(expect.arrayContaining(['net/index.html', '日本語/index.html']));
  });

  test('a page links to its terms, and a source or defaults shape a term’s page', async () => {
    const site = await built(
      {
        'templates/page.liquid': '{% for t in page.terms %}{{ t.taxonomy }}={{ t.term }}@{{ t.url }} {% endfor %}',
        'content/a.md': page({ tags: ['Go', 'Zig'] }),
        'content/b.md': page({ tags: ['Zig'] }),
        'content/tags/go.md': page({ title: 'All about Go', layout: 'list' }),
      },
      { roots: [{ ...config.roots[0], defaults: { 'tags/*': { paginate: 1 } } }] },
    );
    expect(site.read('public/a/index.html')).toBe('tags=Go@/tags/go/ tags=Zig@/tags/zig/ ');
    expect(site.read('public/tags/go/index.html')).toBe('All about Go:a@/a/ ');
    expect(site.read('public/tags/zig/page/2/index.html')).toBe('Zig:b@/b/ ');
  });
});

describe('feeds', () => {
  const blog = { 'content/blog/index.md': page({ title: 'Blog', feed: true }) };

  test('a post is in the feed with absolute links, and an added one follows', async () => {
    const site = await built({
      ...blog,
      'content/blog/2024/a.md': page({ title: 'A', date: '2024-03-01' }, '![](cat.png) [up](#top-note)\n\n# Top note'),
      'content/blog/2024/cat.png': 'png',
    });
    const feed = site.read('public/blog/feed.xml');
    expect(feed).toContain('src=&quot;https://example.org/blog/2024/cat.png&quot;');
    expect(feed).toContain('href=&quot;https://example.org/blog/2024/a/#top-note&quot;');
    expect(site.manifest().files.find(({ path }) => path === 'blog/feed.xml')).toMatchObject({
      kind: 'generated',
      type: 'application/atom+xml; charset=utf-8',
    });
    site.write('content/blog/b.md', page({ title: 'B', date: '2024-04-01' }));
    await site.build();
    expect(site.read('public/blog/feed.xml')).toMatch(/<title>B<\/title>[^]*<title>A<\/title>/);
    expect(site.read('public/sitemap.xml')).toContain('/blog/b/');
  });

  test('another’s feed parser reads it, whatever a post holds', async ({ skip }) => {
    const python = ['/usr/bin/python3', 'python3'].find(
      (path) => spawnSync(path, ['-c', 'import feedparser']).status === 0,
    );
    if (!python) skip('Python’s feedparser is not installed');
    const title = '<script> & "quotes" ]]>';
    const site = await built(
      {
        ...blog,
        'content/blog/a.md': page({ title, date: '2024-03-01 10:00', tags: ['a&b'] }, 'Bell \x07\x1b and `]]>`.'),
      },
      { site: { title: 'Site' }, timezone: 'Europe/Berlin' },
    );
    const script = `import feedparser, json, sys
f = feedparser.parse(sys.stdin.buffer.read()); e = f.entries[0]
print(json.dumps([bool(f.bozo), f.version, f.feed.title, f.feed.author, e.title, e.link, e.published, e.tags[0].term, e.content[0].value]))`;
    const { stdout } = spawnSync(python!, ['-c', script], {
      input: site.read('public/blog/feed.xml'),
      encoding: 'utf8',
    });
    expect(JSON.parse(stdout)).toEqual([
      false,
      'atom10',
      'Blog · Site',
      'Site',
      title,
      'https://example.org/blog/a/',
      '2024-03-01T10:00:00+01:00',
      'a&b',
      '<p>Bell  and <code>]]&gt;</code>.</p>',
    ]);
  });

  test('a source wins over the feed, and a root with no host gets a warning', async () => {
    const site = await built({ ...blog, 'content/blog/feed.xml.liquid': '<own/>' });
    expect(site.read('public/blog/feed.xml')).toBe('<own/>');
    site.configure({ roots: [{ ...ROOT, url: '/' }] });
    expect((await site.build()).diagnostics).toMatchObject([{ code: 'feed', file: 'content/blog/index.md' }]);
  });
});

describe('each', () => {
  const pattern = (matter = {}) =>
    page(
      { each: 'data.products', permalink: 'shop/{{ item.id }}/', title: '{{ item.name }}', ...matter },
      '{{ item.price }} {{ page.title }}',
    );
  const rows = (price = 2) =>
    JSON.stringify([
      { id: 'z%41', name: 'R&D', price: 1, tags: ['a', 'b'], on: '2024/03/01' },
      { id: '007', name: 'Two', price },
    ]);
  const shop = {
    'data/products.json': rows(),
    'content/shop/item.liquid': pattern(),
    'content/shop/index.md': page({ layout: 'list' }),
  };

  test('makes a page for each item, in the data’s order, with its text kept as text', async () => {
    const site = await built(shop);
    expect(site.read('public/shop/z%41/index.html')).toBe('1 R&amp;D');
    expect(site.read('public/shop/index.html')).toBe('shop:R&amp;D@/shop/z%2541/ Two@/shop/007/ ');
  });

  test('one changed row renders just its page', async () => {
    const site = await built(shop);
    site.write('data/products.json', rows(3));
    expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
  });

  test('other keys are filled in and then read', async () => {
    const site = await built(
      {
        ...shop,
        'content/shop/item.liquid': pattern({
          tags: '{{ item.tags }}',
          date: '{{ item.on }}',
          draft: '{% if item.price > 1 %}true{% endif %}',
        }),
      },
      { roots: [{ ...ROOT, taxonomies: ['tags'] }] },
    );
    expect(site.read('public/tags/b/index.html')).toContain('R&amp;D');
    expect(site.read('public/sitemap.xml')).toContain('<lastmod>2024-03-01</lastmod>');
    expect(site.exists('public/shop/007')).toBe(false);
  });

  test.each([
    [{ each: 'data.prodcts' }, { code: 'each', hint: 'Did you mean "products"?' }],
    [{ permalink: 'same/' }, { code: 'each' }],
    [{ title: '{{ item.name | upcas }}' }, { code: 'template', hint: 'Did you mean "upcase"?' }],
    [
      { permalink: '{{ item.nothing | default: 1 }}/x/' },
      { code: 'collision', message: expect.stringContaining('item 2 of') },
    ],
  ])('%j is an error, and deletes nothing', async (matter, expected) => {
    const site = await built(shop);
    site.write('content/shop/item.liquid', pattern(matter));
    expect((await site.build()).diagnostics).toMatchObject([
      { ...expected, file: 'content/shop/item.liquid', line: 2 },
    ]);
    expect(site.exists('public/shop/007/index.html')).toBe(true);
  });

  test('data that cannot be read leaves every page as it is', async () => {
    const site = await built(shop);
    site.write('data/products.json', '[{');
    expect(await site.build()).toMatchObject({ ok: false, written: 0, removed: 0 });
  });
});

describe('nav', () => {
  const NAV = {
    'templates/page.liquid': '{% render "menu", items: nav %}',
    'templates/menu.liquid':
      '{% for i in items %}{{ i.title }}{% if i.current %}*{% elsif i.active %}+{% endif %}{% if i.children.size > 0 %}({% render "menu", items: i.children %}){% endif %} {% endfor %}',
  };

  test('shows a small site whole, without posts', async () => {
    const names = ['index', 'guide/index', 'guide/one', 'more-help/faq', 'blog/index'];
    const site = await built({
      ...NAV,
      ...posts(2),
      ...Object.fromEntries(names.map((name) => [`content/${name}.md`, ''])),
    });
    expect(site.read('public/guide/one/index.html')).toBe('blog guide+(one* ) More help(faq ) ');
    expect(site.read('public/blog/p0/index.html')).toBe('blog+ guide(one ) More help(faq ) ');
  });

  test('shows a large site’s long folder a stretch at a time', async () => {
    const names = Array.from({ length: 80 }, (_, i) => `content/big/p${10 + i}.md`);
    const site = await built({
      ...NAV,
      ...Object.fromEntries([...names, 'content/small/a.md'].map((name) => [name, ''])),
    });
    expect(site.read('public/big/p40/index.html')).toMatch(/^Big\+\(… p35 (p\d+ ){4}p40\* (p\d+ ){19}… \) Small $/);
    site.write('content/big/p40.md', '# Renamed');
    expect(await site.build()).toMatchObject({ rendered: 25 });
  });
});

test('an item that lacks a part of its place is an error, and the others build', async () => {
  const site = await siteWith({
    'data/rows.json': '[{ "id": "a" }, { "x": 1 }]',
    'content/p.md': page({ each: 'data.rows', permalink: 'p/{{ item.id }}/' }),
  });
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'each', message: expect.stringContaining('item 2') },
  ]);
  expect(site.list('public/p')).toEqual(['a/index.html']);
});

test('roots that share a URL and an output share their terms', async () => {
  const root = { ...ROOT, taxonomies: ['tags'] };
  const site = await built(
    { 'content/a.md': page({ tags: ['x'] }), 'more/b.md': page({ tags: ['x', 'y'] }) },
    { roots: [root, { ...root, source: 'more' }] },
  );
  expect(site.read('public/tags/x/index.html')).toBe('x:a@/a/ b@/b/ ');
  expect(site.read('public/tags/index.html')).toBe('Tags:x@/tags/x/ y@/tags/y/ ');
});
