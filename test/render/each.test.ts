import { expect, test } from 'vitest';
import { built, page } from '../support/listings.js';
import { ROOT, siteWith } from '../support/site.js';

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
  expect((await site.build()).diagnostics).toMatchObject([{ ...expected, file: 'content/shop/item.liquid', line: 2 }]);
  expect(site.exists('public/shop/007/index.html')).toBe(true);
});

test('data that cannot be read leaves every page as it is', async () => {
  const site = await built(shop);
  site.write('data/products.json', '[{');
  expect(await site.build()).toMatchObject({ ok: false, written: 0, removed: 0 });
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
