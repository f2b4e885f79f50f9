import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { type Files, ROOT, type SiteConfig, siteWith } from '../../support/site.js';

const REPO = { ...ROOT, url: 'https://example.org/repo/' };
const BARE = { 'templates/page.liquid': '{{ content }}' };

async function built(files: Files, root: object = {}, config: Exclude<SiteConfig, string> = {}) {
  const site = await siteWith({ ...BARE, ...files }, { roots: [{ ...REPO, ...root }], ...config });
  const { diagnostics } = await site.build();
  const pathOf = (source: string) => site.manifest().files.find((file) => file.source === source)!.path;
  const said = diagnostics.map(({ code, message, file, line }) => `${file}:${line} ${code} ${message}`);
  return { site, diagnostics, said, pathOf, output: (source: string) => site.read(`public/${pathOf(source)}`) };
}

const page = (html: string) => `---\ntitle: A\n---\n${html}`;

describe.each([
  '<form action="@"></form>',
  '<button formaction="@"></button>',
  '<blockquote cite="@"></blockquote>',
  '<del cite="@"></del>',
  '<a ping="https://example.com/p @"></a>',
  '<td background="@"></td>',
  '<img longdesc="@" alt="">',
  '<img data-src="@" alt="">',
  '<img data-srcset="@ 2x" alt="">',
  '<iframe srcdoc="&lt;img src=&quot;@&quot;&gt;"></iframe>',
  '<meta http-equiv="refresh" content="5; URL=@">',
  '<meta content="0;@" http-equiv="Refresh">',
  '<meta content="@" property="og:image">',
  '<meta name="twitter:image" content="@" />',
  '<svg><image href="@"/><use xlink:href="@#a"/></svg>',
  '<svg><path fill="url(@#a)"/></svg>',
  '<script type="module">import a from "@"; import("@");</script>',
  '<script type="importmap">{ "imports": { "a": "@" }, "scopes": { "https://example.com/": { "b": "@" } } }</script>',
  '<script type="speculationrules">{ "prefetch": [{ "urls": ["@"] }] }</script>',
])('%s', (html) => {
  test('is rewritten in a body, and reported if it leads nowhere', async () => {
    const { said, output } = await built({
      'content/a.html': page(html.replaceAll('@', '/p.png')),
      'content/b.html': page(html.replaceAll('@', '/gone.png')),
      'content/c.html': html.replaceAll('@', '/p.png'),
      'content/p.png': '',
    });
    expect(output('a.html')).toBe(html.replaceAll('@', '/repo/p.png'));
    expect(new Set(said.map((line) => line.replace(/:\w+|#a/g, '')))).toEqual(
      new Set([
        'content/b.html broken-link no page or file at "/gone.png"',
        'content/c.html broken-link no page or file at "/p.png"',
      ]),
    );
  });
});

test('what only looks like a link is left alone', async () => {
  const html = `<div data-src="dQw4w9WgXcQ" data-bg="#fff" data-original="1.5" action="save" itemid="isbn/1"></div>
    <meta name="description" content="/gone/"><meta http-equiv="refresh" content="30">
    <meta name="msapplication-config" content="none"><q cite="Jane Austen"></q><path fill="red"/>
    <script type="module">import "lit"; // import "./gone.js"\n"import('./gone.js')"</script>
    <script type="importmap">{ "imports": { "./virtual.js": "https://example.com/a.js" } }</script>
    <iframe srcdoc="<a href='#in' id='in'>"></iframe>`;
  const { said, output } = await built({ 'content/a.html': page(html) });
  expect(said).toEqual([]);
  expect(output('a.html')).toBe(html);
});

test('a drawing keeps its own shapes in a page that shows it', async () => {
  const svg = '<svg><g id="i"/><use href="#i" style="fill:url(#i)" mask="url(#i)"/></svg>';
  const { said, output } = await built({
    'content/index.liquid': '{% for p in page.children %}{{ p.content }}{% endfor %}',
    'content/a.html': page(svg),
  });
  expect(said).toEqual([]);
  expect(output('index.liquid')).toBe(svg);
});

describe('assets', () => {
  const FILES = {
    'content/index.md': 'Home',
    'content/img/p.png': 'one',
    'content/img/a.svg': '<?xml-stylesheet href="../s.css"?><svg><title/><image href="p.png"/><use href="#a"/></svg>',
    'content/s.css': 'a{}\n/*# sourceMappingURL=s.css.map */',
    'content/s.css.map': '{}',
    'content/js/a.js': `import { b } from './b.js';\nimport('/js/b.js');\nnew URL('../img/p.png', import.meta.url);`,
    'content/js/b.js': `export * from './a.js';\n//# sourceMappingURL=b.js.map\n`,
    'content/js/b.js.map': '{"sources":["b.ts","webpack://x"]}',
    'content/js/b.ts': '',
    'content/list.xml': '<?xml version="1.0"?><?xml-stylesheet href="s.css"?><a src="no link"/>',
    'content/app.webmanifest': '{"id":"/","scope":"/","start_url":"/?a","icons":[{"src":"img/p.png"}]}',
  };

  test.each(['hostless', 'relative', 'absolute'])('follow the fingerprints of others, with %s links', async (links) => {
    const { site, said, pathOf, output } = await built(FILES, { fingerprint: ['img', 'js', 's.*'], links });
    expect(said).toEqual([]);
    const leadsTo = (source: string, pattern: RegExp) =>
      Array.from(output(source).matchAll(pattern), ([, link]) =>
        new URL(link!, REPO.url + pathOf(source)).href.slice(REPO.url.length),
      );
    expect(leadsTo('js/a.js', /'((?:\.|\/|http).*?)'/g)).toEqual(['js/b.js', 'js/b.js', 'img/p.png'].map(pathOf));
    expect(leadsTo('js/b.js', /(?:'|URL=)([^';\s]+)/g)).toEqual(['js/a.js', 'js/b.js.map'].map(pathOf));
    expect(leadsTo('js/b.js.map', /\["(.*?)"/g)).toEqual([pathOf('js/b.ts')]);
    expect(leadsTo('s.css', /URL=(\S+)/g)).toEqual([pathOf('s.css.map')]);
    expect(leadsTo('img/a.svg', /href="([^#].*?)"/g)).toEqual(['s.css', 'img/p.png'].map(pathOf));
    expect(leadsTo('list.xml', /href="(.*?)"/g)).toEqual([pathOf('s.css')]);
    expect(leadsTo('app.webmanifest', /"src":"(.*?)"/g)).toEqual([pathOf('img/p.png')]);
    expect(JSON.parse(output('app.webmanifest'))).toMatchObject({ id: '/', scope: '/repo/' });

    const before = ['js/b.js', 'img/a.svg'].map(pathOf);
    site.write('content/img/p.png', 'two');
    await site.build();
    expect(site.list().filter((path) => before.includes(path))).toEqual([]);
    expect(await site.build({ force: true })).toMatchObject({ written: 0, removed: 0 });
  });

  test('keep their bytes if their links work, in any encoding', async () => {
    const svg = '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<svg>é<image href="p.png"/></svg>';
    const files = {
      'content/a.svg': Buffer.from(svg, 'latin1'),
      'content/p.png': '',
      'content/a.js': '\ufeffimport "./b.js";\r\n',
      'content/b.js': 'import { from "<div> `',
      'content/c.js': Buffer.from([0xff, 0xfe, 0, 0, 1, 0, 0, 0]),
      'content/manifest.json': '['.repeat(50_000),
    };
    const { site, said, output } = await built(files);
    expect(said).toEqual([]);
    for (const [path, bytes] of Object.entries(files)) expect(output(path.slice(8))).toBe(bytes.toString());
    site.configure({ roots: [{ ...REPO, fingerprint: ['*.png'] }] });
    await site.build();
    expect(output('a.svg')).toMatch(/encoding="UTF-8"\?>\n<svg>é<image href="\/repo\/p\.\w{10}\.png"/);
  });

  test('report what they miss until it is there', async () => {
    const { site, diagnostics } = await built({
      'content/a.js': '\nimport "./b.js";\n//# sourceMappingURL=a.js.map',
      'content/a.svg': '<svg><style>a{fill:url(&quot;b.js&quot;)}</style></svg>',
      'content/a.webmanifest.liquid': '{"icons":[{"src":"b.js"}]}',
    });
    expect(diagnostics).toMatchObject([
      { file: 'content/a.js', line: 2, severity: 'warning' },
      { file: 'content/a.js', line: 3, severity: 'note', message: 'no source map at "a.js.map" (in 1 file)' },
      { file: 'content/a.svg', message: 'no page or file at "b.js"' },
      { file: 'content/a.webmanifest.liquid', line: 1 },
    ]);
    site.write('content/b.js', '');
    site.write('content/a.js.map', '{}');
    expect((await site.build()).diagnostics).toEqual([]);
  });

  test('a folder in an import map gets the prefix, and is reported once its files are renamed', async () => {
    const map = '<script type="importmap">{"imports":{"lib/":"/js/"}}</script>';
    const { site, said, output } = await built({ 'content/a.html': page(map), 'content/js/a.js': '' });
    expect(said).toEqual([]);
    expect(output('a.html')).toContain('"lib/":"/repo/js/"');
    site.configure({ roots: [{ ...REPO, fingerprint: ['js'] }] });
    expect((await site.build()).diagnostics).toMatchObject([{ message: 'files in "/js/" have a hash in their name' }]);
    site.remove('content/js');
    expect((await site.build()).diagnostics).toMatchObject([{ message: 'no page or file at "/js/"' }]);
  });
});

describe('full URLs', () => {
  test('are checked below a root, and nowhere else', async () => {
    const ours = ['https://example.org/repo/x/', 'http://example.org/repo/y', '//EXAMPLE.org:443/repo/z?q'];
    const others = ['/other/', '/repo2/', '/repo', '.uk/repo/x/', ':81/repo/x/', '/repo/b', '/repo/b/?q#b', '/repo/é/'];
    const links = [...ours, ...others.map((rest) => `https://example.org${rest}`), 'https://example.org/repo/b/#c'];
    const html = links.map((link) => `<a href="${link}"></a>`).join('\n');
    const { site, diagnostics, output } = await built({
      'content/index.liquid': '{% for p in page.children %}{{ p.content }}{% endfor %}',
      'content/a.html': page(html),
      'content/b.md': '# B',
      'content/é.md': '',
    });
    expect(output('a.html')).toBe(html);
    expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual(
      [4, 5, 6, 15].map((line) => `content/a.html:${line}`),
    );
    for (const name of 'xyz') site.write(`content/${name}.md`, '');
    expect((await site.build()).diagnostics).toMatchObject([{ code: 'broken-fragment' }]);
  });

  test('follow a fingerprint where links are rewritten, and are reported where they are not', async () => {
    const url = 'https://example.org/repo/p.png';
    const { said, output, pathOf } = await built(
      {
        'content/a.md': `![](${url})`,
        'content/s.css': `a{b:url(${url})}`,
        'content/c.html': `<img src="${url}">`,
        'content/p.png': '',
      },
      { fingerprint: ['*.png'] },
    );
    for (const source of ['a.md', 's.css']) expect(output(source)).toContain(REPO.url + pathOf('p.png'));
    expect(said).toEqual([`content/c.html:1 broken-link no page or file at "${url}"`]);
  });

  test('are checked in layouts and redirects, unless they are external', async () => {
    const files = {
      'templates/page.liquid': '<a href="https://example.org/repo/shop/a"></a>{{ content }}',
      'content/a.md': '<form action="/api/send"></form>',
    };
    const redirects = { '/repo/old/': 'https://example.org/repo/shop/b' };
    const { site, diagnostics } = await built(files, {}, { redirects });
    expect(diagnostics.map(({ file }) => file).sort()).toEqual([
      'content/a.md',
      'publish.config.ts',
      'templates/page.liquid',
    ]);
    for (const { hint } of diagnostics) expect(hint).toContain('"external"');
    site.configure({ roots: [REPO], redirects, external: ['/api/', 'https://example.org/repo/shop/'] });
    expect((await site.build()).diagnostics).toEqual([]);
  });
});

describe('a base element', () => {
  test.each([
    ['a fragment', '/repo/', 'hostless', '[a](#a)\n\n# A', ['base-element']],
    ['a relative link', '/repo/', 'relative', '[b](b.md)', ['base-element']],
    ['another host', 'https://example.com/', 'hostless', '[b](b.md)', ['base-element']],
    ['nothing', '/repo/', 'hostless', '[b](b.md) <svg id="s"><use href="#s"/></svg>', []],
    ["nothing, as it is the page's own URL", '{{ page.absoluteUrl }}', 'relative', '[b](b.md) [a](#a)\n\n# A', []],
  ])('that misleads %s', async (_, href, links, body, codes) => {
    const layout = `<base href="${href}">{{ content }}`;
    const files = { 'templates/page.liquid': layout, 'content/a.md': body, 'content/b.md': '' };
    const { diagnostics } = await built(files, { links });
    expect(diagnostics).toMatchObject(codes.map((code) => ({ code, file: 'templates/page.liquid', line: 1 })));
  });

  test('is what literal links are read against', async () => {
    const { said } = await built({
      'content/deep/a.html': '<base href="/repo/"><img src="p.png"><img src="q.png">',
      'content/deep/b.html': '<base href="https://example.com/"><img src="r.png">',
      'content/p.png': '',
      'content/deep/q.png': '',
    });
    expect(said).toEqual(['content/deep/a.html:1 broken-link no page or file at "q.png"']);
  });
});

test('an integrity hash is reported for as long as it is not that of the published file', async () => {
  const sri = (text: string) => `sha384-${createHash('sha384').update(text).digest('base64')}`;
  const css = 'a{b:url(p.png)}';
  const layout = (hash: string) => `<link integrity="sha256-weaker ${hash}" href="{{ '/s.css' | url }}">{{ content }}`;
  const { site, said, output } = await built({
    'templates/page.liquid': layout(sri(css)),
    'content/a.md': `<script src="a.js" integrity="${sri('f()')}"></script>`,
    'content/a.js': 'f()',
    'content/s.css': css,
    'content/p.png': '',
  });
  expect(said).toEqual([]);
  site.configure({ roots: [{ ...REPO, fingerprint: ['*.png'] }] });
  const { diagnostics } = await site.build();
  expect(diagnostics).toMatchObject([
    { code: 'integrity', file: 'templates/page.liquid', hint: expect.stringContaining(sri(output('s.css'))) },
  ]);
  site.write('templates/page.liquid', layout(sri(output('s.css'))));
  expect((await site.build()).diagnostics).toEqual([]);
  site.write('content/a.js', 'g()');
  expect(await site.build()).toMatchObject({ rendered: 0, diagnostics: [{ code: 'integrity', file: 'content/a.md' }] });
});

test("a policy's hash is reported if rewriting changes the inline style that has it", async () => {
  const withPolicy = (css: string) =>
    page(`<meta http-equiv="content-security-policy"
      content="style-src 'sha256-${createHash('sha256').update(css).digest('base64')}'"><style>${css}</style>`);
  const { diagnostics } = await built({
    'content/a.html': withPolicy('a{b:url(p.png)}'),
    'content/b.html': withPolicy('a{b:url(/repo/p.png)}'),
    'content/p.png': '',
  });
  expect(diagnostics).toMatchObject([{ code: 'integrity', file: 'content/a.html', line: 5 }]);
});

test('a body that is also part of a link in the layout leaves that link whole', async () => {
  const layout = '<a href="/repo/v2/"></a><a href="/repo/gone2/"></a>{{ content }}';
  const { said } = await built({ 'templates/page.liquid': layout, 'content/v2.liquid': '2' });
  expect(said).toEqual(['templates/page.liquid:1 broken-link no page or file at "/repo/gone2/"']);
});
