import { expect, test } from 'vitest';
import { importSite } from '../../src/import/import-site.js';
import { importedSite, oldProject } from '../support/importing.js';

const page = (matter: string, body = '') => `---\n${matter}\n---\n${body}`;

test('pages keep their URLs, ids and menu, and what was hidden stays so', async () => {
  const { urls, text, warnings, leftOut, redirects } = await importedSite({
    'base.yml': 'site_url: https://old.example/p/\ntheme: { name: material, logo: logo.svg }\n',
    'mkdocs.yml': `INHERIT: base.yml
site_name: !ENV [NAME, Manual]
theme: { language: de }
nav:
  - index.md
  - Guide:
    - Second: My Page.md
    - b/README.md
exclude_docs: |
  secret*.md # a comment
  !secret-not.md
draft_docs: /wip/
markdown_extensions:
  - admonition
  - pymdownx.emoji: { emoji_index: !!python/name:a.b '' }
  - pymdownx.tabbed:
      slugify: !!python/object/apply:c.d { kwds: { case: lower } }
plugins:
  - macros
  - redirects: { redirect_maps: { old.md: My Page.md, gone/README.md: 'https://example.com/' } }
`,
    'docs/index.md': '# :boom: Home :material-star:\n\n[a](My%20Page.md#a-b_1) <a href="b/">b</a>',
    'docs/README.md': 'Hidden',
    'docs/My Page.md': page(
      'slug: no\ndraft: true\ndate: soon\nx: 1\nx: 2',
      '## A & B\n\n## A & B\n\n!!! note\n    Mind.',
    ),
    'docs/b/README.md': '# B',
    'docs/b/secret.md': '',
    'docs/secret-not.md': '',
    'docs/_under.md': '',
    'docs/wip/a.md': '',
    'docs/templates/a.md': '',
    'docs/logo.svg': '<svg/>',
  });
  expect(urls).toEqual(['/p/', '/p/My Page/', '/p/_under/', '/p/b/', '/p/secret-not/']);
  expect(redirects).toEqual(['/p/gone/', '/p/old/']);
  expect(warnings.map(({ code }) => code).sort()).toEqual(['date', 'yaml']);
  const html = text('/p/My Page/');
  for (const part of [
    'lang="de"',
    '<title>Second · Manual',
    'src="/p/logo.svg"',
    'markdown-alert-note',
    'rel="next" href="/p/b/"',
  ]) {
    expect(html).toContain(part);
  }
  expect(text('/p/')).toContain('<h1 id="home">');
  expect(leftOut).toContain('The plugin macros');
});

test('without directory URLs, pages are files', async () => {
  const { urls } = await importedSite({
    'mkdocs.yaml': 'docs_dir: src/\nuse_directory_urls: no',
    'src/a/b.md': '',
    'src/a/index.md': '',
  });
  expect(urls).toEqual(['/a/', '/a/b.html']);
});

test('Material’s blog keeps its posts, lists, feeds and drafts', async () => {
  const { urls, all } = await importedSite({
    'mkdocs.yml': 'plugins:\n  material/meta:\n  blog: { pagination_per_page: 1 }\n  rss: {}\n',
    'docs/index.md': page('draft: true'),
    'docs/blog/posts/a.md': page('date: 2020-01-02\ncategories: [Big Cat]', "# What's new?"),
    'docs/blog/posts/b.md': page('date: { created: 2020-03-04 }\nslug: own', '# B'),
    'docs/blog/posts/c.md': page('date: 2020-05-06\ndraft: true'),
    'docs/blog/posts/later/.meta.yml': 'draft: true',
    'docs/blog/posts/later/d.md': page('date: 2021-01-01'),
  });
  expect(urls).toEqual([
    '/',
    '/blog/',
    '/blog/2020/01/02/whats-new/',
    '/blog/2020/03/04/own/',
    '/blog/archive/2020/',
    '/blog/archive/2020/page/2/',
    '/blog/category/big-cat/',
    '/blog/page/2/',
  ]);
  expect(all).toContain('/feed_rss_created.xml');
});

test.each([
  ['INHERIT: mkdocs.yml', 'inherits from itself'],
  ['a: [', 'broken YAML'],
  ['docs_dir: none', 'no folder "none"'],
])('%s is refused, and nothing is written', async (config, message) => {
  const site = await oldProject({ 'mkdocs.yml': config });
  await expect(importSite(site.dir, {})).rejects.toThrow(message);
  expect(site.list('.')).toEqual(['mkdocs.yml']);
});
