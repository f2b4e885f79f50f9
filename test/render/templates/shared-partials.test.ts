import { afterEach, expect, test, vi } from 'vitest';
import { Linker } from '../../../src/render/linker.js';
import { DERIVED_READS, READS } from '../../pipeline/rebuilds/random-liquid.js';
import { ROOT, siteWith } from '../../support/site.js';

afterEach(() => void vi.restoreAllMocks());

const post = (title: string, more = '') =>
  `---\ntitle: ${title}\ntags: [t]\n${more}---\n# ${title}\n\n[home](/)\n\n## Part`;
const PAGES = {
  'content/index.md': post('Home', 'paginate: 2\nfeed: true\n'),
  'content/a.md': post('A', 'colour: red\ndate: 2024-01-01\n'),
  'content/b.md': post('B', 'colour: blue\nweight: 2\n'),
  'content/404.md': post('Missing'),
  'content/sub/index.md': post('Sub'),
  'content/sub/a.md': post('Inner'),
  'content/list.json.liquid': '---\nlayout: page\n---\n',
  'content/item.md': '---\neach: data.items\npermalink: "items/{{ item.name }}/"\n---\n',
  'docs/index.md': post('Docs'),
  'docs/a.md': post('Docs A'),
  'data/items.json': '[{ "name": "x", "price": 1 }, { "name": "y", "price": 2 }]',
};
const LINKS = [
  '/a.md',
  'a.md',
  '/a.md#part',
  '/a.md#none',
  '#part',
  '/none',
  '@docs/a.md',
  '?q',
  'https://example.com/',
];
const PARTIALS = [
  ...READS,
  ...DERIVED_READS,
  ...LINKS.flatMap((link) => ['url', 'absolute_url'].map((filter) => `<a href="{{ '${link}' | ${filter} }}">x</a>`)),
  '<a href="/nowhere">x</a> {{ content }}',
  '{{ given.title }} <a href="{{ given.url }}">{{ given.content }}</a>',
  '{% for p in pages %}{% if p == given %}*{% endif %}<a href="{{ p.url }}">{% endfor %}',
  '{% render "p0" %}',
];

test.each(['hostless', 'relative'])(
  'pages get from a shared partial what they would alone, with %s links',
  async (links) => {
    const roots = [
      { ...ROOT, links, taxonomies: ['tags'] },
      { name: 'docs', source: 'docs', output: 'public/docs', url: 'https://example.org/docs/' },
    ];
    async function build(ending: string) {
      const partials = PARTIALS.map((text, index) => [`templates/p${index}.liquid`, `${text}\n${ending}`]);
      const layout = PARTIALS.map((_, index) => `{% render 'p${index}', given: page.parent %}`).join('');
      const site = await siteWith(
        { ...PAGES, ...Object.fromEntries(partials), 'templates/page.liquid': layout },
        { roots },
      );
      const { ok, diagnostics } = await site.build();
      return { ok, diagnostics, manifest: site.read('publish-manifest.json') };
    }
    const adopt = vi.spyOn(Linker.prototype, 'adopt');
    const alone = await build('{% assign unused = page %}');
    expect([alone.ok, adopt.mock.calls.length]).toEqual([true, 0]);
    expect(await build('')).toEqual(alone);
    expect(adopt.mock.calls.length).toBeGreaterThan(100);
  },
);

test('a sidebar runs once, and every page follows a change to what it read', async () => {
  const site = await siteWith({
    ...Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`content/p${index}.md`, post(`P${index}`)])),
    'templates/page.liquid': "{% render 'side' %}",
    'templates/side.liquid': '{% for p in pages %}<a href="{{ p.url }}">{{ p.title }}</a>{% endfor %}',
  });
  const written = vi.spyOn(Linker.prototype, 'to');
  await site.build();
  expect(written.mock.calls.length).toBe(30);
  // The first page is the one that ran the partial, and so read its own title.
  site.write('content/p0.md', post('Renamed'));
  expect(await site.build()).toMatchObject({ rendered: 30 });
  expect(site.read('public/p29/index.html')).toContain('<a href="/p0/">Renamed</a>');
});

test('a partial that is given nil is shared, but not with one that is given empty text', async () => {
  const site = await siteWith({
    ...Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`content/${name}.md`, post(name)])),
    'templates/page.liquid':
      "{% assign x = nil %}{% if page.title == 'd' %}{% assign x = '' %}{% endif %}{% render 'p', x: x %}",
    'templates/p.liquid': "{% if x %}given{% endif %}{{ '/a.md' | url }}",
  });
  const adopt = vi.spyOn(Linker.prototype, 'adopt');
  await site.build();
  expect(adopt.mock.calls.length).toBe(2);
  expect([site.read('public/c/index.html'), site.read('public/d/index.html')]).toEqual(['/a/', 'given/a/']);
});

test('a plugin’s filter is called for each page', async () => {
  const site = await siteWith(
    {
      'content/a.md': '',
      'content/b.md': '',
      'templates/page.liquid': "{% render 'n', step: 1 %}",
      'templates/n.liquid': '{{ step | count }}',
    },
    `let total = 0;
    export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'n', filters: { count: (step) => (total += step) } }] };`,
  );
  await site.build();
  expect([site.read('public/a/index.html'), site.read('public/b/index.html')]).toEqual(['1', '2']);
});
