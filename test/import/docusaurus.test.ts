import { expect, test } from 'vitest';
import { importedSite } from '../support/importing.js';

const page = (matter: string, body = '') => `---\n${matter}\n---\n${body}`;
const config = (keys = '', preset = '') =>
  `module.exports = { title: 'Kit', url: 'https://old.example', presets: [['classic', { ${preset} }]], ${keys} };`;

test('docs keep their URLs, order and links', async () => {
  const links =
    '[1](../intro.mdx) [2](/docs/top) [3](c/c.md) [4](./own) [5](/) ![6](/img/a.png) ![7](@site/static/img/a.png)';
  const { urls, text, warnings, redirects, leftOut, all } = await importedSite({
    'docusaurus.config.js': config(`baseUrl: '/p/',
      plugins: [['@docusaurus/plugin-client-redirects', { redirects: [{ from: ['/was'], to: '/docs/intro' }] }]],
      themeConfig: { navbar: { items: [{ type: 'doc', docId: 'a/B', label: 'Docs' }, { to: 'team', label: 'Team' }] } }`),
    'docs/intro.mdx': page(
      'sidebar_position: 0\ntags: [bigCat]',
      "import Part from './_part.mdx';\n\n# Intro\n\n<Part />",
    ),
    'docs/_part.mdx': '## From a part',
    'docs/01-a/_category_.json': '{ "label": "The A", "link": { "type": "generated-index" } }',
    'docs/01-a/02-B.md': links,
    'docs/01-a/03-x.md': page('id: own'),
    'docs/01-a/10-y.md': page('slug: /top'),
    'docs/c/c.md': '# C',
    'docs/d/README.md': page('id: ignored'),
    'docs/d/1.2-notes.md': '',
    'docs/draft.md': page('draft: true'),
    'docs/quiet.md': page('unlisted: true'),
    'docs/Widget.tsx': '',
    'src/pages/index.tsx': '',
    'src/pages/team.js': '',
    'src/pages/about.md': '# About',
    'static/img/a.png': '',
  });
  const docs = [
    'a/B',
    'a/own',
    'c/',
    'category/the-a',
    'd/',
    'd/1.2-notes',
    'intro',
    'quiet',
    'tags',
    'tags/big-cat',
    'top',
  ];
  expect(urls).toEqual(['/p/', '/p/about', '/p/blog', ...docs.map((path) => `/p/docs/${path}`), '/p/team']);
  expect([warnings, redirects, all.filter((path) => /tsx|team\.|_category/.test(path))]).toEqual([[], ['/p/was'], []]);
  const written = text('/p/docs/a/B').match(/(?<=")[^"]*(?=">\d<|" alt="\d")/g);
  expect(written).toEqual([
    '/p/docs/intro',
    '/p/docs/top',
    '/p/docs/c/',
    '/p/docs/a/own',
    '/p/',
    '/p/img/a.png',
    '/p/img/a.png',
  ]);
  expect(text('/p/docs/intro')).toMatch(
    /href="\/p\/docs\/a\/B">Docs<[^]*id="from-a-part"[^]*rel="next" href="\/p\/docs\/a\/B"/,
  );
  expect(text('/p/docs/quiet')).toContain('noindex');
  expect(leftOut).toContain('src/pages/team.js');
});

test('the latest version takes the docs’ place, with its own sidebar', async () => {
  const { urls, text } = await importedSite({
    'docusaurus.config.ts': config(
      'trailingSlash: false',
      "docs: { routeBasePath: '/', sidebarPath: require.resolve('./sidebars.js') }",
    ),
    'sidebars.js': "module.exports = { main: { Basics: ['a'] } };",
    'versions.json': '["2.0", "1.0"]',
    'docs/a.md': '[a](/a)',
    'versioned_docs/version-2.0/a.md': '',
    'versioned_docs/version-2.0/b/index.md': '',
    'versioned_sidebars/version-2.0-sidebars.json':
      '{ "main": [{ "type": "doc", "id": "b/index", "label": "Bee" }, "a"] }',
    'versioned_docs/version-1.0/a.md': '',
  });
  expect(urls).toEqual(['/1.0/a', '/a', '/b', '/blog', '/next/a']);
  expect(text('/next/a')).toMatch(/>Basics<[^]*<a href="\/a">a</);
  expect(text('/a')).toContain('<a href="/b">Bee</a>');
});

test('redirects that a function makes are listed', async () => {
  const options =
    "{ fromExtensions: ['html'], createRedirects: (path) => path.includes('/a') ? [path.replace('/docs', '/old')] : undefined }";
  const { redirects, text } = await importedSite({
    'docusaurus.config.js': config(`plugins: [['@docusaurus/plugin-client-redirects', ${options}]]`),
    'docs/1-a.md': '',
    'docs/b/index.md': '',
  });
  expect(redirects).toEqual(['/blog.html', '/docs/a.html', '/old/a']);
  expect(text('/old/a')).toContain('https://old.example/docs/a"');
});

test('the blog keeps its posts, lists and feeds', async () => {
  const { urls, text, warnings } = await importedSite({
    'docusaurus.config.js': config('', 'docs: false, blog: { postsPerPage: 3 }'),
    'blog/2020-01-02-Hi.md': page('title: Hi\ntags: [Big Cat]'),
    'blog/2020-02-03-folder/index.mdx': '![a](./a.png)',
    'blog/2020-02-03-folder/a.png': '',
    'blog/2020-03-04-late.md': page('date: 2021-01-01'),
    'blog/2020-04-05-x.md': page('slug: own'),
    'blog/undated.md': page('date: 2019-01-01'),
    'blog/2020-05-06-no.md': page('draft: true'),
  });
  const below = [
    '2020/01/02/Hi',
    '2020/02/03/folder',
    '2020/03/04/late',
    'archive',
    'own',
    'page/2',
    'tags',
    'tags/big-cat',
    'undated',
  ];
  expect(urls).toEqual(['/blog', ...below.map((path) => `/blog/${path}`)]);
  expect(warnings).toEqual([]);
  expect(text('/blog/rss.xml')).toMatch(/<guid[^>]*>https:\/\/old\.example\/blog\/2020\/01\/02\/Hi</);
  expect(text('/blog/atom.xml')).toContain('<id>https://old.example/blog/own</id>');
  expect(text('/blog/archive')).toContain('2020-01-02 <a href="/blog/2020/01/02/Hi">Hi</a>');
});

test('each page that is React code keeps its URL, title and plain text', async () => {
  const { urls, text, leftOut, warnings } = await importedSite({
    'docusaurus.config.js': config("themeConfig: { algolia: { appId: 'x' } }", 'blog: false'),
    'docs/a.md': '[Help](/help)',
    'src/pages/index.js': 'export default () => <Redirect to="/docs/a" />;',
    'src/pages/help/index.tsx':
      '<Layout title="Get help"><h2 id="chat">Chat</h2><p>Ask\n  us.</p><p>{code}</p></Layout>',
    'src/pages/help/_Card.tsx': '',
    'src/pages/help/index.test.tsx': '',
  });
  expect([urls, warnings]).toEqual([['/', '/docs/a', '/help/', '/search'], []]);
  expect(text('/')).toContain('<a href="/docs/a">Continue</a>');
  expect(text('/help/')).toMatch(/>Get help<[^]*<h2 id="chat">Chat<\/h2>\n<p>Ask us.<\/p>\n<\/article>/);
  expect(leftOut).toContain('src/pages/help/index.tsx, src/pages/index.js');
});

test('with no trailing slash, the tops of the docs and the blog are files, and redirects are folders', async () => {
  const redirects = "[['@docusaurus/plugin-client-redirects', { redirects: [{ from: '/was', to: '/docs' }] }]]";
  const { site, urls, all, warnings } = await importedSite({
    'docusaurus.config.js': config(`trailingSlash: false, plugins: ${redirects}`, 'blog: { postsPerPage: 1 }'),
    'docs/intro.md': page('slug: /', '[b](b.md)'),
    'docs/b.md': page('slug: /bee', '[top](/docs/)'),
    'blog/2020-01-02-a.md': '',
    'blog/2020-01-03-b.md': page('slug: /b'),
  });
  const blog = ['', '/2020/01/02/a', '/archive', '/b', '/page/2'].map((path) => `/blog${path}`);
  expect([urls, warnings]).toEqual([[...blog, '/docs', '/docs/bee'], []]);
  expect(all).toEqual(expect.arrayContaining(['/blog/rss.xml', '/was/']));
  expect(site.read('_pubmap/public/docs.html')).toContain('href="/docs/bee"');
});

test('a blog stays in its folder if a picture of it would take the place of a static one', async () => {
  const { all } = await importedSite({
    'docusaurus.config.js': config(),
    'blog/2020-01-02-a.md': '![](./a.png)',
    'blog/a.png': 'one',
    'static/a.png': 'two',
  });
  expect(all).toEqual(expect.arrayContaining(['/a.png', '/blog/', '/blog/a.png']));
});

test('the lists of a blog keep their ids, and tags and authors their own URLs', async () => {
  const { text, redirects, warnings } = await importedSite({
    'docusaurus.config.js': config('', 'blog: { postsPerPage: 1 }'),
    'blog/tags.yml': 'news: { permalink: /whats-new }',
    'blog/authors.yml': 'ann: { page: { permalink: /a } }\nbob: { page: true }',
    'blog/2020-01-02-a.mdx': page(
      'tags: [news, zoo]\nauthors: ann',
      '# A\n\n<!--more-->\n\n## Above\n\n{/* truncate */}\n\n## Below',
    ),
  });
  for (const path of ['/blog', '/blog/tags/news', '/blog/authors/ann']) {
    expect(text(path).match(/(?<=<h\d id=")\w+/g)).toEqual(['a', 'above']);
  }
  expect(text('/blog/tags')).toMatch(/<h2 id="N">[^]*<h2 id="Z">/);
  expect(text('/blog/archive')).toContain('<h2 id="2020">');
  expect([redirects, warnings]).toEqual([['/blog/authors/a', '/blog/authors/bob', '/blog/tags/whats-new'], []]);
});

test('a preset of another name is read as the classic one', async () => {
  const { urls } = await importedSite({
    'docusaurus.config.js': "module.exports = { presets: [['our-preset', { docs: { path: 'text' }, blog: false }]] };",
    'text/a.md': '',
  });
  expect(urls).toEqual(['/docs/a']);
});

test('headings keep their ids with a colon in them, and right below a tag', async () => {
  const { text } = await importedSite({
    'docusaurus.config.js': config(),
    'docs/a.md': '## Owner root:root `a:b`\n\n<details>\n```\none\n\ntwo\n```\n</details>\n## After',
  });
  expect(text('/docs/a').match(/(?<=<h2 id=")[\w-]+/g)).toEqual(['owner-root-ab', 'after']);
});

test('each locale has the redirects', async () => {
  const plugins = "[['@docusaurus/plugin-client-redirects', { redirects: [{ from: '/was', to: '/docs/a' }] }]]";
  const { text } = await importedSite({
    'docusaurus.config.js': config(`i18n: { defaultLocale: 'en', locales: ['en', 'de'] }, plugins: ${plugins}`),
    'docs/a.md': '',
    'i18n/de/docusaurus-plugin-content-docs/current/a.md': '',
  });
  expect(text('/de/was')).toContain('https://old.example/de/docs/a"');
});

test('a tag that is spelled in two cases keeps both URLs', async () => {
  const { urls, redirects } = await importedSite({
    'docusaurus.config.js': config('trailingSlash: false', 'blog: false'),
    'docs/a.md': page('tags: [DevOps]'),
    'docs/b.md': page('tags: [devops]'),
  });
  expect([urls.at(-1), redirects]).toEqual(['/docs/tags/dev-ops', ['/docs/tags/devops']]);
});
