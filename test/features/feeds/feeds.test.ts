import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { built, page } from '../../support/listings.js';
import { ROOT } from '../../support/site.js';
import { needTool } from '../../support/tools.js';

const blog = { 'content/blog/index.md': page({ title: 'Blog', feed: true }) };

test('a post is in the feed with absolute links, and an added one follows', async () => {
  const site = await built({
    ...blog,
    'content/blog/2024/a.md': page({ title: 'A', date: '2024-03-01' }, '![](cat.png) [up](#top-note)\n\n# Top note'),
    'content/blog/2024/cat.png': 'png',
  });
  const feed = site.read('public/blog/feed.xml');
  expect(feed).toContain('src=&quot;https://example.org/blog/2024/cat.png&quot;');
  expect(feed).toContain('href=&quot;https://example.org/blog/2024/a/#top-note&quot;');
  expect(site.manifest().files.find(({ path }) => path === 'blog/feed.xml')).toMatchObject({
    kind: 'generated',
    type: 'application/atom+xml; charset=utf-8',
  });
  site.write('content/blog/b.md', page({ title: 'B', date: '2024-04-01' }));
  await site.build();
  expect(site.read('public/blog/feed.xml')).toMatch(/<title>B<\/title>[^]*<title>A<\/title>/);
  expect(site.read('public/sitemap.xml')).toContain('/blog/b/');
});

test('another’s feed parser reads it, whatever a post holds', async ({ skip }) => {
  const python = ['/usr/bin/python3', 'python3'].find(
    (path) => spawnSync(path, ['-c', 'import feedparser']).status === 0,
  );
  needTool(skip, 'Python’s feedparser', python !== undefined);
  const title = '<script> & "quotes" ]]>';
  const site = await built(
    {
      ...blog,
      'content/blog/a.md': page({ title, date: '2024-03-01 10:00', tags: ['a&b'] }, 'Bell \x07\x1b and `]]>`.'),
    },
    { site: { title: 'Site' }, timezone: 'Europe/Berlin' },
  );
  const script = `import feedparser, json, sys
f = feedparser.parse(sys.stdin.buffer.read()); e = f.entries[0]
print(json.dumps([bool(f.bozo), f.version, f.feed.title, f.feed.author, e.title, e.link, e.published, e.tags[0].term, e.content[0].value]))`;
  const { stdout } = spawnSync(python!, ['-c', script], {
    input: site.read('public/blog/feed.xml'),
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout)).toEqual([
    false,
    'atom10',
    'Blog · Site',
    'Site',
    title,
    'https://example.org/blog/a/',
    '2024-03-01T10:00:00+01:00',
    'a&b',
    '<p>Bell  and <code>]]&gt;</code>.</p>',
  ]);
});

test('a source wins over the feed, and a root with no host gets a warning', async () => {
  const site = await built({ ...blog, 'content/blog/feed.xml.liquid': '<own/>' });
  expect(site.read('public/blog/feed.xml')).toBe('<own/>');
  site.configure({ roots: [{ ...ROOT, url: '/' }] });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'feed', file: 'content/blog/index.md' }]);
});
