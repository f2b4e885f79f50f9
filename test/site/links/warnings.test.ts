import { expect, test } from 'vitest';
import { linksTo, published, publishedCleanly } from '../../support/published.js';

test('a dead link stays as written, with a warning at its place', async () => {
  const { ok, diagnostics, links } = await published({
    'content/guide.md': '',
    'content/blog/hello.md': '---\ntitle: Hello\n---\n\nRead [the guide](../guid.md) first.',
  });
  expect(ok).toBe(true);
  expect(links('blog/hello/index.html')).toEqual(['../guid.md']);
  expect(diagnostics).toEqual([
    {
      severity: 'warning',
      code: 'broken-link',
      message: 'no page or file at "../guid.md"',
      file: 'content/blog/hello.md',
      line: 5,
      column: 18,
      length: 10,
      hint: 'Did you mean "../guide.md"?',
    },
  ]);
});

test.each([
  ['Guide.md', 'Did you mean "guide.md"?'],
  ['guide.html', 'Did you mean "guide.md"?'],
  ['/guid.md', 'Did you mean "/guide.md"?'],
  ['moved.md', 'Did you mean "deep/moved.md"?'],
  ['@contnt/guide.md', 'No root is named "contnt". Did you mean "content"?'],
  ['draft.md', 'That page is a draft'],
  ['deep\\moved.md', 'with "/"'],
  ['www.example.com', 'starts with "https://"'],
  ['../../outside.md', 'write the full URL'],
])('the hint for %s', async (link, hint) => {
  const { diagnostics } = await published({
    'content/index.md': linksTo(link),
    'content/guide.md': '',
    'content/deep/moved.md': '',
    'content/draft.md': '---\ndraft: true\n---\n',
  });
  expect(diagnostics).toMatchObject([{ code: 'broken-link', line: 1, column: 5, hint: expect.stringContaining(hint) }]);
});

test('dead links in srcset, CSS and the url filter', async () => {
  const { diagnostics } = await published({
    'content/a.md': '\n<img srcset="one.png 1x,\n two.png 2x">',
    'content/b.css': '\n\na { b: url(three.png) }',
    'templates/page.liquid': `{{ content }}\n{{ '/four.css' | url }}`,
  });
  expect(diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`)).toEqual([
    'broken-link content/a.md:2',
    'broken-link content/a.md:3',
    'broken-link content/b.css:3',
    'broken-link templates/page.liquid:2',
  ]);
});

test('a dead link in a body is reported once, at its own file, wherever the body is shown', async () => {
  const { diagnostics } = await published({
    'content/index.liquid': '{{ page.children.first.content }}',
    'content/a.md': linksTo('gone.md'),
  });
  expect(diagnostics).toMatchObject([{ file: 'content/a.md', line: 1 }]);
});

test('fragments that lead somewhere', async () => {
  await publishedCleanly({
    'templates/page.liquid': '<main id="main">{{ content }}</main>',
    'content/a.md': '# Thèse\n\n<a name="old"></a><p id="a b"></p>',
    'content/c.html': '<p id="here"></p>',
    'content/d.pdf': '',
    'content/b.md': `# Own\n\nNote[^é]\n${linksTo('#own', '#main', '#', '#top', '#:~:text=Own', 'c.html#here', 'd.pdf#page=2')}
${linksTo('a.md#thèse', 'a.md#th%C3%A8se', 'a.md#old', 'a.md#a%20b', 'a.md#main')}\n[^é]: Text`,
  });
});

test('fragments that lead nowhere', async () => {
  const { diagnostics, links } = await published({
    'content/a.md': '# Install',
    'content/b.md': `# Own\n${linksTo('#Own', 'a.md#instal')}`,
  });
  expect(links('b/index.html')).toEqual(['#Own', '/a/#instal']);
  expect(diagnostics).toMatchObject([
    { severity: 'warning', file: 'content/b.md', line: 2, column: 5, hint: expect.stringContaining('own"') },
    { severity: 'warning', file: 'content/b.md', line: 3, column: 5, hint: expect.stringContaining('install"') },
  ]);
});

test('a warning comes on every build, until its target exists', async () => {
  const { site, diagnostics } = await published({ 'content/a.md': linksTo('b.md#x') });
  expect(diagnostics).toHaveLength(1);
  expect((await site.build()).diagnostics).toEqual(diagnostics);
  site.write('content/b.md', '# Y');
  expect((await site.build()).diagnostics).toMatchObject([{ file: 'content/a.md' }]);
  site.write('content/b.md', '# X');
  expect((await site.build()).diagnostics).toEqual([]);
  expect(site.read('public/a/index.html')).toContain('href="/b/#x"');
});

test('strict makes warnings errors', async () => {
  const { site } = await published({ 'content/a.md': linksTo('b.md', '#c') });
  expect(await site.build({ strict: true })).toMatchObject({
    ok: false,
    diagnostics: [{ severity: 'error' }, { severity: 'error' }],
  });
});
