import { describe, expect, test } from 'vitest';
import { runCli } from '../../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../../support/site.js';
import { exampleSite, linksIn, page, part, themed } from '../theme/themed.js';

const languages = ['en', 'de'];
const pagesOf = (site: TestSite) =>
  site.manifest().files.flatMap(({ kind, url }) => (kind === 'page' ? url.replace('https://example.org', '') : []));
const bodyLinks = (site: TestSite, path: string) => linksIn(part(site.read(`public/${path}`), '<article'));
const alternatesIn = (text: string) =>
  [...text.matchAll(/rel="alternate" hreflang="(.*?)" href="(.*?)"/g)].map(([, lang, url]) => `${lang} ${url}`);

describe('places', () => {
  test('a suffix and a folder both name a language, in any spelling', async () => {
    const names = [
      'a.md',
      'a.de.md',
      'de/b.md',
      'en/b.md',
      'c.en.md',
      'a.pt_br.md',
      'zh-hans/a.md',
      'a.fr.md',
      'x/de/a.md',
      'de.md',
    ];
    const site = await themed(Object.fromEntries(names.map((name) => [`content/${name}`, ''])), {
      languages: ['en', 'de', 'pt-BR', 'zh-Hans'],
      exclude: ['de.md'],
    });
    expect(pagesOf(site).sort()).toEqual([
      '/a.fr/',
      '/a/',
      '/b/',
      '/c/',
      '/de/a/',
      '/de/b/',
      '/pt-BR/a/',
      '/x/de/a/',
      '/zh-Hans/a/',
    ]);
    expect(site.read('public/zh-Hans/a/index.html')).toContain('<html lang="zh-Hans">');
    site.expectManifestMatchesDisk();
    expect((await runCli(['where', 'content/a.de.md'], { cwd: site.dir })).stdout).toContain(
      'https://example.org/de/a/',
    );
  });

  test('a language may have a host, a source and settings of its own', async () => {
    const de = { url: 'https://example.de/', source: 'deutsch', urlStyle: 'file', site: { title: 'Seite' } };
    const site = await themed(
      {
        'content/a.md': '[b](b.de.md)',
        'content/p.png': '',
        'deutsch/a.md': '[b](b.md) <a href="p.png">p</a>',
        'deutsch/b.md': '',
      },
      { languages: { en: {}, de } },
      { site: { title: 'Site', footer: 'Shared' } },
    );
    expect(bodyLinks(site, 'a/index.html')).toEqual(['https://example.de/b.html']);
    expect(bodyLinks(site, '../public-de/a.html')).toEqual(['/b.html', 'https://example.org/p.png']);
    expect(site.read('public-de/a.html')).toMatch(/a · Seite[^]*Shared/);
    expect(site.read('public-de/robots.txt')).toContain('https://example.de/sitemap.xml');
    expect(alternatesIn(site.read('public-de/sitemap.xml'))).toEqual(alternatesIn(site.read('public/sitemap.xml')));
  });

  test('what is excluded or a draft stays out in each language', async () => {
    const site = await themed(
      {
        'content/de/wip/a.md': '',
        'content/secret.de.md': '',
        'content/new/index.de.md': page({ draft: true }),
        'content/new/p.png': '',
        'content/a.md': '',
      },
      { languages, exclude: ['wip/**', 'secret.md'] },
    );
    expect(site.list().filter((path) => /wip|secret|new/.test(path))).toEqual([]);
  });

  test.each([
    [[], 'at least one'],
    [['en', 'EN'], 'twice'],
    [['en', '../x'], 'must be a language code'],
    [{ en: {}, de: { url: '/' } }, 'are both at'],
    [{ en: {}, de: { titel: 'x' } }, 'Did you mean "title"'],
    [{ en: {}, de: { output: 'content' } }, 'is the source'],
  ])('the config %j is refused', async (wrong, message) => {
    const site = await siteWith({ 'content/a.md': '' }, { roots: [{ ...ROOT, languages: wrong }] });
    const { stderr } = await runCli(['build'], { cwd: site.dir });
    expect(stderr).toContain(message);
    expect(site.list()).toEqual([]);
  });
});

describe('links', () => {
  test('lead to the reader’s language where it exists, and follow a new translation', async () => {
    const body =
      '[1](b.md) [2](c.md) [3](a.en.md) [4](/p.png) [5](../../p.png) [6](../../g/a.md) [[c]] [8](@docs/d.md) [9](@docs.de/d.md)';
    const roots = [
      { ...ROOT, languages },
      { source: 'docs', output: 'public/docs', url: `${ROOT.url}docs/`, languages },
    ];
    const empty = [
      'content/g/a.md',
      'content/g/b.md',
      'content/g/c.md',
      'content/p.png',
      'docs/d.md',
      'docs/d.de.md',
    ].map((path) => [path, '']);
    const site = await themed(
      { ...Object.fromEntries(empty), 'content/de/g/a.md': body, 'content/g/b.de.md': page({ slug: 'zwei' }) },
      {},
      { roots, markdown: { wikilinks: true } },
    );
    const expected = (c: string) => [
      '/de/g/zwei/',
      c,
      '/g/a/',
      '/p.png',
      '/p.png',
      '/g/a/',
      c,
      '/docs/de/d/',
      '/docs/de/d/',
    ];
    expect(bodyLinks(site, 'de/g/a/index.html')).toEqual(expected('/g/c/'));
    expect(site.read('public/de/g/a/index.html')).toContain('<a href="/g/c/" hreflang="en">2');
    site.write('content/g/c.de.md', '');
    await site.build();
    expect(bodyLinks(site, 'de/g/a/index.html')).toEqual(expected('/de/g/c/'));
    expect(site.list().filter((path) => path.endsWith('.png'))).toEqual(['p.png']);
  });

  test('a written menu marks what is not translated', async () => {
    const site = await themed(
      { 'content/g/a.md': '# A', 'content/g/b.md': '# B', 'content/g/a.ar.md': '# أ' },
      { languages: ['en', 'ar'], nav: ['g/'] },
    );
    const html = site.read('public/ar/g/a/index.html');
    expect(html).toContain('<html lang="ar" dir="rtl">');
    expect(part(html, '<nav id')).toContain('أ</a></li><li><a href="/g/b/" hreflang="en" lang="en" dir="ltr">B</a>');
  });

  test('the switch leads to the translation, or else to the home page', async () => {
    const files = {
      'content/index.md': '',
      'content/index.de.md': '',
      'content/a.md': '',
      'content/b.md': page({ translationKey: 'k' }),
      'content/de/x.md': page({ translationKey: 'k' }),
    };
    const site = await themed(files, { languages: ['en', 'de', 'fr'] });
    const switchOn = (path: string) => linksIn(part(site.read(`public/${path}`), '<details class="languages"'));
    expect(['a/index.html', 'b/index.html', '404.html'].map(switchOn)).toEqual([
      ['/a/', '/de/'],
      ['/b/', '/de/x/'],
      ['/', '/de/'],
    ]);
  });

  test('an unlisted translation is offered only by a page that is unlisted too', async () => {
    const unlisted = page({ unlisted: true });
    const files = {
      'content/index.md': '',
      'content/index.de.md': '',
      'content/index.fr.md': unlisted,
      'content/a.md': '',
      'content/a.de.md': unlisted,
      'content/b.md': unlisted,
      'content/b.de.md': unlisted,
      'templates/page.liquid': '{{ languages | map: "url" | join }}; {{ page.translations | map: "url" | join }}',
    };
    const site = await themed(files, { languages: ['en', 'de', 'fr'] });
    const offeredBy = (path: string) => site.read(`public/${path}/index.html`);
    expect(['a', 'de/a', 'b'].map(offeredBy)).toEqual([
      '/a/ /de/; ',
      '/a/ /de/a/ /fr/; /a/',
      '/b/ /de/b/ /fr/; /de/b/',
    ]);
    site.write('content/a.de.md', '');
    await site.build();
    expect(offeredBy('a')).toBe('/a/ /de/a/; /de/a/');
  });

  test('"untranslated" keeps a missing translation’s URL', async () => {
    const site = await themed(
      { 'content/a.md': '', 'content/b.md': '', 'content/b.de.md': '' },
      { urlStyle: 'slashless', languages: { en: {}, de: { untranslated: 'redirect' } } },
    );
    const redirects = site.manifest().files.filter(({ kind }) => kind === 'redirect');
    expect(redirects).toMatchObject([{ url: 'https://example.org/de/a', redirect: 'https://example.org/a' }]);
  });
});

test('each language has its own listings, terms, feed, search and 404 page', async () => {
  const post = (title: string) => page({ title, date: '2024-03-01', tags: [title] }, '> [!NOTE]\n> x');
  const home = page({ feed: true });
  const site = await themed(
    {
      'content/index.md': home,
      'content/index.de.md': home,
      'content/a.md': post('cat'),
      'content/a.de.md': post('katze'),
    },
    { languages, taxonomies: ['tags'], search: true },
  );
  expect(bodyLinks(site, 'de/index.html')).toEqual(['/de/a/']);
  expect(bodyLinks(site, 'de/tags/index.html')).toEqual(['/de/tags/katze/']);
  expect(site.read('public/de/feed.xml')).toMatch(/xml:lang="de"[^]*katze/);
  expect(site.read('public/de/feed.xml')).not.toContain('>cat<');
  expect(site.read('public/de/404.html')).toMatch(/lang="de"[^]*Seite nicht gefunden/);
  expect(site.read('public/de/a/index.html')).toMatch(
    /data-index="[^"]*\/de\/"[^]*placeholder="Suche"[^]*1\. März 2024[^]*>Hinweis</,
  );
  const indexes = site.list().flatMap((path) => /^.*assets\/search\/\w+/.exec(path)?.[0] ?? []);
  expect([...new Set(indexes)]).toEqual(['assets/search/en', 'de/assets/search/de']);
});

test('a layout of the site’s own gets hreflang, and sees the languages', async () => {
  const layout =
    '<head></head>{{ page.lang }} {{ root.name }} {{ roots.content.url }} {{ page.translations | map: "lang" | join }}';
  const files = {
    'content/index.md': '',
    'content/index.de.md': '',
    'content/index.fr.md': page({ noindex: true }),
    'templates/page.liquid': layout,
  };
  const site = await themed(files, { languages: ['en', 'de', 'fr'] });
  expect(site.read('public/de/index.html')).toContain('</head>de content /de/ en fr');
  expect(alternatesIn(site.read('public/de/index.html'))).toEqual([
    `en ${ROOT.url}`,
    `de ${ROOT.url}de/`,
    `x-default ${ROOT.url}`,
  ]);
  expect(alternatesIn(site.read('public/fr/index.html'))).toEqual([]);
});

test('an edit of a translation renders it alone, and two of one page get a warning', async () => {
  const site = await themed({ 'content/a.md': '', 'content/a.de.md': '' }, { languages });
  site.write('content/a.de.md', 'Neu');
  expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
  site.write('content/de/a.md', page({ slug: 'b' }));
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'translation', file: 'content/de/a.md' }]);
});

test('in the example site, every hreflang is mutual and names a published page', async () => {
  const site = await exampleSite();
  const { roots, files } = site.manifest();
  const textOf = ({ root, path }) => site.read(`${roots.find(({ name }) => name === root)!.output}/${path}`);
  const inPages = new Map(
    files.filter(({ kind }) => kind === 'page').map((file) => [file.url, alternatesIn(textOf(file))]),
  );
  const entries = files.filter(({ path }) => path === 'sitemap.xml').flatMap((file) => textOf(file).match(/<url>.*/g)!);
  expect(new Map(entries.map((entry) => [/<loc>(.*?)</.exec(entry)![1], alternatesIn(entry)]))).toEqual(inPages);
  const translated = [...inPages].filter(([, links]) => links.length > 0);
  expect(translated.length).toBeGreaterThan(20);
  for (const [url, links] of translated) {
    const urls = links.map((link) => link.split(' ')[1]!);
    expect(urls).toContain(url);
    for (const other of urls) expect(inPages.get(other), other).toEqual(links);
  }
});
