import { HtmlValidate } from 'html-validate';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../support/site.js';
import { exampleSite, linksIn, page, part, themed } from './themed.js';

test('the example site is valid HTML, on two hosts', async () => {
  const site = await exampleSite();
  site.expectManifestMatchesDisk();
  expect(new Set(site.manifest().files.map(({ url }) => new URL(url).host)).size).toBe(2);
  // The theme's files are on the site's own host, and the only inputs are the boxes of Markdown's task lists.
  // KaTeX and Mermaid place their parts by inline styles.
  const rules = { 'require-sri': 'off', 'input-missing-label': 'off', 'no-inline-style': 'off' } as const;
  const validator = new HtmlValidate({ extends: ['html-validate:recommended', 'html-validate:document'], rules });
  const { roots, files } = site.manifest();
  const faults: string[] = [];
  for (const { root, path } of files.filter((file) => file.kind !== 'redirect' && file.path.endsWith('.html'))) {
    const html = site.read(`${roots.find(({ name }) => name === root)!.output}/${path}`);
    const { results } = await validator.validateString(html);
    for (const { ruleId, message } of results[0]?.messages ?? []) faults.push(`${path}: ${ruleId}: ${message}`);
  }
  expect(faults).toEqual([]);
});

test('a page has one h1 wherever its body allows, and always shows its title', async () => {
  const cases = {
    own: ['# Own', ['<h1 id="own">Own']],
    none: [page({ title: 'T' }, '`<h1>`'), ['<h1 class="title">T']],
    late: ['Badges\n\n# Q & `A`', ['<h1 id="q--a">Q &amp; ']],
    other: [page({ title: 'T' }, '# Other'), ['<p class="title">T', '<h1 id="other">Other']],
    many: [page({ title: 'T' }, '# A\n# B'), ['<h1 class="title">T', '<h1 id="a">A', '<h1 id="b">B']],
    inner: [page({ title: 'T', layout: 'post' }), ['<h1>T']],
  } as const;
  const site = await themed({
    ...Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [`content/${name}.md`, text])),
    'templates/post.liquid': '---\nlayout: page\n---\n<h1>{{ page.title }}</h1>',
  });
  for (const [name, [, expected]] of Object.entries(cases)) {
    expect(site.read(`public/${name}/index.html`).match(/(<h1.*?>|<p class="title">)[^<]*/g), name).toEqual(expected);
  }
});

test('authors’ text stays text in every part', async () => {
  const text = '"><i>';
  const matter = { title: text, description: text, tags: [text], lang: text };
  const site = await themed(
    {
      'content/index.md': page({ ...matter, feed: true }),
      'content/a/index.md': page(matter),
      'content/a/b.md': page(matter, '## `"><i>`\n## Two\n## Three'),
      'content/a/c.md': page({ ...matter, date: '2024-01-01' }),
    },
    { taxonomies: ['tags'] },
    { site: { title: `${text}!`, footer: text } },
  );
  for (const path of site.list().filter((name) => name.endsWith('.html'))) {
    expect(site.read(`public/${path}`), path).not.toContain('<i>');
  }
});

describe('the head', () => {
  const files = {
    'content/index.md': page({ title: 'Blog', feed: true, paginate: 1 }),
    'content/a.md': page({ description: 'About A', date: '2024-01-01', image: 'a.png' }),
    'content/a.png': '',
    'content/b.md': page({ noindex: true, image: { alt: 'Not a link' } }),
  };

  test('has canonical, description, Open Graph, feed and noindex tags', async () => {
    const site = await themed(files, {}, { site: { title: 'Site' } });
    expect(site.read('public/a/index.html').split('\n')).toEqual(
      expect.arrayContaining([
        '<title>a · Site</title>',
        '<meta name="description" content="About A">',
        '<link rel="canonical" href="https://example.org/a/">',
        '<meta property="og:type" content="article">',
        '<meta property="og:image" content="https://example.org/a.png">',
        '<link rel="alternate" type="application/atom+xml" title="Blog" href="/feed.xml">',
      ]),
    );
    expect(site.read('public/page/2/index.html')).toMatch(/Blog, page 2 · Site[^]*canonical" href="\S+\/page\/2\/"/);
    for (const path of ['b/index.html', '404.html']) {
      expect(site.read(`public/${path}`).match(/noindex|canonical|og:image/g)).toEqual(['noindex']);
    }
  });

  test('has no tag that needs a host when the root has none', async () => {
    const site = await themed({ ...files, 'content/index.md': '' }, { url: '/' });
    expect(site.read('public/a/index.html')).not.toMatch(/canonical|og:url|og:image/);
  });
});

describe('listings', () => {
  const children = { 'content/a.md': page({ description: 'About A' }, 'Excerpt'), 'content/b.md': '' };

  test.each(['page', 'list'])('the layout %s lists each child once, a page at a time', async (layout) => {
    const site = await themed({ ...children, 'content/index.md': page({ layout, paginate: 1 }) });
    const [first, second] = ['', 'page/2/'].map((path) => part(site.read(`public/${path}index.html`), '<main'));
    expect([linksIn(first!), linksIn(second!)]).toEqual([
      ['/a/', '/page/2/'],
      ['/b/', '/'],
    ]);
    expect(first!.match(/About A|Excerpt/g)).toEqual(['About A']);
  });

  test('"listing: false" leaves it out', async () => {
    const site = await themed({ ...children, 'content/index.md': page({ listing: false }) });
    expect(linksIn(part(site.read('public/index.html'), '<main'))).toEqual([]);
  });

  test('a post leads to its tags and to the posts beside it, and to no other page', async () => {
    const site = await themed(
      {
        ...children,
        'content/index.md': '',
        'content/new.md': page({ date: '2024-02-01' }),
        'content/old.md': page({ date: '2024-01-01 23:30 -0800', tags: ['x'] }),
      },
      { taxonomies: ['tags'] },
    );
    const html = site.read('public/old/index.html');
    expect(linksIn(part(html, '<main'))).toEqual(['/', '/tags/x/', '/new/']);
    expect(html).toContain('<small>Newer</small>');
    expect(html).toContain('<time datetime="2024-01-02">Jan 2, 2024</time>');
    expect(linksIn(part(site.read('public/tags/x/index.html'), '<article'))).toEqual(['/old/']);
    expect(linksIn(part(site.read('public/tags/index.html'), '<article'))).toEqual(['/tags/x/']);
  });
});

describe('navigation', () => {
  test('a few pages are in the header, and a tree is in the sidebar', async () => {
    const site = await themed({
      'content/index.md': '# Name',
      'content/a.md': '',
      'content/b.md': page({ nav: false }),
    });
    const menus = () => ['<header', '<nav id'].map((tag) => linksIn(part(site.read('public/a/index.html'), tag)));
    expect(menus()).toEqual([['/', '/a/'], []]);
    expect(site.read('public/a/index.html')).toContain('<a class="brand" href="/">Name</a>');
    site.write('content/deep/c.md', '');
    await site.build();
    expect(menus()).toEqual([['/'], ['/a/', '/deep/c/', '/deep/c/']]);
  });

  test('the header leads to the roots that have a home page', async () => {
    const roots = ['content', 'docs', 'notes'].map((source) => ({
      source,
      output: `public/${source}`,
      url: `${ROOT.url}${source}/`,
    }));
    const site = await themed({ 'content/index.md': '', 'docs/index.md': '', 'notes/a.md': '' }, {}, { roots });
    expect(linksIn(part(site.read('public/notes/a/index.html'), '<header'))).toEqual(['/content/', '/docs/']);
  });

  test('the header keeps the main root’s few pages in the other roots', async () => {
    const roots = [ROOT, { source: 'docs', output: 'public/docs', url: `${ROOT.url}docs/` }];
    const files = { 'content/index.md': '', 'content/a.md': '', 'docs/index.md': '', 'docs/b.md': '' };
    const site = await themed(files, {}, { roots });
    for (const path of ['a', 'docs/b']) {
      expect(linksIn(part(site.read(`public/${path}/index.html`), '<header'))).toEqual(['/', '/a/', '/docs/']);
    }
  });

  test('a site with no title and no home page names neither', async () => {
    const site = await themed({ 'content/a.md': '# A' });
    expect(site.read('public/a/index.html')).toContain('<title>A</title>');
    for (const path of ['a/index.html', '404.html']) {
      expect(linksIn(site.read(`public/${path}`))).toEqual(['#site--main', '/a/']);
    }
  });

  test('the sections of a long folder come before its pages', async () => {
    const names = [...Array.from({ length: 60 }, (_, index) => `a${index}`), 'z/index', 'z/one', 'index'];
    const site = await themed(Object.fromEntries(names.map((name) => [`content/${name}.md`, ''])));
    expect(linksIn(part(site.read('public/index.html'), '<nav id')).slice(0, 2)).toEqual(['/z/', '/a0/']);
  });

  test('the table of contents has the sections, but not the title or the footnotes', async () => {
    const body = '# T\n## A[^1]\n### B\n#### C\n## D\n\n[^1]: Note';
    const site = await themed({ 'content/a.md': body, 'content/b.md': page({ toc: false }, body) });
    expect(linksIn(part(site.read('public/a/index.html'), '<nav class="toc"'))).toEqual(['#a1', '#b', '#d']);
    expect(site.read('public/b/index.html')).not.toContain('class="toc"');
  });
});

describe('a site’s own templates', () => {
  test('one partial replaces one part', async () => {
    const site = await themed({ 'content/index.md': 'Home' });
    const before = site.read('public/index.html');
    site.write('templates/theme/footer.liquid', '<footer>Mine</footer>\n');
    await site.build();
    expect(site.read('public/index.html')).toBe(before.replace(/<footer[^]*<\/footer>/, '<footer>Mine</footer>'));
  });

  test('its own stylesheet gets a new name, and the old one goes', async () => {
    const site = await themed({ 'content/index.md': 'Home' });
    site.write('templates/theme.css', 'p {}');
    await site.build();
    const [sheet, ...others] = site.list().filter((name) => name.endsWith('.css'));
    expect([site.read(`public/${sheet}`), others]).toEqual(['p {}', []]);
    expect(site.read('public/index.html')).toContain(`href="/${sheet}"`);
  });

  test('a stylesheet named in "extra-head" is published', async () => {
    const site = await themed({
      'content/index.md': '',
      'templates/theme/extra-head.liquid': `{% # Mine %}<link rel="stylesheet" href="{{ 'site.css' | asset_url }}">`,
      'templates/site.css': 'p {}',
    });
    expect(site.read(`public${/\/assets\/site\.\w+\.css/.exec(site.read('public/index.html'))}`)).toBe('p {}');
  });

  test('with its own "page", it gets listings but none of the theme’s files', async () => {
    const site = await themed(
      { 'templates/page.liquid': '{{ content }}', 'content/a.md': page({ tags: ['x'] }) },
      { url: '/', taxonomies: ['tags'] },
    );
    expect(site.list()).toEqual(['a/index.html', 'tags/index.html', 'tags/x/index.html']);
    expect(linksIn(site.read('public/tags/x/index.html'))).toEqual(['/a/']);
  });
});
