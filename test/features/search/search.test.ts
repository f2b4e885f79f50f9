import { describe, expect, test } from 'vitest';
import { fixedFiles, readPostings, writePostings } from '../../../src/features/search/format.js';
import { wordsOfPage } from '../../../src/features/search/page-words.js';
import { sectionsOf } from '../../../src/features/search/sections.js';
import { slotsFor, WordIndex } from '../../../src/features/search/word-index.js';
import { fold, tokensOf } from '../../../src/features/search/words.js';
import { Random } from '../../pipeline/rebuilds/random.js';
import { ROOT, siteWith, type TestSite } from '../../support/site.js';
import { page, themed } from '../theme/themed.js';

const wordsOf = (text: string) => tokensOf(text).map(({ word }) => word);

/** The titles and the words in one index. */
function indexOf(site: TestSite, name = 'en') {
  const folder = `public/assets/search/${name}`;
  const read = (start: string) =>
    site.list(folder).flatMap((file) => (file.startsWith(start) ? site.read(`${folder}/${file}`) : []));
  return {
    titles: read('pages-')
      .flatMap((text) => Object.values<string[]>(JSON.parse(text)).map(([, title]) => title))
      .sort(),
    words: read('words-').flatMap((text) => text.split('\n')[0]!.split(' ')),
  };
}

describe('words', () => {
  test.each([
    ['Set site_url, _or_ not', ['set', 'site_url', 'site', 'url', 'or', 'not']],
    ['defineConfig()', ['defineconfig', 'define', 'config']],
    ['用Vite构建网站。', ['用', 'vite', '构建', '建网', '网站', '站']],
    ['ＡＢＣ ﬁne cafe\u0301', ['abc', 'fine', 'café']],
  ])('of %s', (text, words) => expect(wordsOf(text)).toEqual(words));

  test('lose their accents', () => {
    expect(['straße', 'łódź', 'كَتَبَ', 'がく'].map(fold)).toEqual(['strasse', 'lodz', 'كتب', 'がく']);
  });

  test('of HTML are those that a reader sees', () => {
    const html = '<p>a<b>b</b></p><p>c</p><!-- x --><script>y</script><h2 class="k" id="i">H</h2><td>d</td><td>e</td>';
    const sections = sectionsOf(html, (text) => text.replace(/ +/g, ' ').trim());
    expect(sections).toEqual([
      { id: '', heading: '', text: 'ab c' },
      { id: 'i', heading: 'H', text: 'd e' },
    ]);
  });
});

test('postings are read as they were written', () => {
  const lists = [[0, 63, 64, 5_000_000], [], [31]];
  const bytes: number[] = [];
  for (const list of lists) writePostings(bytes, list.toReversed());
  expect(readPostings(Uint8Array.from(bytes))).toEqual(lists);
});

test('an index that is updated equals one that is made anew, as words become common and rare again', () => {
  const random = new Random(1);
  const layout = { slots: slotsFor(400), stemmer: false, others: [] };
  const pageOf = (name: number, words: string[]) => {
    const title = random.pick(['One', 'Two words']);
    return { url: `${name}/`, title, words: wordsOfPage(title, '', words.filter(() => random.chance()).join(' ')) };
  };
  const pages = new Map<number, ReturnType<typeof pageOf>>();
  const kept = new WordIndex(layout);
  const sizes = new Set<number>();
  for (let round = 0; round < 24; round++) {
    const words = round % 12 < 6 ? ['river', 'rivers', 'stone', 'stone'] : ['stone', `rare${round}`];
    for (let edits = 0; edits < 150; edits++) {
      const name = random.below(400);
      if (random.chance(0.1)) pages.delete(name);
      else pages.set(name, pageOf(name, words));
    }
    const fresh = new WordIndex(layout);
    fresh.update([...pages.values()].toReversed());
    kept.update([...pages.values()]);
    const digests = ({ files }: WordIndex) => new Map([...files].map(([name, { digest }]) => [name, digest]));
    expect(digests(kept)).toEqual(digests(fresh));
    sizes.add(kept.files.size - fixedFiles(layout).length);
  }
  expect(sizes.size, 'numbers of common words').toBeGreaterThan(2);
});

test('a site without the key has no trace of search', async () => {
  const site = await themed({ 'content/a.md': 'one' });
  expect(site.list().filter((path) => path.includes('search'))).toEqual([]);
  expect(site.read('public/a/index.html')).not.toContain('search');
});

test('drafts and pages that are hidden are left out, and so is the layout', async () => {
  const hidden = [
    { search: false },
    { search: { exclude: true } },
    { noindex: true },
    { draft: true },
    { unlisted: true },
  ];
  const files = Object.fromEntries(hidden.map((matter, at) => [`content/h${at}.md`, page(matter, 'secret')]));
  const site = await themed(
    { ...files, 'content/a.md': page({ title: 'A' }, 'shown'), 'content/404.md': 'secret' },
    { search: true },
  );
  await site.build({ drafts: true });
  expect(indexOf(site).titles).toEqual(['A']);
  expect(indexOf(site).words.filter(Boolean).sort()).toEqual(['a', 'shown']);
});

test('a term’s page is indexed only if it is written', async () => {
  const files = {
    'content/a.md': page({ title: 'A', tags: ['plain', 'written'] }),
    'content/b.md': page({ draft: true, tags: ['secret'] }),
    'content/tags/written.md': page({ title: 'Written' }),
  };
  const site = await themed(files, { search: true, taxonomies: ['tags'] });
  await site.build({ drafts: true });
  expect(indexOf(site).titles).toEqual(['A', 'Written']);
});

test('half-width and decomposed kana give the same words as the usual ones', () => {
  for (const written of ['サーバー', 'ｻｰﾊﾞｰ', 'サーバー'.normalize('NFD')]) {
    expect(wordsOf(written)).toEqual(['サー', 'ーバ', 'バー', 'ー']);
  }
});

test('a formula is read once, in its order', async () => {
  const files = { 'content/a.md': page({ title: 'T' }, 'Before $\\frac{a}{b}$ between $c$ after') };
  const site = await themed(files, { search: true, markdown: { math: true } });
  const body = /<p>Before.*after<\/p>/s.exec(site.read('public/a/index.html'))![0];
  expect(wordsOf(sectionsOf(body, String)[0]!.text).join(' ')).toBe('before a b between c after');
  expect(indexOf(site).words.filter(Boolean).sort().join(' ')).toBe('a after b before between c t');
});

test('each language of each root has an index', async () => {
  const roots = [
    { ...ROOT, search: true },
    { ...ROOT, source: 'more', search: true },
  ];
  const files = {
    'content/a.md': page({ title: 'A' }),
    'content/b.md': page({ title: 'B', lang: 'pt_BR' }),
    'content/c.md': page({ title: 'C', lang: '../x' }),
    'more/d.md': page({ title: 'D' }),
  };
  const site = await themed(files, {}, { roots, site: { lang: 'de' } });
  const nameIn = (path: string) =>
    /data-index="..\/assets\/search\/(.*?)\/"/.exec(site.read(`public/${path}/index.html`))![1];
  expect(['a', 'b', 'c'].map(nameIn)).toEqual(['de', 'pt-br', 'und']);
  expect(['a', 'b', 'c', 'd'].map((path) => indexOf(site, nameIn(path)).titles)).toEqual([['A'], ['B'], ['C'], ['D']]);
  expect(site.list().filter((path) => path.endsWith('stemmer.js'))).toHaveLength(3);
  site.expectManifestMatchesDisk();
});

test('an edit writes only the files whose words changed, and turning search off removes them all', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 50 }, (_, at) => [`content/p${at}.md`, `Some text on word${at}`]),
  );
  const site = await siteWith(files, { roots: [{ ...ROOT, search: true }] });
  await site.build();
  expect(await site.build()).toMatchObject({ rendered: 0, written: 0 });
  site.write('content/p1.md', 'word1 on text, some');
  expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
  site.write('content/p1.md', 'word1 on text, some zebra');
  expect(await site.build()).toMatchObject({ rendered: 1, written: 3, removed: 0 });
  expect(indexOf(site).words).toContain('zebra');
  site.configure({});
  await site.build();
  expect(site.list().filter((path) => path.includes('search'))).toEqual([]);
});
