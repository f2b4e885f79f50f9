import { expect, test } from 'vitest';
import { built, posts } from '../../support/listings.js';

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
