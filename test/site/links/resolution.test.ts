import { describe, expect, test } from 'vitest';
import { ROOT } from '../../support/site.js';
import { linksTo, published, publishedCleanly } from '../../support/published.js';

const inRepo = (keys = {}) => ({ roots: [{ ...ROOT, url: 'https://example.org/repo', ...keys }] });

test('each way to write a link', async () => {
  const cases = {
    'guide.md': '/repo/docs/guide/',
    guide: '/repo/docs/guide/',
    './guide.md?a=1&b=2#top': '/repo/docs/guide/?a=1&b=2#top',
    '../img/a.png': '/repo/img/a.png',
    'guide.md/#top': '/repo/docs/guide/#top',
    '../guide/': '/repo/docs/guide/',
    '.': '/repo/docs/',
    '..': '/repo/',
    'README.md': '/repo/docs/',
    '/': '/repo/',
    '/about/': '/repo/about/',
    '/about': '/repo/about/',
    '/about.md': '/repo/about/',
    '/about/index.html': '/repo/about/',
    '/repo/about/': '/repo/about/',
    '/moved.md': '/repo/elsewhere/',
    '/elsewhere/': '/repo/elsewhere/',
    '/sitemap.xml': '/repo/sitemap.xml',
    '@/about.md': '/repo/about/',
    '@content/docs/': '/repo/docs/',
  };
  const { links } = await publishedCleanly(
    {
      'content/index.md': '',
      'content/about.md': '',
      'content/moved.md': '---\npermalink: /elsewhere/\n---\n',
      'content/img/a.png': '',
      'content/docs/README.md': '',
      'content/docs/guide.md': '# Top',
      'content/docs/from.md': linksTo(...Object.keys(cases)),
    },
    inRepo(),
  );
  expect(links('docs/from/index.html')).toEqual(Object.values(cases));
});

test('a link with a scheme or a host means itself, however malformed', async () => {
  const own = ['https://example.com/a.md', '//example.com/a', 'mailto:a@example.com', 'http://localhost:PORT/', '?q=1'];
  const { links } = await publishedCleanly({ 'content/index.md': linksTo(...own) });
  expect(links('index.html')).toEqual(own);
});

test('a link that hides a malformed host is only a warning', async () => {
  const { ok, diagnostics } = await published({ 'content/index.md': '<a href="/\t/host:port/">x</a>' });
  expect(ok).toBe(true);
  expect(diagnostics).toMatchObject([{ code: 'broken-link' }]);
});

test('every spelling of a name finds it, and the link is encoded once', async () => {
  const cases = {
    'my%20note.md': '/my%20note/',
    '<my note.md>': '/my%20note/',
    'thèse.md': '/th%C3%A8se/',
    'th%C3%A8se.md': '/th%C3%A8se/',
    'the\u0300se.md': '/th%C3%A8se/',
    '50%.md': '/50%25/',
    '50%25.md': '/50%25/',
    'issue%20%234.md': '/issue%20%234/',
    'v1.2': '/v1.2/',
    'q&a.md': '/q&a/',
  };
  const names = ['my note', 'thèse', '50%', 'issue #4', 'v1.2', 'q&a'];
  const { links } = await publishedCleanly({
    ...Object.fromEntries(names.map((name) => [`content/${name}.md`, ''])),
    'content/index.md': linksTo(...Object.keys(cases)),
  });
  expect(links('index.html')).toEqual(Object.values(cases));
});

// Windows has no such file names.
describe.skipIf(process.platform === 'win32')('names that look like URL syntax', () => {
  test('a list encodes # and ?', async () => {
    const { links } = await publishedCleanly({
      'content/index.liquid': '{% for p in page.children %}<a href="{{ p.url }}"></a>{% endfor %}',
      'content/issue #4.md': '',
      'content/why?.md': '',
    });
    expect(links('index.html')).toEqual(['/issue%20%234/', '/why%3F/']);
  });

  test('a relative link to a name with a colon is not a scheme', async () => {
    const { links } = await publishedCleanly(
      { 'content/a:b.md': linksTo('./a:b.md'), 'content/index.md': linksTo('./a:b.md') },
      inRepo({ links: 'relative', urlStyle: 'file' }),
    );
    expect([...links('index.html'), ...links('a:b.html')]).toEqual(['./a:b.html', './a:b.html']);
  });
});

test.each([
  ['hostless', 'directory', ['/repo/b/', '/repo/', '/repo/d/i.png']],
  ['hostless', 'file', ['/repo/b.html', '/repo/', '/repo/d/i.png']],
  ['hostless', 'extensionless', ['/repo/b', '/repo/', '/repo/d/i.png']],
  ['absolute', 'directory', ['b/', '', 'd/i.png'].map((path) => `https://example.org/repo/${path}`)],
  ['absolute', 'file', ['b.html', '', 'd/i.png'].map((path) => `https://example.org/repo/${path}`)],
  ['absolute', 'extensionless', ['b', '', 'd/i.png'].map((path) => `https://example.org/repo/${path}`)],
  ['relative', 'directory', ['../../b/index.html', '../../index.html', '../i.png']],
  ['relative', 'file', ['../b.html', '../index.html', 'i.png']],
  ['relative', 'extensionless', ['../b.html', '../index.html', 'i.png']],
])('%s links with %s URLs', async (style, urlStyle, expected) => {
  const { links } = await publishedCleanly(
    {
      'content/index.md': '',
      'content/b.md': '',
      'content/d/i.png': '',
      'content/d/a.md': linksTo('../b.md', '/', 'i.png'),
    },
    inRepo({ links: style, urlStyle }),
  );
  expect(links(urlStyle === 'directory' ? 'd/a/index.html' : 'd/a.html')).toEqual(expected);
});

test('a 404 page is shown at any depth, so its links are never relative', async () => {
  const files = { 'content/index.md': '', 'content/404.md': linksTo('index.md') };
  const { links } = await publishedCleanly(files, inRepo({ links: 'relative' }));
  expect(links('404.html')).toEqual(['/repo/']);
});

test('a host-relative root', async () => {
  const files = { 'content/a.md': '', 'content/index.md': linksTo('a.md', '/a/', '/docs/a/') };
  const { links } = await publishedCleanly(files, inRepo({ url: '/docs/' }));
  expect(links('index.html')).toEqual(['/docs/a/', '/docs/a/', '/docs/a/']);
});

test.each([
  ['hostless', '/docs/guide/'],
  ['relative', 'docs/guide/index.html'],
  ['absolute', 'https://example.org/docs/guide/'],
])('%s links across roots and hosts', async (style, guide) => {
  const { links } = await publishedCleanly(
    {
      'content/index.md': linksTo(
        '@docs/guide.md',
        '../docs/guide.md',
        '/docs/guide/',
        '@cdn/a.png',
        '../assets/a.png',
      ),
      'docs/index.md': '',
      'docs/guide.md': linksTo('/', '@content/'),
      'assets/a.png': '',
    },
    {
      roots: [
        { ...ROOT, output: 'public/www', links: style },
        { source: 'docs', output: 'public/www/docs', url: 'https://example.org/docs/' },
        { name: 'cdn', source: 'assets', output: 'public/cdn', url: 'https://cdn.example.org/', render: false },
      ],
    },
  );
  const picture = 'https://cdn.example.org/a.png';
  expect(links('www/index.html')).toEqual([guide, guide, guide, picture, picture]);
  expect(links('www/docs/guide/index.html')).toEqual(['/docs/', '/']);
});
