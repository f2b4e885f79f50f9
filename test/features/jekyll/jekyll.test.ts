import { expect, test } from 'vitest';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';
import { type Files, ROOT, siteWith } from '../../support/site.js';
import { expectSettled, watching } from '../../support/watching.js';
import { page, WIDE_PROJECT } from './projects.js';

const CONFIG = { roots: [{ ...ROOT, source: '.', jekyll: true }], markdown: { attributes: true }, builtInTheme: true };

async function built(files: Files, root: object = {}) {
  const site = await siteWith(
    { '_config.yml': '', ...files },
    { ...CONFIG, roots: [{ ...CONFIG.roots[0]!, ...root }] },
  );
  const result = await site.build();
  const messages = result.diagnostics.map(
    ({ severity, file, line, message }) => `${severity} ${file}:${line} ${message}`,
  );
  const published = () => site.list().filter((path) => !/^(sitemap\.xml|robots\.txt)$/.test(path));
  return { site, result, messages, published };
}

test.each([
  ['date', 'big cat/2020/01/02/My_Doc-v1.html', 'a/b.html'],
  ['pretty', 'big cat/2020/01/02/My_Doc-v1/index.html', 'a/b/index.html'],
  ['ordinal', 'big cat/2020/002/My_Doc-v1.html', 'a/b.html'],
  ['weekdate', 'big cat/2020/W01/Thu/My_Doc-v1.html', 'a/b.html'],
  ['none', 'big cat/My_Doc-v1.html', 'a/b.html'],
  ['/:slugified_categories/:short_year_:i_month/:slug', 'big-cat/20_1/my-doc-v1.html', 'a/b.html'],
])('the permalink %s', async (style, post, own) => {
  const files = { '_posts/2020-01-02-My_Doc v1.md': page('category: Big Cat'), 'a/b.md': page('slug: c') };
  expect((await built({ '_config.yml': `permalink: ${style}`, ...files })).published()).toEqual([own, post]);
});

test('what Jekyll hides stays hidden, and the rest is published', async () => {
  const { site, published } = await built(WIDE_PROJECT);
  for (const word of [
    'future',
    'unpublished',
    'undated',
    'draft',
    'hidden',
    'secretary',
    '.log',
    'people',
    'layouts',
    'config',
  ]) {
    expect(published().filter((path) => path.includes(word))).toEqual([]);
  }
  expect(published()).toEqual(
    expect.arrayContaining(['bare.html', 'sub/secret/kept/index.html', 'raw.md', 'data/table.json']),
  );
  await site.build({ drafts: true });
  expect(published().filter((path) => /future|unpublished|draft/.test(path))).toHaveLength(3);
});

test('every kind of edit gives what a clean build gives', { timeout: 120_000 }, async () => {
  const { site } = await built({
    ...WIDE_PROJECT,
    'a.scss': page('', '@import "b";'),
    '_sass/_b.scss': 'a { top: 0 }',
  });
  const edits: [path: string, text: string | null, output: string, shows: string][] = [
    ['_includes/card.html', 'new card', 'liquid.txt', 'new card'],
    ['_layouts/base.html', 'new base {{ content }}', 'about/index.html', 'new base'],
    ['_data/menu.yml', '- name: Zed', 'liquid.txt', 'Zed'],
    ['_people/ann.md', page('name: Ann', 'Bye'), 'liquid.txt', 'Bye'],
    ['_posts/2020-3-4-bare.md', 'Edited {% include card.html %}', 'index.html', 'Edited new card'],
    ['_includes/card.html', 'third card', 'feed.xml', 'third card'],
    ['_posts/2022-01-01-new.md', page('title: Fresh'), 'list.json', 'Fresh'],
    ['_posts/2022-01-01-new.md', null, 'list.json', '["Late"'],
    ['raw.txt', 'other text', 'liquid.txt', 'other text'],
    ['raw.md', page('', 'Now a page'), 'raw/index.html', 'Now a page'],
    ['_sass/_b.scss', 'a { left: 0 }', 'a.css', 'left'],
    ['_config.yml', String(WIDE_PROJECT['_config.yml']).replace('Blog', 'Diary'), 'liquid.txt', 'Diary'],
  ];
  for (const [path, text, output, shows] of edits) {
    if (text === null) site.remove(path);
    else site.write(path, text);
    const result = await site.build();
    expect(result.ok, path).toBe(true);
    expect(site.read(`public/${output}`), path).toContain(shows);
    await expectSameAsClean(site, result);
  }
});

test('a body edit renders one page, though the layout prints the year', async () => {
  const layout = '{{ site.time | date: "%Y" }}{% for p in site.pages %}{{ p.title }}{% endfor %}{{ content }}';
  const { site } = await built({
    '_layouts/x.html': layout,
    'a.md': page('layout: x', 'a'),
    'b.md': page('layout: x', 'b'),
  });
  expect(await site.build()).toMatchObject({ rendered: 0 });
  site.write('a.md', page('layout: x', 'two'));
  expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
});

test('turning the key on reads the sources again', async () => {
  const { site } = await built({ 'a.txt': page('', '{{ 1 | plus: 1 }}') }, { jekyll: false, render: false });
  site.configure(CONFIG);
  await site.build();
  expect(site.read('public/a.txt')).toBe('2');
});

test('links stay as written, a link to Markdown finds its page, and a broken one is reported', async () => {
  const { site, messages } = await built({
    'a/b.md': page('', '[1](../c.html) [2](../c.md#x) [3](/gone/)'),
    'c.md': page('', '# X'),
  });
  expect(site.read('public/a/b.html').match(/href="[^"]*/g)).toEqual([
    'href="../c.html',
    'href="/c.html#x',
    'href="/gone/',
  ]);
  expect(messages).toEqual(['warning a/b.md:4 no page or file at "/gone/"']);
});

test('what Jekyll tolerates, or leaves to a Ruby plugin, is a warning at its line', async () => {
  const { site, messages } = await built({
    'a.md': page('layout: gone', '{% box %}in{% endbox %}\n\n{{ "x" | shout }}'),
    'b.md': page('title: a: b', 'text'),
    'c.md': page('published: false\ntitle: a: b'),
  });
  expect(messages.map((message) => message.replace(/YAML.*/, ''))).toEqual([
    'warning a.md:2 there is no layout named "gone"',
    'warning a.md:4 the tag "box" is unknown, and is left out',
    'warning a.md:6 the filter "shout" is unknown, and changes nothing',
    'warning b.md:2 broken ',
    'warning c.md:3 broken ',
  ]);
  expect(site.read('public/a.html')).toBe('<p>in</p>\n<p>x</p>\n');
  expect(site.exists('public/c.html')).toBe(false);
});

test.each([
  [{ 'a.md': page('', '\n{% include gone.html %}') }, 'a.md:5 there is no include named "gone.html"'],
  [{ 'a.md': page('', '{% include ../_config.yml %}') }, 'a.md:4 there is no include'],
  [{ 'a.md': page('', '{% include_relative ../outside.txt %}') }, 'a.md:4 "../outside.txt" is outside the project'],
  [
    { 'a.md': page('', '{% include a.html %}'), '_includes/a.html': '{% include a.html %}' },
    '_includes/a.html:1 templates are nested',
  ],
  [{ 'a.md': page('', '{% link gone.md %}') }, 'a.md:4 "link" finds nothing'],
  [{ 'a.md': page('', '{{ site.data.a }}'), '_data/a.yml': 'a: b\nc: d: e' }, '_data/a.yml:2 broken YAML'],
  [{ 'a.md': page('', '{% comment %}\n\n{% endcomment %}{% if a %}') }, 'a.md:6 tag'],
  [{ 'a.scss': page('', '@import "b";'), '_sass/b.scss': '\na { top: $gone }' }, '_sass/b.scss:2 broken Sass'],
])('a fault names its place: %j', async (files, message) => {
  expect((await built(files)).messages).toContainEqual(expect.stringContaining(`error ${message}`));
});

test('a broken _config.yml publishes nothing', async () => {
  const { site, result } = await built({ '_config.yml': 'exclude: [secret.md]\na: b: c', 'secret.md': page('') });
  expect(result.ok).toBe(false);
  expect(site.list()).toEqual([]);
});

test('files that Windows saved give the same pages', async () => {
  const saved = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const files = {
    '_config.yml': 'title: T\n',
    '_layouts/x.html': page('', '{{ site.title }}\n{{ content }}'),
    'a.html': page('layout: x', 'é\n'),
  };
  const { site } = await built({
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [path, saved(text)])),
    'b.html': Buffer.from(saved(files['a.html']), 'utf16le'),
  });
  expect([site.read('public/a.html'), site.read('public/b.html')]).toEqual(['T\né\n', 'T\né\n']);
});

test('pages that show each other’s content end', async () => {
  const all = page('', '{% for p in site.pages %}{{ p.content | size }} {% endfor %}');
  expect((await built({ 'a.html': all, 'b.html': all, 'c.html': all })).messages).toEqual([]);
});

test('the site’s own files win over its theme’s', async () => {
  const { site, published } = await built(
    {
      '_t/_config.yml': 'a: theme\nb: theme',
      '_t/_layouts/x.html': '{{ site.a }} {{ site.b }} {% include i.html %} {{ site.data.d }}',
      '_t/_includes/i.html': 'theme',
      '_t/_data/d.yml': 'data',
      '_t/assets/a.txt': 'theme',
      '_t/assets/b.txt': 'theme',
      '_t/LICENSE': '',
      '_config.yml': 'a: own',
      '_includes/i.html': 'own',
      'assets/b.txt': 'own',
      'a.md': page('layout: x'),
    },
    { jekyll: { theme: '_t' } },
  );
  expect(published()).toEqual(['a.html', 'assets/a.txt', 'assets/b.txt']);
  expect(site.read('public/a.html') + site.read('public/assets/b.txt')).toBe('own theme own dataown');
});

test('archives, and pages that ask for paging', async () => {
  const { site, published } = await built({
    '_config.yml':
      'plugins: [jekyll-archives, jekyll-paginate-v2]\npermalink: /:title/\njekyll-archives: { enabled: [tags, year] }\npagination: { enabled: true, per_page: 1, sort_reverse: true }',
    '_layouts/archive.html': '{{ page.title }}:{{ page.posts | map: "title" | join }}',
    '_posts/2020-01-01-a.md': page('tags: [Big Cat]'),
    '_posts/2020-01-02-b.md': page('tags: [Big Cat]'),
    'all.html': page('pagination: { enabled: true }', '{{ paginator.posts[0].title }}'),
  });
  expect(published()).toEqual(
    ['2020', 'a', 'all', 'all/page2', 'b', 'tag/big-cat'].map((path) => `${path}/index.html`),
  );
  expect(site.read('public/tag/big-cat/index.html') + site.read('public/all/page2/index.html')).toBe('Big Cat:B AA');
});

test('a future post appears at its time', async () => {
  const { site, result } = await built({ '_posts/2999-01-01-a.md': page('') });
  expect(result.nextChange).toMatch(/^2999-01-01T00:00/);
  await site.build({ now: new Date('2999-01-02') });
  expect(site.exists('public/2999/01/01/a.html')).toBe(true);
});

test('a watcher follows an include, the data and the config', { timeout: 60_000 }, async () => {
  const files = {
    '_includes/i.html': 'one',
    '_data/d.yml': 'a',
    'a.md': page('', '{% include i.html %} {{ site.data.d }}'),
    'b.md': page(''),
  };
  const { site } = await built(files);
  await watching(site);
  for (const [path, text] of Object.entries({
    '_includes/i.html': 'two',
    '_data/d.yml': 'b',
    '_config.yml': 'exclude: [b.md]',
  })) {
    site.write(path, text);
    await expectSettled(site);
  }
  expect([site.read('public/a.html'), site.exists('public/b.html')]).toEqual(['<p>two b</p>\n', false]);
});

test('a hash has a first pair, and text has no items', async () => {
  const body = '{{ site.tags.first[0] }}|{{ site.posts[0].tags.first[0] }}|{{ page.own.first }}';
  const { site } = await built({
    '_posts/2020-01-02-a.md': page('tags: [go]'),
    'a.html': page('own: { first: x }', body),
  });
  expect(site.read('public/a.html').trim()).toBe('go||x');
});

test('a branch after an else never runs', async () => {
  const body =
    '{% if no %}a{% else if no %}b{% for x in no %}{% else %}c{% endfor %}{% else %}d{% elsif true %}e{% endif %}f';
  const { site } = await built({ 'a.html': page('', body) });
  expect(site.read('public/a.html').trim()).toBe('bcf');
});

test('an include of a missing theme still ends its line', async () => {
  const { site } = await built({ '_config.yml': 'theme: gone', 'a.md': page('', 'a {%- include b.html -%}\n\n## C') });
  expect(site.read('public/a.html')).toContain('<h2 id="c">');
});

test('a base keeps its final slash only where a name follows', async () => {
  const body = '{{ site.baseurl }}a.css {{ site.baseurl }}/a.css';
  const { site } = await built({ '_config.yml': 'baseurl: /', 'a.html': page('', body) });
  expect(site.read('public/a.html').trim()).toBe('/a.css /a.css');
});

test('the picture for seo starts at the top of the site', async () => {
  const { site } = await built({ 'b/a.html': page('image: p.png', '{% seo %}'), 'p.png': '' });
  expect(site.read('public/b/a.html')).toMatch(/og:image" content="https?:..[^/]+\/p\.png"/);
});
