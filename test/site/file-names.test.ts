import { posix } from 'node:path';
import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import { expect, test } from 'vitest';
import { Location, win32 } from '../../src/location/index.js';
import { ROOT } from '../support/site.js';
import { contentSite, placesOf } from './routed.js';

function linksIn(html: string): string[] {
  const links: string[] = [];
  new Parser({ onattribute: (name, value) => name === 'href' && links.push(value) }).end(html);
  return links;
}

const BARE = '{{ content }}';
const onWindows = process.platform === 'win32';

test.skipIf(onWindows)('reserved characters are encoded once, in the manifest and in a listing', async () => {
  const urls = { '50%.md': '/50%25/', 'a%20b.md': '/a%2520b/', 'issue #4.md': '/issue%20%234/', 'why?.md': '/why%3F/' };
  const site = await contentSite({
    ...Object.fromEntries(Object.keys(urls).map((name) => [name, ''])),
    'index.liquid': '{% for child in page.children %}<a href="{{ child.url }}"></a>{% endfor %}',
  });
  site.write('templates/page.liquid', BARE);
  const places = await placesOf(site);
  for (const [name, url] of Object.entries(urls)) {
    expect(places[name]).toEqual([`${name.slice(0, -3)}/index.html`, url]);
  }
  expect(linksIn(site.read('public/index.html'))).toEqual(Object.values(urls));
});

test('every spelling of a link finds a name with a space or an accent', async () => {
  const links = ['my%20note.md', '<my note.md>', 'thèse.md', 'th%C3%A8se.md', 'the\u0300se.md'];
  const site = await contentSite({
    'my note.md': '',
    'the\u0300se.md': '',
    'a.md': links.map((to) => `[x](${to})`).join(' '),
  });
  site.write('templates/page.liquid', BARE);
  await placesOf(site);
  expect(linksIn(site.read('public/a/index.html'))).toEqual([
    ...Array(2).fill('/my%20note/'),
    ...Array(3).fill('/th%C3%A8se/'),
  ]);
  expect(site.exists('public/th\u00e8se/index.html')).toBe(true);
});

test("a root's prefix is added once", async () => {
  const site = await contentSite({ 'about.md': '[a](/about/) [b](/repo/about/)' }, { url: `${ROOT.url}repo` });
  site.write('templates/page.liquid', BARE);
  await placesOf(site);
  expect(linksIn(site.read('public/about/index.html'))).toEqual(['/repo/about/', '/repo/about/']);
});

test('a Windows location has backslashes in its path, never in its URL', () => {
  const { path, uri } = new Location('C:\\site', ROOT.url, { spec: win32 }).catfile('a b/c', 'index.html');
  expect([path, uri]).toEqual(['C:\\site\\a b\\c\\index.html', `${ROOT.url}a%20b/c/index.html`]);
});

test.skipIf(onWindows)('a name as long as the file system allows is published', async () => {
  const name = `${'x'.repeat(251)}.txt`;
  expect((await placesOf(await contentSite({ [name]: 'x' })))[name][0]).toBe(name);
});

const awkward = fc.constantFrom(
  ...' %#?&+=:;@[]()<>"\'`\\|*^{}$!,.~\t\n',
  '%20',
  '%2F',
  '..',
  'e\u0301',
  'ß',
  'İ',
  '😀',
);
const letter = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 });
const anyName = fc
  .array(fc.oneof({ arbitrary: awkward, weight: 3 }, letter), { minLength: 1, maxLength: 6 })
  .map((parts) => parts.join('').replaceAll('/', ''))
  .filter((name) => /^[^.#~]/.test(name));

test.skipIf(onWindows).each([
  ['directory', 'relative'],
  ['file', 'relative'],
  ['extensionless', 'hostless'],
  ['directory', 'absolute'],
] as const)('for any name, a URL decodes to its file and a link finds its target (%s, %s)', async (urlStyle, links) => {
  const base = `${ROOT.url}sub%20site/`;
  // One site holds all the samples. The numbers keep them apart.
  const stems = fc
    .sample(fc.array(anyName, { minLength: 1, maxLength: 3 }), { seed: 7, numRuns: 120 })
    .map((names, index) => names.map((name) => `${name}${index}`).join('/'));
  const nextOf = (index: number) => stems[(index + 1) % stems.length];
  const linkTo = (from: string, to: string) => {
    const path = posix.relative(posix.dirname(`/${from}`), `/${to}`);
    return `[x](<${path.split('/').map(encodeURIComponent).join('/')}>)`;
  };
  const files = stems.flatMap((stem, index) => [
    [`${stem}.md`, `${linkTo(stem, `${nextOf(index)}.md`)} ${linkTo(stem, `${nextOf(index)}.png`)}`],
    [`${stem}.png`, stem],
  ]);
  const site = await contentSite(Object.fromEntries(files), { url: base, urlStyle, links });
  site.write('templates/page.liquid', BARE);
  await placesOf(site);

  /** The file that a static host would serve. */
  const served = ({ href, pathname, search, hash }: URL) => {
    expect([href.startsWith(base), search, hash]).toEqual([true, '', '']);
    const path = decodeURIComponent(pathname).slice('/sub site/'.length);
    return path.endsWith('/') ? `${path}index.html` : /\.(png|html)$/.test(path) ? path : `${path}.html`;
  };
  const entries = new Map(site.manifest().files.map((file) => [file.source?.normalize(), file]));
  for (const [index, stem] of stems.entries()) {
    const pairOf = (name: string) => ['md', 'png'].map((type) => entries.get(`${name}.${type}`.normalize()));
    for (const { url, path } of pairOf(stem)) expect([new URL(url).href, served(new URL(url))]).toEqual([url, path]);
    const [{ url, path }] = pairOf(stem);
    const reached = linksIn(site.read(`public/${path}`)).map((link) => served(new URL(link, url)));
    expect(reached).toEqual(pairOf(nextOf(index)).map((file) => file.path));
  }
});
