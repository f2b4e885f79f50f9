// PUBMAP_SEQUENCES=200 npx vitest run test/pipeline/rebuilds/rerouting
import { expect, test, vi } from 'vitest';
import { routeSite } from '../../../src/site/route-site.js';
import { ROOT, siteWith } from '../../support/site.js';
import { expectSameAsClean } from './clean-build.js';
import { Random, setting } from './random.js';
import { WatchedBuilds } from './watched-builds.js';

vi.mock('../../../src/site/route-site.js', { spy: true });

const post = (keys: Record<string, string>, body = '[New](../blog/n1.md) [Guide](/guide/b.md)') =>
  `---\n${Object.entries(keys)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('')}---\n${body}`;

const PAGES: Record<string, Record<string, string>> = {
  'blog/a.md': { title: 'A', date: '2020-01-01', tags: '[red, Blue]' },
  'blog/b.md': { title: 'B', date: '2020-02-01', tags: '[red]' },
  'blog/c.md': { title: 'C', date: '2021-03-01', tags: '[green]' },
  'blog/d.md': { title: 'D', date: '2021-04-01' },
  'guide/a.md': { title: 'Start' },
  'guide/b.md': { title: 'More', weight: '2' },
  'about.md': { title: 'About' },
};
const FILES = {
  ...Object.fromEntries(Object.entries(PAGES).map(([path, keys]) => [`content/${path}`, post(keys)])),
  'content/index.md': post({ title: 'Home' }),
  'content/blog/index.md': post({ title: 'Blog', paginate: '3', feed: 'true' }),
  'content/guide/index.md': post({ title: 'Guide' }),
  'content/guide/deep/x.md': post({ title: 'Deep' }),
  'templates/wide.liquid': "{{ 'wide.css' | asset_url }} {{ pages | map: 'title' }}",
  'templates/wide.css': 'a { color: red }',
};

async function watchedSite(root: object = {}, top: object = {}, files = {}) {
  const roots = [{ ...ROOT, taxonomies: ['tags'], ...root }];
  const site = await siteWith({ ...FILES, ...files }, { roots, builtInTheme: true, ...top });
  const watched = new WatchedBuilds(site);
  await watched.build();
  /** Whether the watcher routed the whole site for it. */
  async function save(path: string, keys: Record<string, string>): Promise<boolean> {
    site.write(`content/${path}`, post(keys));
    vi.mocked(routeSite).mockClear();
    const result = await watched.build();
    const routedAll = vi.mocked(routeSite).mock.calls.length > 0;
    await expectSameAsClean(site, result);
    return routedAll;
  }
  return save;
}

test('a watcher routes only the page whose front matter changed, or that is new', async () => {
  const save = await watchedSite({ search: true });
  expect(await save('guide/a.md', { title: 'Begin', weight: '1' })).toBe(false);
  expect(await save('blog/b.md', { title: 'Later', date: '2022-01-01', tags: '[red, green]' })).toBe(false);
  expect(await save('blog/n1.md', { title: 'New', date: '2020-06-01', tags: '[blue]' })).toBe(false);
  expect(await save('blog/n2.md', { tags: '[violet]' }), 'a new term').toBe(true);
  expect(await save('blog/n3.md', {}), 'a further page of the listing').toBe(true);
  expect(await save('blog/n3.md', { slug: 'moved' }), 'a new place').toBe(true);
});

test("a watcher edits one page's entry in the sitemap, wherever that is", async () => {
  const save = await watchedSite({ taxonomies: [] });
  for (const path of ['zebra.md', 'aardvark.md', "guide/$&'.md"]) {
    for (const keys of [{}, { updated: '2022-02-02' }, { sitemap: 'false' }, { updated: '2023-03-03' }]) {
      expect(await save(path, { title: 'Page', ...keys }), path).toBe(false);
    }
  }
});

const ROOT_KEYS = [
  { sections: ['**'], bundles: true },
  { lists: { '.': ['blog/*'] } },
  { nav: ['guide/', 'blog/n1.md'] },
  { neighbours: 'menu' },
  { taxonomies: [{ key: ':year' }, { key: 'tags', path: '/t/:{term|slug}/' }] },
  { permalinks: { 'blog/*': '/:year/:title/' } },
  { feeds: [{ path: 'all.xml' }], search: true },
  { schedule: true },
  { host: 'netlify', fingerprint: ['**/*.css'] },
  { defaults: { 'tags/*': { paginate: 2 }, 'blog/n*': { tags: ['red'] } } },
  { urlStyle: 'file', cascade: true },
];
const PLAIN_KEYS = {
  title: ['One', 'Two', 'A'],
  date: ['2019-01-01', '2021-01-01'],
  weight: ['1', '3'],
  description: ['Short'],
  tags: ['[red]', '[red, green]', '[blue]', '[Red]', '[new]'],
};
const MOVING_KEYS = Object.entries({
  slug: 'b',
  permalink: '/tags/red/',
  aliases: '[/old/]',
  layout: 'wide',
  draft: 'true',
  unlisted: 'true',
  noindex: 'true',
  feed: 'true',
  paginate: '1',
  nav: 'false',
  date: '2999-01-01',
  expiryDate: '2001-01-01',
});
const NEW_PAGES = 'blog/n1.md blog/n2.md guide/n.md guide/deep.md guide/deep/y.md guide/a/z.md tags/red.md n.md 404.md';

test.each(Array.from({ length: setting('PUBMAP_SEQUENCES', 4) }, (_, index) => index + 1))(
  'random saves with seed %i leave what a clean build does',
  async (seed) => {
    const random = new Random(seed);
    const save = await watchedSite(
      Object.assign({}, ...random.several(2, () => random.pick(ROOT_KEYS))),
      random.chance(0.2) ? { redirects: { '/was/': '/blog/n1.md' }, collisions: 'warn' } : {},
      random.chance(0.2) ? { 'templates/theme.css': 'a { background: url(/blog/n1.md) }' } : {},
    );
    const pages = structuredClone(PAGES);
    for (let step = 0; step < 10; step++) {
      const path = random.pick(random.chance(0.4) ? NEW_PAGES.split(' ') : Object.keys(pages));
      const [key, values] = random.pick(Object.entries(PLAIN_KEYS));
      pages[path] = { ...pages[path], [key]: random.pick(values) };
      const moving = random.chance(0.25) ? [random.pick(MOVING_KEYS)] : [];
      await save(path, { ...pages[path], ...Object.fromEntries(moving) });
    }
  },
);
