import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { type Files, ROOT, siteWith } from '../support/site.js';

async function diffWith(files: Files, ...args: string[]) {
  const site = await siteWith(
    { 'content/index.md': '# Home', 'content/café.md': '## Kept', 'content/new/moved.md': 'M', ...files },
    { roots: [{ ...ROOT, url: 'https://example.org/docs/' }], redirects: { '/docs/gone/': null } },
  );
  await site.build();
  const { status, stdout } = await runCli(['diff', ...args, '--json'], { cwd: site.dir });
  const result = JSON.parse(stdout);
  return { status, ...result, lost: result.lost.map(({ url }) => url) };
}

test('a sitemap is compared by path, however its URLs are spelled', async () => {
  const urls = [
    'http://localhost:4000/docs/caf%c3%a9',
    'https://example.org/docs/index.html',
    '/docs/gone/',
    '/docs/a&amp;b/',
    '/docs/moved.html',
  ];
  const sitemap = `<?xml version="1.0"?><urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`;
  const { status, lost, diagnostics } = await diffWith({ 'old.xml': sitemap }, 'old.xml', '--fail-on-lost');
  expect([status, lost]).toEqual([1, ['https://example.org/docs/a&b/', 'https://example.org/docs/moved.html']]);
  expect(diagnostics[1].hint).toContain('content/new/moved.md:\naliases: ["/moved.html"]');
});

test('a list may be UTF-16, with CRLF and comments', async () => {
  const list = Buffer.from('\ufeff# old\r\n/docs/café/?a#b\r\n\r\n/docs/x/\r\n', 'utf16le');
  expect(await diffWith({ 'old.txt': list }, 'old.txt')).toMatchObject({
    status: 0,
    lost: ['https://example.org/docs/x/'],
  });
});

test('of a folder, pages, redirects, feeds and heading ids count, and other files do not', async () => {
  const old = {
    'old/café/index.html': '<h2 id="menu">M</h2><main><h2 id="kept">K</h2><h2 id=was>W</h2></main>',
    'old/alias.html': '<meta http-equiv="refresh" content="0; url=/">',
    'old/feed.xml': '<?xml version="1.0"?><rss version="2.0"></rss>',
    'old/theme.js': '',
  };
  expect(await diffWith(old, 'old')).toMatchObject({
    lost: ['https://example.org/docs/alias.html', 'https://example.org/docs/feed.xml'],
    lostIds: [{ url: 'https://example.org/docs/caf%C3%A9/', ids: ['was'] }],
  });
});

test.each([
  ['old', '<sitemapindex></sitemapindex>'],
  ['old', '<html>Not found</html>'],
  ['old', '/a/\nb c'],
  ['old/a.txt', ''],
])('%s with %j proves nothing', async (name, text) => {
  expect(await diffWith({ [name]: text }, 'old')).toMatchObject({ status: 1, diagnostics: [{ code: 'old-site' }] });
});

test('a heading that every old page has is the theme’s', async () => {
  const pages = [...'abcdefghij'].flatMap((name) => [
    [`old/${name}/index.html`, `<h4 id="search">S</h4>${name === 'b' ? '<h2 id="own">O</h2>' : ''}`],
    [`content/${name}.md`, ''],
  ]);
  const { lostIds } = await diffWith(Object.fromEntries(pages), 'old');
  expect(lostIds).toEqual([{ url: 'https://example.org/docs/b/', ids: ['own'] }]);
});

test('a redirect that was written as a.html/index.html is kept by a.html', async () => {
  const refresh = '<meta http-equiv="refresh" content="0; url=/docs/">';
  const old = { 'old/index.html': 'home', 'old/a.html/index.html': refresh, 'old/b.html/index.html': refresh };
  const { lost } = await diffWith({ ...old, 'content/a.md': '---\naliases: [/a.html]\n---' }, 'old');
  expect(lost).toEqual(['https://example.org/docs/b.html/']);
});
