import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../../support/site.js';

// What people who come from other generators write.

const FILES = {
  'content/a.md': 'Body',
  'content/blog/index.md': '',
  'content/blog/p.md': '---\ndate: 2024-03-01\ntags: [go, zig]\n---\n',
  'data/t.csv': 'name,stock\nx,5\ny,05.5\n',
};
const built = async (template: string) => {
  const site = await siteWith({ ...FILES, 'templates/page.liquid': template }, { site: { title: 'Tom & Jerry' } });
  return { site, ...(await site.build()) };
};

test.each([
  ['{% capture x %}hello{% endcapture %}{{ x | size }} {{ content | size }} {{ page.url | size }}', '5 12 3'],
  ['{% capture t %}{{ site.title }}{% endcapture %}{{ t }} {{ t | escape }}', 'Tom &amp; Jerry Tom &amp; Jerry'],
  [
    '{% capture t %}{{ site.title }}{% endcapture %}{% if t == site.title %}{{ t | json }}{% endif %}',
    '"Tom \\u0026 Jerry"',
  ],
  ['{% capture t %}class="a"&nbsp;{% endcapture %}{{ t }}', 'class="a"&nbsp;'],
  [`{{ pages | where_exp: 'p', 'p.date' | map: 'title' }} {{ pages | reject_exp: 'p', 'p.date' | size }}`, 'p 2'],
  [`{{ pages | where: 'tags', 'go' | map: 'title' }} {{ pages | where: 'date', nil | size }}`, 'p 2'],
  [`{{ data.t | where: 'stock', 5 | map: 'name' }} {{ data.t | reject: 'stock', 5 | map: 'name' }}`, 'x y'],
  [`{% assign u = '/blog/' | url %}{% assign b = pages | find: 'url', u %}{{ b.children | map: 'title' }}`, 'p'],
])('%s', async (template, expected) => {
  const { site, diagnostics } = await built(template);
  expect(diagnostics).toEqual([]);
  expect(site.read('public/a/index.html')).toBe(expected);
});

test.each([
  ['{% include card.html %}', 'Quote the name'],
  [`{% include 'card' title="x" %}`, 'Quote the name'],
  [`{{ '/' | relative_url }}`, 'Use "url"'],
])('%s is an error that says what to write', async (template, hint) => {
  expect((await built(template)).diagnostics).toMatchObject([
    { severity: 'error', line: 1, hint: expect.stringContaining(hint) },
  ]);
});

test.each(['/:year/:title/', '"/x/{{ page.fileSlug }}/"', '/index.json'])(
  'permalink: %s is a warning',
  async (place) => {
    const site = await siteWith({ 'content/a.md': `---\npermalink: ${place}\n---\n` });
    expect((await site.build()).diagnostics).toMatchObject([{ code: 'odd-place', file: 'content/a.md', line: 2 }]);
  },
);

test('neither Jekyll’s _drafts nor Hugo’s bare JSON publishes a draft', async () => {
  const site = await siteWith({ 'content/_drafts/a.md': 'A', 'content/b.md': '{\n  "draft": true\n}\nB' });
  expect((await site.build()).diagnostics).toEqual([]);
  expect(site.list()).toEqual(['robots.txt']);
});

test('a transform’s code is in the fingerprints of text only', async () => {
  const config = (banner: string) => `export default {
    roots: [${JSON.stringify({ ...ROOT, fingerprint: ['**'] })}],
    plugins: [{ name: 'banner', transform: ({ content }) => '${banner}' + content }],
  };`;
  const site = await siteWith({ 'content/a.png': 'png', 'content/a.css': 'a {}' }, config('one'));
  await site.build();
  const before = site.list();
  site.configure(config('two'));
  await site.build();
  expect(site.list().filter((name) => !before.includes(name))).toEqual([expect.stringMatching(/\.css$/)]);
});

test('a whole Jekyll project is published without its config and layouts', async () => {
  const names = ['_config.yml', '_layouts/default.html', '_site/a.html', '_other/a.txt'];
  const site = await siteWith(Object.fromEntries(names.map((name) => [`content/${name}`, '---\n---\n{% seo %}'])));
  expect(await site.build()).toMatchObject({ ok: true });
  expect(site.list()).toEqual(['_other/a.txt', 'robots.txt']);
});
