import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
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

test.each([
  ['{}', ['ca-va-b', 'ca-va-b_1']],
  ['{ separator: _ }', ['ca_va_b', 'ca_va_b_1']],
  ['{ slugify: !!python/name:markdown.extensions.toc.slugify_unicode "" }', ['ça-va-b', 'ça-va-b_1']],
  ['{ slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } }', ['ça-va--b', 'ça-va--b_1']],
  ['{ slugify: !!python/object/apply:pymdownx.slugs.slugify {} }', ['Ça-va--B', 'Ça-va--B_1']],
])('toc: %s gives its ids, to headings as Python-Markdown finds them', async (toc, ids) => {
  const { text } = await importedSite({
    'mkdocs.yml': `markdown_extensions:\n- attr_list\n- toc: ${toc}`,
    'docs/index.md': '##Ça va & B\n\n<div>x</div>\n## Ça va & B { data-search-exclude }\n\n```\n#code\n```',
  });
  expect(text('/').match(/(?<=<h2[^>]* id=")[^"]+/g)).toEqual(ids);
  expect(text('/')).toContain('#code');
});

test('a theme’s files are published, and its templates are not', async () => {
  const files = (folder: string) => ({
    'mkdocs.yml': `theme: { custom_dir: ${folder} }`,
    'docs/index.md': '',
    [`${folder}/main.html`]: '{% extends "base.html" %}',
    [`${folder}/img/a.png`]: '',
  });
  const own = ({ all }: { all: string[] }) => all.filter((path) => /main|png/.test(path));
  expect(own(await importedSite(files('overrides')))).toEqual(['/img/a.png']);
  const inside = await importedSite(files('docs/theme'));
  expect(own(inside)).toEqual(['/theme/img/a.png']);
  expect(inside.site.manifest().gone).toEqual(['https://example.org/theme/main.html']);
});

test('a menu may have empty titles, and links to other versions are not checked', async () => {
  const { text, warnings } = await importedSite({
    'mkdocs.yml': 'nav:\n- "": [a/index.md, a/b.md]\n- Empty: []\n- ...',
    'docs/a/index.md': '# The A\n\n<https://example.org/en/stable/a/>',
    'docs/a/b.md': '',
  });
  expect(warnings).toEqual([]);
  expect(text('/a/b/')).toContain('>The A</a>');
});

test('a blog’s lists show each post’s start, with its ids', async () => {
  const { text, warnings } = await importedSite({
    'mkdocs.yml': 'plugins: [{ blog: { authors_profiles: true } }]',
    'docs/blog/index.md': '# Blog',
    'docs/blog/posts/a.md': page(
      'date: 2020-01-02\ntitle: It’s v1.2\nauthors: [ann]',
      '## Above\n\n<!-- more -->\n\n## Below',
    ),
    'docs/blog/posts/b.md': page('date: 2020-01-01\nauthors: [ann]', '# B\n\nText\n\n## Whole'),
  });
  for (const path of ['/blog/', '/blog/archive/2020/', '/blog/author/ann/']) {
    expect(text(path).match(/(?<=<h2 id=")[\w-]+/g)).toEqual(['its-v12', 'above', 'b', 'whole']);
  }
  expect(warnings).toEqual([]);
});

test('includes of the include-markdown plugin are read', async () => {
  const { text, warnings } = await importedSite({
    'mkdocs.yml': 'plugins: [include-markdown]',
    'README.md': '# No\n<!--a-->\n## Yes\n<!--b-->\n# Nor',
    'part.md': '## Part',
    'docs/index.md':
      '{%\n  include-markdown "../README.md"\n  start="<!--a-->" end="<!--b-->"\n%}\n\n{!part.md!}\n\n`{!part.md!}`\n\n```html\n{% include "x.html" %}\n```',
  });
  expect(text('/').match(/(?<=<h\d id=")\w+/g)).toEqual(['yes', 'part']);
  expect(text('/')).toContain('<code>{!part.md!}</code>');
  expect(warnings).toEqual([]);
});

test('blocks between slashes become callouts and tabs', async () => {
  const { text } = await importedSite({
    'mkdocs.yml': 'markdown_extensions: [pymdownx.blocks.details, pymdownx.blocks.tab]',
    'docs/index.md':
      '//// tab | One\n/// details | Why\n    type: warning\n    open: True\n\n```\n///\n```\n///\n////\n\n//// tab | Two\nb\n////',
  });
  expect(text('/').match(/tab-group|tab-label">\w+|alert-warning" open|title">Why|\/\/\/\n/g)).toEqual([
    'tab-group',
    'tab-label">One',
    'alert-warning" open',
    'title">Why',
    '///\n',
    'tab-label">Two',
  ]);
});

test('the tags plugin’s list has each tag under its id', async () => {
  const { text } = await importedSite({
    'properdocs.yml': 'plugins: [tags]',
    'docs/tags.md': '# Tags\n\n<!-- material/tags -->',
    'docs/a.md': page('title: A\ntags: [Big Cat, Node.js]'),
  });
  expect(text('/tags/')).toMatch(/id="tag:big-cat">Big Cat<\/h2>\n<ul><li><a href="\/a\/">A<[^]*id="tag:nodejs"/);
});

test('the i18n plugin’s languages keep their URLs, and one that is not built stays hidden', async () => {
  const { urls, redirects } = await importedSite({
    'mkdocs.yml': `plugins:
- i18n:
    languages: [{ locale: de, name: Deutsch }, { locale: en, default: true }, { locale: fr, build: false }]`,
    'docs/a.md': '',
    'docs/a.de.md': '',
    'docs/a.fr.md': '',
    'docs/b.en.md': '',
  });
  expect([urls, redirects]).toEqual([['/a/', '/b/', '/de/a/'], ['/de/b/']]);
});

test.skipIf(process.platform === 'win32')('a symlink to a page above the project is followed', async () => {
  const site = await oldProject({ 'README.md': '# Above', 'web/mkdocs.yml': '', 'web/docs/a.md': '' });
  symlinkSync('../../README.md', join(site.dir, 'web/docs/index.md'));
  const { carried } = await importSite(join(site.dir, 'web'), { url: 'https://example.org/' });
  expect(site.read('web/publish.config.ts')).toContain("symlinks: 'follow'");
  expect(carried.join('\n')).toContain('from outside this folder: docs/index.md');
});

test('a folder in the menu stands for its pages, and the old search page leads to the top', async () => {
  const { text, warnings, redirects } = await importedSite({
    'mkdocs.yml': 'theme: readthedocs\nplugins: [include_dir_to_nav]\nnav: [{ Notes: notes }]',
    'docs/index.md': '',
    'docs/notes/a.md': '# The A',
  });
  expect([warnings, redirects]).toEqual([[], ['/search.html']]);
  expect(text('/')).toMatch(/>Notes<.*>The A</);
});
