import { describe, expect, test } from 'vitest';
import { expectSameAsClean } from '../pipeline/rebuilds/clean-build.js';
import { type Files, siteWith } from '../support/site.js';

const page = (matter: string, body = 'text') => `---\n${matter}\n---\n${body}`;
const inContent = (files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text]));

async function published(files: Files, options = {}) {
  const site = await siteWith(inContent(files));
  const { ok, diagnostics } = await site.build(options);
  expect(ok).toBe(true);
  const paths = site
    .manifest()
    .files.flatMap(({ kind, path }) => (kind === 'generated' ? [] : path.replace('/index.html', '/')));
  return { site, diagnostics, paths };
}

test.each([
  'build: { render: never }',
  'Build: { Render: link }',
  '_build: { render: false }',
  'headless: true',
  'render: false',
  'permalink: false',
])('"%s" makes no page, even with --drafts', async (matter) => {
  expect((await published({ 'a.md': page(matter), 'b.md': '' }, { drafts: true })).paths).toEqual(['b/']);
});

test.each(['a.htm', 'a.mdx', 'a.adoc', 'a.txt', 'a.xml', 'a.css', 'a.js'])('%s may be a draft', async (name) => {
  const files = { [name]: `\ufeff${page('published: false')}`.replaceAll('\n', '\r\n') };
  expect((await published(files)).paths).toEqual([]);
  expect((await published(files, { drafts: true })).paths).toEqual([name]);
});

test('the documents of a YAML file are no front matter', async () => {
  expect((await published({ 'a.yaml': page('draft: true') })).paths).toEqual(['a.yaml']);
});

describe('a cascade', () => {
  const below = {
    'plans/a.md': '',
    'plans/budget.pdf': '',
    'plans/deep/b.md': '',
    'plans/open/index.md': page('draft: false'),
    'plans/open/photo.png': '',
    'other.md': '',
  };

  test("covers its folder, files too, but a page's own value wins", async () => {
    const { paths } = await published({ ...below, 'plans/_index.md': page('cascade: { Draft: true }') });
    expect(paths).toEqual(['other/', 'plans/open/', 'plans/open/photo.png']);
  });

  test('may name its targets', async () => {
    const rules =
      "cascade:\n- target: { path: '/plans/deep**' }\n  build: { render: never }\n- _target: { environment: development }\n  draft: true";
    const { paths } = await published({ 'plans/deep/b.md': '', 'plans/a.md': '', '_index.md': page(rules) });
    expect(paths).toEqual(['index.html', 'plans/a/']);
  });

  test("is implied by Zola's draft section", async () => {
    const { paths } = await published({ 'plans/_index.md': '+++\ndraft = true\n+++\n', 'plans/a.md': '', 'b.md': '' });
    expect(paths).toEqual(['b/']);
  });

  test('is suggested where a draft has published pages below it', async () => {
    const { paths, diagnostics } = await published({
      'plans/_index.md': page('draft: true'),
      'plans/a.md': '',
      'plans/a.png': '',
    });
    expect(paths).toEqual(['plans/a.png', 'plans/a/']);
    expect(diagnostics).toMatchObject([{ severity: 'note', code: 'draft-folder', line: 2 }]);
  });

  test('takes back what was published', async () => {
    const { site } = await published({ ...below, 'plans/_index.md': '' });
    site.write('content/plans/_index.md', page('cascade: { draft: true }'));
    await expectSameAsClean(site, await site.build());
    expect(site.exists('public/plans/a')).toBe(false);
  });
});

test('a bundle takes its files with it, but the top folder and a lone draft do not', async () => {
  const { paths } = await published({
    'index.md': page('draft: true'),
    'logo.png': '',
    'post/index.md': page('draft: true'),
    'post/img/photo.png': '',
    'parts/index.md': page('headless: true'),
    'parts/one.md': '',
    'parts/one.png': '',
    'blog/_drafts/a.md': '',
    'blog/_drafts/a.png': '',
    'notes/a.md': page('draft: true'),
    'notes/a.png': '',
  });
  expect(paths).toEqual(['logo.png', 'notes/a.png']);
});

test.each(['unlisted: true', 'build: { list: never }'])('nothing leads to a page with "%s"', async (matter) => {
  const { site } = await published({
    'index.liquid': page('feed: true', '{{ pages | map: "url" }}{{ page.children | map: "url" }}{{ nav }}'),
    'secret.md': page(matter),
    'open.md': '',
  });
  expect(site.exists('public/secret/index.html')).toBe(true);
  for (const name of ['index.html', 'feed.xml', 'sitemap.xml']) {
    expect(site.read(`public/${name}`)).toContain('/open/');
    expect(site.read(`public/${name}`)).not.toContain('/secret/');
  }
});

test.each(['feed: false', 'include_in_feeds: false'])('"%s" keeps a post out of feeds', async (matter) => {
  const { site } = await published({ 'index.md': page('feed: true'), 'quiet.md': page(matter), 'loud.md': '' });
  expect(site.read('public/feed.xml').match(/(?<=<id>https:\/\/example.org\/)\w+\//g)).toEqual(['loud/']);
});

test.each(['a.md.save', 'a.md.old', 'a.mdX7.bck', 'a.md.tmp.123', 'a_BACKUP_812.md', 'a.md.swm'])(
  '%s is a leftover',
  async (name) => {
    expect((await published({ [name]: '', 'movie.swf': '', 'game.save': '' })).paths).toEqual([
      'game.save',
      'movie.swf',
    ]);
  },
);

test('dates that hide a page elsewhere get one note', async () => {
  const { diagnostics } = await published({
    'a.md': page('expirydate: 2001-01-01'),
    'b.md': page('publishDate: 2999-01-01'),
    'c.md': page('date: 2999-01-01'),
    'd.md': page('date: 2001-01-01\npublishDate: 2001-01-01'),
  });
  expect(diagnostics).toMatchObject([
    { severity: 'note', message: expect.stringMatching(/expirydate.*2 more/), line: 2 },
  ]);
});

describe('front matter that is nearly right', () => {
  const NEAR = [
    ' ---\nKEYS\n---\n',
    '  ---\n  KEYS\n  ---\n',
    '----\nKEYS\n----\n',
    '—\nKEYS\n—\n',
    '---yaml\nKEYS\n---\n',
    '\u200b---\nKEYS\n---\n',
    '<!-- note -->\n---\nKEYS\n---\n',
    '--- KEYS\n---\n',
    'KEYS\n---\n',
    'KEYS\n\n',
  ];

  test.each(NEAR)('%j warns, hides a draft and is not printed', async (near) => {
    const { site, paths, diagnostics } = await published({
      'a.md': `${near.replace('KEYS', 'draft: true')}secret`,
      'b.md': `${near.replace('KEYS', 'permalink: /moved/')}body`,
      'c.html': `${near.replace('KEYS', 'draft: true')}secret`,
    });
    expect(paths).toEqual(['b/']);
    expect(site.read('public/b/index.html')).toContain('<p>body</p>');
    expect(site.read('public/b/index.html')).not.toContain('moved');
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual(
      Array(3).fill('warning front-matter'),
    );
  });

  test.each(['Note: read this\n---\ntext', 'Date: Monday\n\ntext', '***\n\nWarning: hot\n\n***'])(
    '%j is text',
    async (text) => {
      expect((await published({ 'a.md': text })).diagnostics).toEqual([]);
    },
  );

  test('a key that only looks like "draft" gets a warning', async () => {
    expect((await published({ 'a.md': page('drafts: true') })).diagnostics).toMatchObject([
      { code: 'front-matter', line: 2 },
    ]);
  });
});
