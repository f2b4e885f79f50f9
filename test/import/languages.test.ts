import { expect, test } from 'vitest';
import { linksIn, part } from '../features/theme/themed.js';
import { importedSite } from '../support/importing.js';

const page = (matter = '', body = 'text') => `---\n${matter}\n---\n${body}\n`;
const HUGO = 'baseURL = "https://example.org/"\ndisableKinds = ["taxonomy", "term"]\n';

test('Hugo, with languages in file names', async () => {
  const { urls, all, redirects, text, warnings } = await importedSite({
    'hugo.toml': `${HUGO}title = "Site"
      [languages.en]
      [languages.zh-Hans]
      title = "站点"
      languageName = "中文"
      languageCode = "zh-Hans"
      [[languages.zh-Hans.menus.main]]
      name = "关于"
      pageRef = "/about"
      [languages.fr]
      disabled = true`,
    'content/about.en.md': page(),
    'content/about.zh-Hans.md': page('slug: guanyu', '[x]({{< relref "posts/trip" >}})'),
    'content/about.fr.md': page(),
    'content/own.zh-hans.md': page('url: /own/'),
    'content/posts/trip/index.md': page('slug: far'),
    'content/posts/trip/index.zh-hans.md': page('', '![a](a.png)'),
    'content/posts/trip/a.png': 'x',
  });
  expect(warnings).toEqual([]);
  expect(urls).toEqual([
    '/',
    '/about/',
    '/posts/',
    '/posts/far/',
    '/zh-hans/',
    '/zh-hans/guanyu/',
    '/zh-hans/own/',
    '/zh-hans/posts/',
    '/zh-hans/posts/trip/',
  ]);
  expect(all).toContain('/zh-hans/index.xml');
  expect(redirects).toEqual(expect.arrayContaining(['/en/', '/own/']));
  expect(text('/zh-hans/guanyu/')).toMatch(
    /lang="zh-Hans"[^]*站点[^]*href="\/zh-hans\/guanyu\/">关于[^]*href="\/zh-hans\/posts\/trip\/">x/,
  );
  expect(text('/zh-hans/posts/trip/')).toContain('src="/posts/far/a.png"');
});

test('Hugo, with a folder and a prefix for each language', async () => {
  const { urls, text } = await importedSite({
    'hugo.toml': `${HUGO}defaultContentLanguage = "de"\ndefaultContentLanguageInSubdir = true
      [languages.de]
      contentDir = "content/german"
      [languages.ar]
      contentDir = "content/arabic"
      permalinks = { posts = "/p/:filename/" }`,
    'content/german/posts/a.md': page('translationKey: k'),
    'content/arabic/posts/b.md': page('translationKey: k'),
  });
  expect(urls).toEqual(['/ar/', '/ar/p/b/', '/ar/posts/', '/de/', '/de/posts/', '/de/posts/a/']);
  expect(text('/de/posts/a/')).toContain('hreflang="ar" href="https://example.org/ar/p/b/"');
});

test('Hugo, with a host for each language', async () => {
  const { site } = await importedSite({
    'hugo.toml': `${HUGO}[languages.en]\nbaseURL = "https://example.org/"\n[languages.de]\nbaseURL = "https://example.de"`,
    'content/a.md': page(),
    'content/a.de.md': page(),
  });
  const urls = site.manifest().files.map(({ url }) => url);
  expect(urls.filter((url) => url.endsWith('/a/')).sort()).toEqual(['https://example.de/a/', 'https://example.org/a/']);
});

test('Docusaurus, with its locales, their labels, and the URLs of untranslated pages', async () => {
  const docs = 'i18n/pt-BR/docusaurus-plugin-content-docs/current';
  const { urls, redirects, text, warnings } = await importedSite({
    'docusaurus.config.js': `module.exports = { title: 'Kit', url: 'https://old.example', baseUrl: '/p/', presets: [['classic', {}]],
      i18n: { defaultLocale: 'en', locales: ['pt-BR', 'en'] },
      themeConfig: { navbar: { items: [{ type: 'doc', docId: 'intro', label: 'Docs' }] } } };`,
    'docs/intro.md': '# Intro',
    'docs/guide/_category_.json': '{ "label": "Guide" }',
    'docs/guide/a.md': '# A',
    'docs/guide/b.md': '# B',
    'blog/2024-01-02-hi.md': '# Hi',
    'src/pages/index.js': '',
    'static/img/a.png': 'x',
    [`${docs}/intro.md`]:
      '# Início\n[1](guide/a.md) [2](/docs/guide/a) [3](guide/b.md) [4](./guide/b) ![5](/img/a.png)',
    [`${docs}/guide/a.md`]: '# Um',
    [`${docs}.json`]: '{ "sidebar.defaultSidebar.category.Guide": { "message": "Guia" } }',
    'i18n/pt-BR/docusaurus-plugin-content-blog/2024-01-02-hi.md': '# Oi',
    'i18n/pt-BR/docusaurus-theme-classic/navbar.json': '{ "item.label.Docs": { "message": "Manual" } }',
  });
  expect(warnings).toEqual([]);
  expect(urls.filter((url) => url.includes('pt-BR'))).toEqual(
    ['blog', 'blog/2024/01/02/hi', 'docs/guide/a', 'docs/intro'].map((path) => `/p/pt-BR/${path}`),
  );
  expect(redirects).toEqual(['/p/pt-BR/', '/p/pt-BR/blog/archive', '/p/pt-BR/docs/guide/b']);
  const html = text('/p/pt-BR/docs/intro');
  expect(linksIn(part(html, '<article'))).toEqual([
    '/p/pt-BR/docs/guide/a',
    '/p/pt-BR/docs/guide/a',
    '/p/docs/guide/b',
    '/p/pt-BR/docs/guide/b',
  ]);
  expect(html).toMatch(/href="\/p\/pt-BR\/docs\/intro">Manual[^]*>Guia<[^]*lang="en" dir="ltr">B</);
});
