// In each case one answer alone changes, so the output is stale unless that question was recorded.
import { expect, test } from 'vitest';
import { sha256 } from '../../../src/text/digest.js';
import { QUESTIONS } from '../../../src/render/questions.js';
import { type Files, ROOT, type SiteConfig, siteWith } from '../../support/site.js';
import { expectSameAsClean } from './clean-build.js';

interface Case {
  /** The body of `content/x.liquid`. */
  reader?: string;
  files?: Files;
  config?: SiteConfig;
  /** Files to write, or with `null` to delete. */
  edit?: Record<string, string | null>;
  newConfig?: SiteConfig;
  /** Below `public`, if not the reader's. */
  output?: string;
  /** What the output, or a warning, holds only after the edit. */
  shows: string;
}

const page = (matter: string, body = '') => `---\n${matter}\n---\n${body}`;
const withMark = (mark: string) =>
  `export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'mark', filters: { mark: () => '${mark}' } }] };`;
const A = { 'content/a.md': 'one' };
const MOVE_A = { 'content/a.md': page('permalink: /moved/', 'one') };
const manyIn = (folder: string, length: number) =>
  Object.fromEntries(Array.from({ length }, (_, index) => [`${folder}/${index}.md`, '']));
const FIRST = '{% assign p = pages.first %}';

const withOutput = (make: string) =>
  `export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'out', outputs: {
    list: () => [{ path: 'x/index.html' }], make: (_, site) => ${make} } }] };`;

const CASES: Record<string, Case> = {
  file: {
    config: withOutput("site.readText('a.txt')"),
    files: { ...A, 'a.txt': 'one' },
    edit: { 'a.txt': 'two' },
    shows: 'two',
  },
  roots: {
    config: {
      roots: [ROOT, { source: 'docs', output: 'public/docs', url: '/docs/' }].map((root) => ({
        ...root,
        languages: ['en', 'de'],
      })),
    },
    files: { 'content/x.de.liquid': page('', '{{ roots.docs.absoluteUrl }}'), 'docs/index.md': '' },
    edit: { 'docs/index.de.md': '' },
    output: 'de/x/index.html',
    shows: '/docs/de/',
  },
  'plugin-field': {
    config: withOutput('site.pages[0].url'),
    files: { 'content/a.md': page('title: A') },
    edit: { 'content/a.md': page('title: A\npermalink: /moved/') },
    shows: '/moved/',
  },
  'plugin-keys': {
    config: withOutput('Object.keys(site.pages[0]).join()'),
    files: A,
    edit: { 'content/a.md': page('colour: blue') },
    shows: 'colour',
  },
  field: { reader: `${FIRST}{{ p.colour }}`, files: A, edit: { 'content/a.md': page('colour: blue') }, shows: 'blue' },
  paging: {
    files: { ...A, 'content/index.liquid': page('paginate: 5', '{{ pagination.total }} in all') },
    edit: { 'content/b.md': '' },
    output: 'index.html',
    shows: '2 in all',
  },
  entries: {
    files: { ...A, 'content/index.md': page('feed: true') },
    edit: { 'content/b.md': 'second' },
    output: 'feed.xml',
    shows: 'second',
  },
  // The page above the reader joins the end of a long menu, so another block is shown and the first is as it was.
  trail: {
    files: {
      ...manyIn('content', 60),
      'content/z/index.md': page('nav: false'),
      'content/z/x.liquid': page('nav: false', '{{ nav }}'),
    },
    edit: { 'content/z/index.md': '# Last' },
    output: 'z/x/index.html',
    shows: 'Last',
  },
  menu: { reader: '{{ nav }}', files: A, edit: { 'content/a.md': page('title: Renamed') }, shows: 'Renamed' },
  asset: {
    reader: '',
    files: { 'templates/page.liquid': "{{ 'a.css' | asset_url }}", 'templates/a.css': 'one' },
    edit: { 'templates/a.css': 'two' },
    shows: `a.${sha256('two').slice(0, 10)}.css`,
  },
  // The page keeps its file, and so its place in every list.
  route: {
    reader: `${FIRST}{{ p.absoluteUrl }};`,
    files: { 'content/a.md': page('permalink: /a.html') },
    config: { roots: [{ ...ROOT, urlStyle: 'extensionless' }] },
    edit: { 'content/a.md': '' },
    output: 'x.html',
    shows: 'https://example.org/a;',
  },
  source: { reader: `${FIRST}{{ p.content }}`, files: A, edit: { 'content/a.md': 'two' }, shows: 'two' },
  excerpt: { reader: `${FIRST}{{ p.excerpt }}`, files: A, edit: { 'content/a.md': 'two' }, shows: 'two' },
  list: { reader: '{{ pages.size }} pages', edit: A, shows: '2 pages' },
  home: { reader: '{{ root.home.title }}', edit: { 'content/index.md': '# Start' }, shows: 'Start' },
  rooted: { reader: '<a href="/a.md">a</a>', files: A, edit: MOVE_A, shows: '/moved/' },
  relative: { reader: '<a href="a.md">a</a>', files: A, edit: MOVE_A, shows: '/moved/' },
  named: {
    files: { 'content/x.md': '[[a]]' },
    config: { markdown: { wikilinks: true } },
    edit: { 'content/deep/a.md': '' },
    shows: '/deep/a/',
  },
  url: { files: { ...A, 'content/x/index.html': '<a href="/a/">a</a>' }, edit: MOVE_A, shows: 'no page or file' },
  ownUrl: { reader: '<a href="https://example.org/a/">a</a>', files: A, edit: MOVE_A, shows: 'no page or file' },
  below: {
    reader: '<script type="importmap">{ "imports": { "a/": "/js/" } }</script>',
    files: { 'content/js/a.js': '' },
    edit: { 'content/js/a.js': null },
    shows: 'no page or file',
  },
  hint: { reader: '<a href="guid.md">a</a>', edit: { 'content/guide.md': '' }, shows: 'Did you mean' },
  template: { reader: '', edit: { 'templates/page.liquid': 'new layout' }, shows: 'new layout' },
  value: {
    files: { ...A, 'content/index.md': page('feed: true') },
    newConfig: { site: { author: 'Somebody' } },
    output: 'feed.xml',
    shows: 'Somebody',
  },
  typed: { reader: '{{ data.a.b }}', edit: { 'data/a.yaml': 'b: found' }, shows: 'found' },
  spelling: {
    reader: `${FIRST}v{{ p.version }}`,
    files: { 'content/a.md': page('version: 1.1') },
    edit: { 'content/a.md': page('version: 1.10') },
    shows: 'v1.10',
  },
  keys: {
    reader: '{% for pair in data.a %}{{ pair[0] }}{% endfor %}',
    files: { 'data/a.yaml': 'b: 1' },
    edit: { 'data/a.yaml': 'b: 1\nadded: 1' },
    shows: 'added',
  },
  config: { reader: "{{ '2024-01-01' | date: '%z' }}", newConfig: { timezone: 'Asia/Tokyo' }, shows: '+0900' },
  code: { reader: '{{ 1 | mark }}', config: withMark('one'), newConfig: withMark('second'), shows: 'second' },
};

async function expectToFollow({ reader, files, config, edit = {}, newConfig, output = 'x/index.html', shows }: Case) {
  const own = reader === undefined ? {} : { 'content/x.liquid': page('', reader) };
  const site = await siteWith({ 'templates/page.liquid': '{{ content }}', ...own, ...files }, config);
  const seenIn = (result: object) => site.read(`public/${output}`) + JSON.stringify(result);
  expect(seenIn(await site.build())).not.toContain(shows);
  for (const [path, content] of Object.entries(edit)) {
    if (content === null) site.remove(path);
    else site.write(path, content);
  }
  if (newConfig) site.configure(newConfig);
  const result = await site.build();
  expect(result.ok).toBe(true);
  expect(seenIn(result)).toContain(shows);
  await expectSameAsClean(site, result);
}

test.each(Object.entries(CASES))('an output follows the answer to "%s"', (_, example) => expectToFollow(example));

/** The clock is in work.test.ts, exports and libraries are in waves.test.ts, and `continues` is in the sequences. */
const TESTED_ELSEWHERE = ['clock', 'exported', 'library', 'continues'];

test('every question of the core has a case', () => {
  expect(Object.keys(QUESTIONS).filter((name) => !(name in CASES) && !TESTED_ELSEWHERE.includes(name))).toEqual([]);
});

test('a feed follows the listing that has its place', () =>
  expectToFollow({
    files: { 'content/b.md': page('feed: true\npermalink: /blog/'), 'content/a.md': page('permalink: /blog.html') },
    edit: { 'content/a.md': page('feed: true\npermalink: /blog.html') },
    output: 'blog/feed.xml',
    shows: 'blog.html',
  }));

test("a listing follows a child's move to another file", () =>
  expectToFollow({ reader: `${FIRST}{{ p.url }}`, files: A, edit: MOVE_A, shows: '/moved/' }));

test('a menu entry becomes active when its source takes the name of the folder', () =>
  expectToFollow({
    files: {
      'content/a.md': page('title: A\npermalink: /a/'),
      'content/blog/x.liquid': page('date: 2024-01-01', '{{ nav }}'),
    },
    edit: { 'content/a.md': null, 'content/blog.md': page('title: A\npermalink: /a/') },
    output: 'blog/x/index.html',
    shows: 'aria-current',
  }));

test('a feed reads nothing inside a site title that is not text', async () => {
  const site = await siteWith({ ...A, 'content/index.md': page('feed: true') }, { site: { title: { name: 'One' } } });
  await site.build();
  site.configure({ site: { title: { name: 'Two' } } });
  await expectSameAsClean(site, await site.build());
});
