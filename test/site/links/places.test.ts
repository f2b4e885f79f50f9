import { expect, test } from 'vitest';
import { ROOT } from '../../support/site.js';
import { published, publishedCleanly } from '../../support/published.js';

const inRepo = (keys = {}) => ({ roots: [{ ...ROOT, url: 'https://example.org/repo/', ...keys }] });

test('raw HTML in a page', async () => {
  const { site, links } = await publishedCleanly(
    {
      'content/i.png': '',
      'content/a, b.png': '',
      'content/a.md': `<img src="i.png" srcset="i.png 1x, a%2C%20b.png 2x">
<video poster="i.png" style="background: url(i.png)"></video>`,
      'content/b.html': '---\n---\n<a href="a.md">a</a>',
    },
    inRepo(),
  );
  expect(links('a/index.html')).toEqual(['/repo/i.png', '/repo/i.png 1x, /repo/a%2C%20b.png 2x', '/repo/i.png']);
  expect(site.read('public/a/index.html')).toContain('url(/repo/i.png)');
  expect(links('b/index.html')).toEqual(['/repo/a/']);
});

test.each([
  ['hostless', '@import "/repo/css/b.css"; a { b: url(/repo/i.png?v=1#x); c: url(data:,x); d: url(#y) }'],
  ['relative', '@import "b.css"; a { b: url(../i.png?v=1#x); c: url(data:,x); d: url(#y) }'],
])('a stylesheet with %s links', async (links, css) => {
  const { site } = await publishedCleanly(
    {
      'content/i.png': '',
      'content/css/b.css': '',
      'content/css/a.css': '@import "/css/b.css"; a { b: url(/i.png?v=1#x); c: url(data:,x); d: url(#y) }',
    },
    inRepo({ links }),
  );
  expect(site.read('public/css/a.css')).toBe(css);
});

test('the url filters', async () => {
  const { links } = await publishedCleanly(
    {
      'templates/page.liquid': `<a href="{{ '/a.md#x' | url }}"><a href="{{ '@/a.md' | absolute_url }}">{{ content }}`,
      'content/a.md': '# X',
      'content/d/b.liquid': `<a href="{{ '../a.md' | url }}"><a href="{{ 'https://example.com/' | url }}">`,
    },
    inRepo(),
  );
  expect(links('d/b/index.html')).toEqual([
    '/repo/a/#x',
    'https://example.org/repo/a/',
    '/repo/a/',
    'https://example.com/',
  ]);
});

test('a URL that a template made is not resolved a second time', async () => {
  const { links } = await publishedCleanly(
    {
      'content/a.md': '',
      'content/repo/a.md': '',
      'content/index.liquid': `<a href="{{ 'a.md' | url }}"></a>`,
      'content/b.md': `---\nliquid: true\n---\n[x]({{ 'a.md' | url }}) [y](a.md)`,
    },
    inRepo(),
  );
  expect(links('index.html')).toEqual(['/repo/a/']);
  expect(links('b/index.html')).toEqual(['/repo/a/', '/repo/a/']);
});

test('a link means the same when it is spelled like a URL that the page already holds', async () => {
  const { links } = await publishedCleanly(
    {
      'templates/page.liquid': `{{ content }}<a href="{{ '/' | url }}"></a>`,
      'content/index.md': '',
      'docs/index.md': '[x](@content/index.md)',
    },
    { roots: [ROOT, { source: 'docs', output: 'public/docs', url: 'https://example.org/docs/' }] },
  );
  expect(links('docs/index.html')).toEqual(['/', '/docs/']);
});

test('a fragment that a template adds to a URL is checked', async () => {
  const { diagnostics } = await published({
    'templates/page.liquid': '<a href="{{ root.home.url }}#gone"></a>',
    'content/index.md': '',
  });
  expect(diagnostics).toMatchObject([{ code: 'broken-fragment' }]);
});

test('literal links in a template are checked but not rewritten', async () => {
  const { links, diagnostics } = await published(
    {
      'templates/page.liquid': '<a href="/repo/a/"></a>\n<a href="/a/"></a>',
      'content/a.md': '',
      'content/b.md': '',
    },
    inRepo(),
  );
  expect(links('b/index.html')).toEqual(['/repo/a/', '/a/']);
  expect(diagnostics).toMatchObject([{ code: 'broken-link', file: 'templates/page.liquid', line: 2 }]);
});

test('copied HTML is checked but not rewritten', async () => {
  const html = '<a href="a/#x"></a>\n<a href="a.md"></a>';
  const { site, diagnostics } = await published({ 'content/a.md': '# X', 'content/old.html': html });
  expect(site.read('public/old.html')).toBe(html);
  expect(diagnostics).toMatchObject([{ code: 'broken-link', file: 'content/old.html', line: 2 }]);
});

const post = { 'content/blog/i.png': '', 'content/blog/post.md': '![](i.png) [x](#end)\n\n## End' };

test.each([
  ['hostless', 'content', ['/repo/blog/i.png', '/repo/blog/post/#end']],
  ['relative', 'content', ['blog/i.png', 'blog/post/index.html#end']],
  ['relative', 'excerpt', ['blog/i.png', 'blog/post/index.html#end']],
])('with %s links, the %s of a page works in another', async (style, field, expected) => {
  const { links } = await publishedCleanly(
    { ...post, 'content/index.liquid': `{{ page.children.first.${field} }}` },
    inRepo({ links: style }),
  );
  expect(links('index.html')).toEqual(expected);
  expect(links('blog/post/index.html')[1]).toBe('#end');
});

test('a feed has absolute links', async () => {
  const { site } = await publishedCleanly(
    {
      ...post,
      'content/feed.xml.liquid': '{% for p in pages %}<id>{{ p.url }}</id>{{ p.content | escape }}{% endfor %}',
    },
    inRepo({ links: 'relative' }),
  );
  const feed = site.read('public/feed.xml');
  expect(feed).toContain('<id>https://example.org/repo/blog/post/</id>&lt;p&gt;');
  expect(feed).toContain('https://example.org/repo/blog/i.png');
  expect(feed).toContain('https://example.org/repo/blog/post/#end');
});

test('a folder whose name starts with "@" is found where no root has that name', async () => {
  const { links } = await publishedCleanly({ 'content/api/index.md': '[x](@org/a.md)', 'content/api/@org/a.md': 'x' });
  expect(links('api/index.html')).toEqual(['/api/@org/a/']);
});
