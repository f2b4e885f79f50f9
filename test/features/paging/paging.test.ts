import { expect, test } from 'vitest';
import { built, LIST, page, posts } from '../../support/listings.js';
import { siteWith } from '../../support/site.js';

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
