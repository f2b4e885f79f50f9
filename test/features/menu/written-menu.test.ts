import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../../support/site.js';

const FILES = {
  'content/index.md': '# Home',
  'content/a.md': '# A',
  'content/z.md': '# Z\n\n## Part',
  'content/unlisted.md': '# U',
  'content/draft.md': '---\ndraft: true\n---\n',
  'content/ref/50% off.md': '# Half',
  'content/ref/deep/x.md': '# X',
  'templates/page.liquid':
    '{{ page.previous.title }}<{{ page.next.title }}|{{ nav }}{% if page.title == "Z" %}{{ content }}{% endif %}',
};
const withNav = (nav) => ({ roots: [{ ...ROOT, nav }] });
const NAV = ['z.md', { title: 'G & H', items: ['draft.md', { title: 'One', link: 'a.md' }] }, 'ref/'];

test('the menu and previous and next follow the list', async () => {
  const outside = [
    { title: 'Part', link: 'z.md#part' },
    { title: 'Out', link: 'https://example.com/?a&b' },
  ];
  const site = await siteWith(FILES, withNav([...NAV, ...outside]));
  expect((await site.build()).diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(site.read('public/a/index.html')).toBe(
    'Z<Half|<li><a href="/z/">Z</a></li>' +
      '<li><a href="/a/" aria-current="true">G &amp; H</a><ul><li><a href="/a/" aria-current="page">One</a></li></ul></li>' +
      '<li><a href="/ref/50%25%20off/">Ref</a><ul><li><a href="/ref/50%25%20off/">Half</a></li>' +
      '<li><a href="/ref/deep/x/">Deep</a><ul><li><a href="/ref/deep/x/">X</a></li></ul></li></ul></li>' +
      '<li><a href="/z/#part">Part</a></li><li><a href="https://example.com/?a&amp;b">Out</a></li>',
  );
  expect(site.read('public/ref/deep/x/index.html')).toMatch(/^Half<\|/);
  expect(site.exists('public/unlisted/index.html')).toBe(true);
});

test('a change to the list or to a title reaches the pages, and a body edit does not', async () => {
  const site = await siteWith(FILES, withNav(NAV));
  await site.build();
  site.configure(withNav(['a.md', 'z.md']));
  await site.build();
  expect(site.read('public/a/index.html')).toMatch(/^<Z\|/);
  site.write('content/z.md', '# Zed');
  await site.build();
  expect(site.read('public/a/index.html')).toMatch(/^<Zed\|.*>Zed</);
  site.write('content/z.md', '# Zed\n\nMore.');
  expect(await site.build()).toMatchObject({ rendered: 1 });
});

test('a long menu opens only the way to the page', async () => {
  const names = Array.from({ length: 130 }, (_, at) => `p${at}.md`);
  const files = Object.fromEntries(names.map((name) => [`content/${name}`, '']));
  const site = await siteWith({ ...FILES, ...files }, withNav(['a.md', { title: 'Many', items: names }]));
  await site.build();
  const links = (page: string) => site.read(`public/${page}/index.html`).match(/<li>/g)!.length;
  expect([links('a'), links('p0'), links('p129')]).toEqual([2, 103, 33]);
});

test('an entry that leads nowhere is left out, with a warning', async () => {
  const site = await siteWith(FILES, withNav(['a.md', 'unlistd.md']));
  expect((await site.build()).diagnostics).toContainEqual(
    expect.objectContaining({ code: 'broken-link', file: 'publish.config.ts', hint: 'Did you mean "unlisted.md"?' }),
  );
});

test.each([[{ title: 'A' }], [{ text: 'A', link: 'a.md' }], [{ items: [1] }]])('%j is no entry', async (entry) => {
  const site = await siteWith(FILES, withNav([entry]));
  await expect(site.build()).rejects.toThrow('roots[0].nav[0]');
});

test("the theme's header takes a logo and links, and the menu goes beside the page", async () => {
  const header = { logo: '/logo.svg', links: [{ title: 'Zed', link: '/z.md' }] };
  const site = await siteWith(
    { 'content/index.md': '# Home', 'content/z.md': '# Z', 'content/logo.svg': '<svg/>' },
    { ...withNav(['index.md', 'z.md']), site: { header }, builtInTheme: true },
  );
  await site.build();
  const html = site.read('public/index.html');
  expect(html).toContain('<img src="/logo.svg" alt="">Home</a>');
  expect(html).toContain('<nav aria-label="Site"><ul><li><a href="/z/">Zed</a></li></ul>');
  expect(html).toMatch(/class="sidebar"[^]*rel="next" href="\/z\/"/);
});
