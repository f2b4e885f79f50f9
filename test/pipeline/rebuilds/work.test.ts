import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Files, ROOT, type SiteConfig, siteWith, TestSite } from '../../support/site.js';
import { expectSameAsClean, treeOf } from './clean-build.js';
import { buildByCommand } from './interrupted.js';

const post = (title: string, body = 'Text', more = '') => `---\ntitle: ${title}\n${more}---\n${body}\n`;
const liquid = (body: string) => `---\n---\n${body}`;

const BLOG = {
  'templates/page.liquid': '<title>{{ page.title }}</title>{{ content }}',
  'content/index.md': post('Home', '[A](blog/a.md)'),
  'content/blog/index.liquid': liquid('{% for p in page.children %}{{ p.url }} {{ p.title }};{% endfor %}'),
  'content/blog/a.md': post('A', 'one'),
  'content/blog/b.md': post('B'),
  'content/pic.png': 'picture',
};

async function built(files: Files = {}, config?: SiteConfig): Promise<TestSite> {
  const site = await siteWith({ ...BLOG, ...files }, config);
  expect((await site.build()).ok).toBe(true);
  return site;
}

/** Builds, checks the result against a clean build's, and returns why each path was rendered. */
async function reasons(site: TestSite): Promise<Record<string, string>> {
  const result = await site.build({ explain: true });
  expect(result).toMatchObject({ ok: true, rendered: result.explanations!.length });
  await expectSameAsClean(site, result);
  return Object.fromEntries(result.explanations!.map(({ url, reason }) => [new URL(url).pathname, reason]));
}

const rendered = async (site: TestSite) => Object.keys(await reasons(site));

/** Waits until the stamps of today's files can be trusted, and lets a build take them. */
async function settle(site: TestSite): Promise<void> {
  await sleep(fs.statSync(site.path('public')).ctimeMs % 1000 === 0 ? 2100 : 100);
  site.write('content/settled.txt', '');
  await site.build();
}

describe('work done', () => {
  test('a second build touches no output and not the manifest', async () => {
    const site = await built();
    const files = ['publish-manifest.json', ...site.list().map((name) => `public/${name}`)];
    const stamps = () => files.map((file) => fs.statSync(site.path(file))).map(({ ino, ctimeMs }) => [ino, ctimeMs]);
    const before = stamps();
    expect(await site.build()).toMatchObject({ rendered: 0, written: 0, removed: 0, unchanged: files.length - 1 });
    expect(stamps()).toEqual(before);
  });

  test('a body edit renders and writes one page', async () => {
    const site = await built();
    site.write('content/blog/a.md', post('A', 'two'));
    expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
    expect(site.read('public/blog/a/index.html')).toContain('two');
  });

  test('a title edit renders the page and those that show the title, not those that link to it', async () => {
    const site = await built();
    site.write('content/blog/a.md', post('New', 'one'));
    expect(await reasons(site)).toEqual({
      '/blog/': expect.stringMatching(/^"title" of .*blog\/a.* changed$/),
      '/blog/a/': 'its source changed',
    });
  });

  test('an edit below the excerpt leaves a list of excerpts alone', async () => {
    const site = await built({ 'content/blog/index.liquid': liquid('{{ page.children.first.excerpt }}') });
    site.write('content/blog/a.md', post('A', 'one\n\nmore'));
    expect(await rendered(site)).toEqual(['/blog/a/']);
    site.write('content/blog/a.md', post('A', 'two\n\nmore'));
    expect(await rendered(site)).toEqual(['/blog/', '/blog/a/']);
  });

  test('a copy of the project with new times renders nothing, in a new process', async () => {
    const site = await siteWith(BLOG);
    await buildByCommand(site);
    const copy = new TestSite(site.path('../elsewhere/copy'));
    fs.copySync(site.dir, copy.dir);
    expect(await buildByCommand(copy)).toMatchObject({ ok: true, rendered: 0, written: 0, diagnostics: [] });
    expect(copy.read('.pubmap/store')).not.toContain(site.path('..'));
  });

  test.each(['content/blog/a.md', 'public/blog/a/index.html'])(
    'an edit to %s that keeps size and mtime is seen',
    async (path) => {
      const site = await built();
      fs.utimesSync(site.path(path), 1e9, 1e9);
      await settle(site);
      site.write(path, site.read(path).replace('one', 'two'));
      fs.utimesSync(site.path(path), 1e9, 1e9);
      expect(await rendered(site)).toEqual(['/blog/a/']);
    },
  );

  test('unchanged assets and their copies are not read again', async () => {
    const site = await built({ 'content/large.bin': Buffer.alloc(2_000_000) });
    await settle(site);
    const spies = (['readFileSync', 'createReadStream', 'openSync'] as const).map((name) => vi.spyOn(fs, name));
    onTestFinished(() => void vi.restoreAllMocks());
    site.write('content/blog/a.md', post('A', 'two'));
    await site.build();
    const read = spies.flatMap(({ mock }) => mock.calls.map(([path]) => String(path)));
    expect(read).toContain(site.path('content/blog/a.md'));
    expect(read.filter((path) => /\.(png|bin)$|b\.md$/.test(path))).toEqual([]);
  });

  test.each(["'now' | date: '%Y'", "'today' | date", 'pages | sample'])('{{ %s }} is never stale', async (read) => {
    const site = await built({ 'content/clock.liquid': liquid(`{{ ${read} }}`) });
    const { explanations } = await site.build({ explain: true });
    expect(explanations).toMatchObject([{ file: 'content/clock.liquid', reason: expect.stringContaining('clock') }]);
  });

  test('--force renders everything, and still writes only what differs and removes orphans', async () => {
    const site = await built();
    site.remove('content/pic.png');
    const result = await site.build({ force: true, explain: true });
    expect(result).toMatchObject({ rendered: 4, written: 0, removed: 1 });
    expect(new Set(result.explanations!.map(({ reason }) => reason))).toEqual(new Set(['the cache was ignored']));
    expect(await rendered(site)).toEqual([]);
  });

  test('a change of headers changes the manifest and renders nothing', async () => {
    const site = await built();
    site.configure({ roots: [{ ...ROOT, headers: { '**': { 'x-a': 'b' } } }] });
    expect(await rendered(site)).toEqual([]);
  });

  test('mending a broken page renders only that page', async () => {
    const site = await built();
    site.write('content/blog/a.md', '---\ntitle: [\n---');
    expect(await site.build()).toMatchObject({ ok: false, rendered: 0, removed: 0 });
    site.write('content/blog/a.md', post('A', 'two'));
    expect(await rendered(site)).toEqual(['/blog/a/']);
  });
});

describe('what follows a change', () => {
  test('a new post is in the listing, the feed and the sitemap', async () => {
    const site = await built({ 'content/feed.xml.liquid': '{% for p in pages %}<id>{{ p.url }}</id>{% endfor %}' });
    site.write('content/blog/c.md', post('C'));
    expect(await rendered(site)).toEqual(['/blog/', '/blog/c/', '/feed.xml']);
    for (const file of ['blog/index.html', 'feed.xml', 'sitemap.xml']) {
      expect(site.read(`public/${file}`)).toContain('/blog/c/');
    }
  });

  test('pages are deleted and renamed until none is left', async () => {
    const site = await built();
    site.remove('content/blog/b.md');
    expect(await rendered(site)).toEqual(['/blog/']);
    site.rename('content/blog/a.md', 'content/blog/z.md');
    expect(await rendered(site)).toEqual(['/', '/blog/', '/blog/z/']);
    fs.emptyDirSync(site.path('content'));
    expect(await rendered(site)).toEqual([]);
    expect(Object.keys(treeOf(site.path('public'))).filter((name) => name !== 'robots.txt')).toEqual([]);
  });

  test('the old output goes when a permalink changes, and when the page becomes a draft', async () => {
    const site = await built();
    site.write('content/blog/b.md', post('B', 'Text', 'permalink: /moved/\n'));
    expect(await rendered(site)).toEqual(['/blog/', '/moved/']);
    expect(site.exists('public/blog/b')).toBe(false);
    site.write('content/blog/b.md', post('B', 'Text', 'permalink: /moved/\ndraft: true\n'));
    expect(await rendered(site)).toEqual(['/blog/']);
    expect(site.exists('public/moved')).toBe(false);
  });

  test('data renders the readers of the key that changed, also of one that was missing', async () => {
    const readers = ['a', 'b', 'c'].map((key) => [`content/${key}.liquid`, liquid(`{{ data.facts.${key} }}`)]);
    const site = await built({ ...Object.fromEntries(readers), 'data/facts.json': '{ "a": 1, "b": 1 }' });
    site.write('data/facts.json', '{ "a": 2, "b": 1, "c": 1 }');
    expect(await reasons(site)).toEqual({ '/a/': 'data.facts.a changed', '/c/': 'data.facts.c changed' });
  });

  test('a partial inside a partial renders its readers, and so does one that comes to shadow it', async () => {
    const files = { 'theme/outer.liquid': "{% render 'inner' %}", 'theme/inner.liquid': 'one' };
    const page = { 'content/c.liquid': liquid("{% render 'outer' %}") };
    const site = await built({ ...files, ...page }, { templates: ['templates', 'theme'] });
    for (const folder of ['theme', 'templates']) {
      site.write(`${folder}/inner.liquid`, folder);
      expect(await reasons(site)).toEqual({ '/c/': 'the template "inner" changed' });
    }
  });

  test.each([
    ['./mark.js', 'mark.js'],
    ['mark', 'node_modules/mark/index.js'],
  ])('a change to the plugin %s renders what its filter touched', async (name, file) => {
    const code = (mark: string) => `export default { name: 'mark', filters: { mark: (text) => text + '${mark}' } };`;
    const site = await siteWith(
      {
        ...BLOG,
        [file]: code('!'),
        'node_modules/mark/package.json': '{ "name": "mark", "version": "1.0.0", "type": "module" }',
        'content/c.liquid': liquid("{{ 'word' | mark }}"),
      },
      `import mark from '${name}'; export default { roots: [${JSON.stringify(ROOT)}], plugins: [mark] };`,
    );
    await buildByCommand(site);
    expect(await buildByCommand(site)).toMatchObject({ ok: true, rendered: 0 });
    site.write(file, code('?'));
    expect(await buildByCommand(site)).toMatchObject({ rendered: 1, written: 1 });
    expect(site.read('public/c/index.html')).toContain('word?');
  });

  test('outputs that were deleted or altered are restored', async () => {
    const site = await built();
    site.remove('public/blog/a');
    for (const file of ['pic.png', 'sitemap.xml', 'index.html']) site.write(`public/${file}`, 'altered');
    const reason = 'its output was missing or altered';
    expect(await reasons(site)).toEqual({ '/': reason, '/blog/a/': reason });
  });

  test('an orphan that was altered is kept, with a note', async () => {
    const site = await built();
    site.write('public/pic.png', 'retouched');
    site.remove('content/pic.png');
    expect(await site.build()).toMatchObject({ ok: true, diagnostics: [{ code: 'altered', file: 'public/pic.png' }] });
    expect(site.read('public/pic.png')).toBe('retouched');
  });

  test('an emptied output goes if it lies inside another', async () => {
    const docs = { source: 'docs', output: 'public/a/docs', url: 'https://example.org/a/docs/' };
    const site = await built({ 'docs/a.txt': '' }, { roots: [ROOT, docs] });
    site.remove('docs/a.txt');
    await site.build();
    expect(site.exists('public/a')).toBe(false);
  });

  test.each([
    ['c.md', 'broken-link'],
    ['blog/b.md#there', 'broken-fragment'],
  ])('the broken link %s is reported by every build until its target exists', async (link, code) => {
    const site = await built({ 'content/index.md': `[C](${link})` });
    const warned = { rendered: 0, diagnostics: [{ code, file: 'content/index.md', line: 1 }] };
    expect(await site.build()).toMatchObject(warned);
    expect(await site.build({ strict: true })).toMatchObject({ ...warned, ok: false });
    site.write(`content/${link.split('#')[0]}`, '# There');
    expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  });

  test.each([
    [
      'a redirect becomes a page',
      { 'content/b.md': post('B', '', 'aliases: [/c/]\n') },
      'content/b.md',
      'content/c.md',
    ],
    [
      'a copied home page becomes a rendered one',
      { 'content/index.html': 'Copied' },
      'content/index.html',
      'content/index.md',
    ],
  ])('%s at the same URL', async (_, files, gone, added) => {
    const site = await siteWith({ ...files, 'content/a.liquid': liquid('<a href="/c/#x">{{ root.home.title }}</a>') });
    await site.build();
    site.remove(gone);
    site.write(added, '# New');
    expect(await rendered(site)).toContain('/a/');
  });
});
