import { describe, expect, it } from 'vitest';
import type { UserConfig, UserRoot } from '../../../src/index.js';
import { styled } from '../../../src/site/name-styles.js';
import { type Files, ROOT, siteWith } from '../../support/site.js';

const page = (matter = '') => `---\n${matter}\n---\ntext\n`;

async function built(files: Files, keys: Partial<UserRoot>, config: Partial<UserConfig> = {}) {
  const sources = Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text]));
  const site = await siteWith(sources, { ...config, roots: [{ ...ROOT, ...keys }] });
  const result = await site.build();
  const shown = site.manifest().files.filter(({ path }) => !/^(sitemap.xml|robots.txt|404.html)$/.test(path));
  const urls = shown.map(({ url }) => decodeURIComponent(url.slice(ROOT.url.length - 1))).sort();
  return { site, urls, codes: result.diagnostics.map(({ code }) => code) };
}

describe('permalinks', () => {
  it('fills in dates, slugs and categories, and lets front matter win', async () => {
    const { urls } = await built(
      {
        'posts/2020-01-02-My_Doc v1.md': page('categories: Big cat'),
        'posts/b.md': page('date: 2020-03-01 23:00 -0500\nslug: own'),
        'posts/2021-05-06-c.md': page('permalink: /:year/:title/'),
        'x.md': page('permalink: /y'),
      },
      {
        urlStyle: 'extensionless',
        placeholders: { title: 'slug|dashed' },
        permalinks: { 'posts/**': '/:{categories|lower}/:year/:month/:day/:title.html' },
      },
    );
    expect(urls).toEqual(['/2020/03/02/own.html', '/2021/c/', '/big/cat/2020/01/02/My_Doc-v1.html', '/y']);
  });

  it('can take a date as it was written, from another key', async () => {
    const files = { 'a.md': page('publishDate: 2020-03-01 23:00 -0500') };
    const keys = { permalinks: { '**': '/:day/:slug/' }, urlDates: 'written', dateKeys: ['publishDate'] } as const;
    expect((await built(files, keys)).urls).toEqual(['/01/a/']);
  });

  it('takes the first choice that has a value', async () => {
    const { site, urls } = await built(
      {
        'd/01-a/02-B.md': page(),
        'd/01-a/index.md': page(),
        'd/01-a/c.md': page('slug: /top'),
        'd/01-a/e.md': page('slug: ../up'),
        'd/01-a/f.md': page('id: g'),
        'blog/2020-01-02-Hi.md': page(),
        'blog/plain.md': page(),
      },
      {
        urlStyle: 'slashless',
        permalinks: {
          'd/**': '/docs/:{folder|unnumbered}/:{slug,id,name|unnumbered}',
          'blog/**': ['/blog/:{slug,}', '/blog/:year/:slug', '/blog/:path'],
        },
      },
    );
    expect(urls).toEqual([
      '/blog/2020/Hi',
      '/blog/plain',
      '/docs/a/',
      '/docs/a/B',
      '/docs/a/g',
      '/docs/top',
      '/docs/up',
    ]);
    expect(site.exists('public/docs/a/B/index.html')).toBe(true);
  });

  it('captures folders, and keeps an index in its folder', async () => {
    const files = { 'pkg/a/src/b/c.md': page(), 'pkg/a/src/index.md': page(), 'README.md': page('slug: s') };
    const keys = { permalinks: { 'pkg/:id/src/**': '/:id/:path.html' }, indexNames: ['index'], ignoreKeys: ['slug'] };
    expect((await built(files, keys)).urls).toEqual(['/README/', '/a/', '/a/b/c.html']);
  });

  it('warns of a page that cannot fill its pattern, and refuses an unknown placeholder', async () => {
    const { urls, codes } = await built({ 'a.md': page() }, { permalinks: { '**': '/:year/:slug/' } });
    expect([urls, codes]).toEqual([['/a/'], ['odd-place']]);
    expect((await built({ 'a.md': page() }, { permalinks: { '**': '/:yaer/' } })).codes).toEqual(['bad-place']);
  });

  it.each([
    ['plain', 'My Post_v1.2 (Café)! - C++', 'My-Post_v1.2-Café-C++'],
    ['slug', 'My_Doc v1!', 'my-doc-v1'],
    ['words', "What's new? A & B", 'whats-new-a--b'],
    ['kebab', 'bigCat Über v2', 'big-cat-uber-v-2'],
    ['unnumbered', '01 - a/1.2-b/2020-01-02-c', 'a/1.2-b/2020-01-02-c'],
  ])('has the style %s', (style, name, expected) => expect(styled(name, [style])).toBe(expected));
});

describe('bundles and sections', () => {
  it('moves files with their page, and makes the missing listings', async () => {
    const { site, urls } = await built(
      {
        'Posts/My Trip/index.md': '---\nslug: Far Away\n---\n![](img/A.png)',
        'Posts/My Trip/img/A.png': 'x',
        'Posts/My Trip/notes.md': page(),
        'hidden/_index.md': page('build: { render: never }'),
        'hidden/a.md': page('url: /Kept/'),
      },
      { bundles: true, sections: ['.', '*'], urlNames: ['plain', 'lower'] },
    );
    expect(urls).toEqual(['/', '/Kept/', '/posts/', '/posts/far-away/', '/posts/far-away/img/A.png']);
    expect(site.read('public/posts/far-away/index.html')).toContain('src="/posts/far-away/img/A.png"');
  });

  it('hands down every key of a cascade, and rebuilds when one changes', async () => {
    const index = (colour: string) => page(`cascade: { params: { colour: ${colour} }, build: { list: local } }`);
    const files = { 'a/_index.md': index('red'), 'a/b.md': '---\nliquid: true\n---\n{{ page.colour }}' };
    const { site } = await built({ ...files, 'c.md': page() }, { cascade: true });
    expect(site.read('public/sitemap.xml')).not.toContain('/a/b/');
    site.write('content/a/_index.md', index('teal'));
    await site.build();
    expect(site.read('public/a/b/index.html')).toContain('teal');
  });
});

describe('listings at chosen URLs', () => {
  const posts = {
    'blog/2020-01-02-a.md': page('tags: [Big Cat, C++]\ntitle: A & B'),
    'blog/2021-01-02-b.md': page('tags: [big cat]'),
  };

  it('places terms, archives and further pages', async () => {
    const { urls } = await built(posts, {
      taxonomies: [
        { key: 'tags', path: '/t/:{term|plain|lower}/', index: '/t/' },
        { key: ':year', path: '/archive/:term/', index: false },
      ],
      defaults: { 'tags/big-cat': { paginate: 1 } },
      paging: { path: 'p:num/', redirectFirst: true },
    });
    expect(urls.filter((url) => !url.startsWith('/blog'))).toEqual(
      '/archive/2020/ /archive/2021/ /t/ /t/big-cat/ /t/big-cat/p1/ /t/big-cat/p2/ /t/c++/'.split(' '),
    );
  });

  it('writes feeds in either format, with the chosen entries and ids', async () => {
    const { site } = await built(posts, {
      sections: ['*'],
      feeds: [
        { path: 'index.xml', format: 'rss', listings: ['**'] },
        { path: 'feed/c.xml', pages: ['blog/**'], where: { tags: 'C++' }, id: 'slug' },
      ],
    });
    const rss = site.read('public/blog/index.xml');
    expect(rss).toContain('<title>A &amp; B</title>');
    expect(rss).toContain('<guid>https://example.org/blog/2020-01-02-a/</guid>');
    expect(rss).toContain('<pubDate>Thu, 02 Jan 2020 00:00:00 +0000</pubDate>');
    expect(site.read('public/feed/c.xml').match(/(?<=<id>)[^<]+/g)).toEqual([
      'https://example.org/feed/c.xml',
      'https://example.org/blog/a',
    ]);
  });
});

describe('old URLs', () => {
  it('lets a page win over an alias, and the first alias over the second', async () => {
    const files = { 'a/p.md': page('aliases: [x, ../y, q]'), 'a/q.md': page('aliases: [/y]') };
    const { site, urls, codes } = await built(files, { relativeAliases: true }, { collisions: 'warn' });
    expect(urls).toEqual(['/a/p/', '/a/q/', '/a/x/', '/y/']);
    expect(codes).toEqual(['collision', 'collision']);
    expect(site.read('public/y/index.html')).toContain('/a/p/');
  });

  it('follows the plain rules of _redirects', async () => {
    const rules =
      '# old\r\n/old /a/ 301\r\n/a /b\r\n/x/* /a/:splat\r\n/proxy /a/ 200\r\n/out https://other.example/ # why\r\n';
    const { urls } = await built({ 'a.md': page(), _redirects: rules }, { redirectsFile: true });
    expect(urls).toEqual(['/_redirects', '/a/', '/old/', '/out/']);
  });
});
