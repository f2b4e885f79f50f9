import { expect, test } from 'vitest';
import { siteWith } from '../../support/site.js';
import { ROOT } from '../../support/site.js';
import { linksTo, published, publishedCleanly } from '../../support/published.js';

const roots = [{ ...ROOT, url: 'https://example.org/repo/' }];
const short = (url) => url.replace('https://example.org', '');
const redirectsOf = (site) =>
  Object.fromEntries(
    site.manifest().files.flatMap(({ url, redirect }) => (redirect ? [[short(url), short(redirect)]] : [])),
  );

test('each alias is a redirect, and a link may name one', async () => {
  const { site, links } = await publishedCleanly(
    {
      'content/new.md': `---
aliases: [/old/, older, 2020/a b.html, 'https://example.org/repo/full/', /new/]
redirect_from: /old/
---`,
      'content/index.md': linksTo('/old/'),
    },
    { roots },
  );
  expect(redirectsOf(site)).toEqual({
    '/repo/old/': '/repo/new/',
    '/repo/older/': '/repo/new/',
    '/repo/2020/a%20b.html': '/repo/new/',
    '/repo/full/': '/repo/new/',
  });
  expect(site.read('public/old/index.html')).toContain('content="0; url=/repo/new/"');
  expect(links('old/index.html')).toEqual(['https://example.org/repo/new/', '/repo/new/']);
  expect(links('index.html')).toEqual(['/repo/old/']);
  site.expectManifestMatchesDisk();
});

test('a redirect follows the link style', async () => {
  const files = { 'content/new.md': '---\naliases: a/b/\n---\n' };
  const { site } = await publishedCleanly(files, { roots: [{ ...ROOT, links: 'relative' }] });
  expect(site.read('public/a/b/index.html')).toContain('url=../../new/index.html"');
});

test.each(['https://example.com/old/', 'http://localhost:PORT/', '../up'])(
  'the alias %s is an error',
  async (alias) => {
    const { diagnostics } = await published({ 'content/a.md': `---\ntitle: A\naliases: ['${alias}']\n---\n` });
    expect(diagnostics).toMatchObject([{ severity: 'error', code: 'bad-place', file: 'content/a.md', line: 3 }]);
  },
);

test('an alias aimed at a real page names both, and nothing is written', async () => {
  const { site, diagnostics } = await published({ 'content/a.md': '---\naliases: /b/\n---\n', 'content/b.md': '' });
  expect(diagnostics).toMatchObject([{ code: 'collision', message: expect.stringMatching(/b\.md.*a\.md/) }]);
  expect(site.list()).toEqual([]);
});

test("the config's redirects", async () => {
  const redirects = {
    '/chain/': '/a/',
    '/a/': 'new.md#é',
    '/repo/b.html': '@/new.md',
    'https://example.org/repo/c/': 'https://example.com/"<x>',
    '/d/': null,
  };
  const { site } = await publishedCleanly({ 'content/new.md': '# É' }, { roots, redirects });
  expect(redirectsOf(site)).toEqual({
    '/repo/chain/': '/repo/a/',
    '/repo/a/': '/repo/new/#%C3%A9',
    '/repo/b.html': '/repo/new/',
    '/repo/c/': 'https://example.com/%22%3Cx%3E',
  });
  expect(site.manifest().gone).toEqual(['https://example.org/repo/d/']);
});

test.each([
  ['warning', 'broken-link', '/old/', '/nowhere/'],
  ['error', 'bad-place', '/old/', 'http://localhost:PORT/'],
  ['error', 'bad-place', 'http://[bad/', '/'],
  ['error', 'bad-place', 'https://example.com/old/', '/'],
  ['error', 'bad-place', '/old/', '/old/'],
  ['error', 'bad-place', '/old/', 'https://example.org/old/?a'],
])('%s %s for a redirect from %s to %s', async (severity, code, old, link) => {
  const { diagnostics } = await published({ 'content/index.md': '' }, { redirects: { [old]: link } });
  expect(diagnostics).toMatchObject([{ severity, code, file: 'publish.config.ts', line: expect.any(Number) }]);
});

test.each(['/old/*', '/*.php', 'https://example.org/old/**', '/blog/:year/:slug', ':name'])(
  'the pattern %s gets a warning and no file, as an alias and in the config',
  async (old) => {
    const site = await siteWith({ 'content/a.md': `---\naliases: ["${old}"]\n---\n` }, { redirects: { [old]: '/a/' } });
    expect((await site.build()).diagnostics).toMatchObject([
      { severity: 'warning', code: 'old-url', file: 'content/a.md', line: 2 },
      { severity: 'warning', code: 'old-url', file: 'publish.config.ts' },
    ]);
    expect(site.manifest().files.filter(({ kind }) => kind === 'redirect')).toEqual([]);
  },
);

test('an old URL with a query or a fragment gets a warning, and one with escapes or an inner colon none', async () => {
  const olds = ['/index.php?p=1', '/faq#old', '/star%2A/', '/wiki/Help:Links'];
  const site = await siteWith(
    { 'content/a.md': '' },
    { redirects: Object.fromEntries(olds.map((old) => [old, '/a/'])) },
  );
  const { diagnostics } = await site.build();
  expect(diagnostics.map(({ message }) => /"(.*)" has a query/.exec(message)?.[1])).toEqual(olds.slice(0, 2));
  expect(site.list()).toEqual(expect.arrayContaining(['star*/index.html', 'wiki/Help:Links/index.html']));
});
