import { expect, test } from 'vitest';
import { exampleSite, page, themed } from './themed.js';

test('a body edit renders one page', async () => {
  const site = await exampleSite();
  for (const path of ['www/index.md', 'www/blog/index.md', 'docs/writing/index.md', 'docs/writing/links.md']) {
    site.write(`example-site/${path}`, `${site.read(`example-site/${path}`)}\nMore text.\n\n## A new heading\n`);
    // Both pages of the blog's listing show its body.
    expect((await site.build()).rendered, path).toBe(path === 'www/blog/index.md' ? 2 : 1);
  }
});

test('so does an edit of a post’s first paragraph', async () => {
  const post = (body) => page({ date: '2024-01-01', tags: ['x'] }, body);
  const files = { 'content/index.md': '', 'content/a.md': post('One'), 'content/b.md': post('One') };
  const site = await themed(files, { taxonomies: ['tags'] });
  site.write('content/a.md', post('Two'));
  expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
});

test('a page is the same whether the site has 110 pages or 400', async () => {
  const pages = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, index) => [
      [`content/guide/p${1000 + from + index}.md`, 'Text'],
      [`content/blog/p${1000 + from + index}.md`, page({ date: '2024-01-01', tags: [`t${index % 9}`] })],
    ]).flat();
  const site = await themed(
    { 'content/index.md': '', 'content/blog/index.md': '', ...Object.fromEntries(pages(0, 55)) },
    { taxonomies: ['tags'] },
  );
  const read = () => ['guide/p1003', 'blog/p1003'].map((path) => site.read(`public/${path}/index.html`));
  const before = read();
  for (const [path, text] of pages(55, 200)) site.write(path!, text!);
  await site.build();
  expect(read()).toEqual(before);
  for (const html of before) expect(html.length).toBeLessThan(4000);
});
