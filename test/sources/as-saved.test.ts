import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { siteWith } from '../support/site.js';

/** Builds one page, through a layout if one is given. */
async function publish(page: string | Buffer, layout = '{{ page.title }}|{{ content }}') {
  const site = await siteWith({ 'content/a.md': page, 'templates/page.liquid': layout });
  const result = await site.build();
  return { ...result, html: site.exists('public/a/index.html') ? site.read('public/a/index.html').trim() : undefined };
}

describe('encodings and line ends', () => {
  const files = {
    'content/a.md': '---\ntitle: Thèse\nnote: |\n  one\n  two\n---\n# 日本\n\n```\ncode\n```\n',
    'content/b.md': '+++\ntitle = "Thèse"\n+++\nText\n',
    'content/c.html': '---\ntitle: Thèse\n---\n<p>é</p>\n',
    'templates/page.liquid':
      '<title>{{ page.title }}</title>\n{{ page.note }}{{ data.j.é }}{{ data.y.é }}{{ data.t.e }}\n{{ content }}',
    'data/j.json': '{\n"é": "jé"\n}\n',
    'data/y.yaml': 'é: |\n  yé\n',
    'data/t.toml': 'e = """\nté\n"""\n',
  };
  const outputOf = async (save: (text: string) => Buffer) => {
    const site = await siteWith(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)])));
    expect((await site.build()).diagnostics).toEqual([]);
    return site.list().map((path) => site.read(`public/${path}`));
  };

  test.each([
    ['with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['as UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('pages, templates and data saved %s give the same bytes', async (_, save) => {
    const clean = await outputOf(Buffer.from);
    expect(clean[0]).toContain('<title>Thèse</title>\none\ntwo\njéyé\nté\n');
    expect(await outputOf(save)).toEqual(clean);
  });

  test('a legacy code page is read as Windows-1252, with a warning on every build', async () => {
    const site = await siteWith({ 'content/a.md': Buffer.from('Hi\n\n\x93Caf\xe9\x94', 'latin1') });
    const diagnostics = [
      { severity: 'warning', file: 'content/a.md', line: 3, message: expect.stringContaining('Windows-1252') },
    ];
    expect(await site.build()).toMatchObject({ ok: true, diagnostics });
    expect(await site.build()).toMatchObject({ ok: true, diagnostics });
    expect(site.read('public/a/index.html')).toContain('“Café”');
  });
});

test.each([
  ['spaces after a fence', '--- \ntitle: T\n---\t\nx\n', 'T|<p>x</p>'],
  ['blank lines before it', '\n\n---\ntitle: T\n---\nx\n', 'T|<p>x</p>'],
  ['no final newline', '---\ntitle: T\n---', 'T|'],
  ['an empty block', '---\n---\nx', 'a|<p>x</p>'],
  ['an empty TOML block', '+++\n+++\nx', 'a|<p>x</p>'],
  ['a block of comments', '---\n# note\n---\nx', 'a|<p>x</p>'],
  ['an empty file', '', 'a|'],
  ['a rule in the body', '---\ntitle: T\n---\n\n---\n', 'T|<hr>'],
])('%s builds', async (_, page, html) => {
  const result = await publish(page);
  expect(result.diagnostics).toEqual([]);
  expect(result.html.replace(' />', '>')).toBe(html);
});

test.each([
  ['an unclosed fence', '---\ntitle: T\n\nText', 1, 'End it'],
  ['broken YAML', '---\ntitle: T\ntags:\n\t- a\n---\n', 4, 'tabs'],
  ['an unquoted colon', '---\ndraft: false\ntitle: Rust: a tale\n---\n', 3, 'title: "Rust: a tale"'],
  ['no space after a colon', '---\ntitle:T\n---\n', 2, 'space after the colon'],
  ['no space after a later colon', '---\ntitle: T\ndraft:true\n---\n', 3, 'space after the colon'],
  ['broken TOML', '+++\ndraft = false\ntitle = T\n+++\n', 3, 'quotes'],
  ['a flag that is none', '---\ntitle: T\ndraft: perhaps\n---\n', 3, 'true or false'],
  ['a day that is none', '+++\ntitle = "T"\ndate = 2023-02-30\n+++\n', 3, 'year-month-day'],
  ['a non-breaking space after a key', '---\ndraft: false\ntitle:\u00a0T\n---\n', 3, 'non-breaking'],
  ['indenting with non-breaking spaces', '---\nauthor:\n\u00a0\u00a0title: Dr\n---\n', 3, 'non-breaking'],
  ['curly quotes in TOML', '+++\ntitle = “T”\n+++\n', 2, 'curly'],
])('%s is an error with file, line and hint', async (_, page, line, hint) => {
  expect(await publish(page)).toMatchObject({
    ok: false,
    html: undefined,
    diagnostics: [{ severity: 'error', file: 'content/a.md', line, hint: expect.stringContaining(hint) }],
  });
});

test.each([
  ['Title: T', '{{ page.title }}', 'T'],
  ['tags: a, b', '{{ page.tags | join: "+" }}', 'a+b'],
  ['tags: [2024, 1.10]', '{{ page.tags | join: "+" }}', '2024+1.10'],
  ['draft: "true"', 'shown', undefined],
  ['Draft: yes', 'shown', undefined],
  ['draft: "false"', 'shown', 'shown'],
  ['title: 2024', '{{ page.title | size }}', '4'],
  ['title: 1.10', '{{ page.title }}', '1.10'],
  ['title: 1.10\ncount: !!int 3', '{{ page.title }}', '1.10'],
  ['weight: "10"', '{{ page.weight | plus: 1 }}', '11'],
])('%j is read as meant', async (matter, layout, html) => {
  expect(await publish(`---\n${matter}\n---\n`, layout)).toMatchObject({ diagnostics: [], html });
});

describe('dates', () => {
  const layout = '{{ page.date | date: "%Y-%m-%d %H:%M" }}';

  test.each(['America/Los_Angeles', 'Asia/Tokyo'])('a day is the same day on a machine in %s', async (TZ) => {
    const site = await siteWith({
      'content/yaml.md': '---\ndate: 2024-03-01\n---\n',
      'content/toml.md': '+++\ndate = 2024-03-01\n+++\n',
      'content/toml-time.md': '+++\ndate = 2024-03-01T00:00:00\n+++\n',
      'content/2024-03-01-name.md': '',
      'templates/page.liquid': layout,
    });
    expect(await runCli(['build'], { cwd: site.dir, env: { TZ } })).toMatchObject({ status: 0 });
    const pages = site.manifest().files.filter(({ kind, source }) => kind === 'page' && source);
    expect(pages.map(({ path }) => site.read(`public/${path}`))).toEqual(Array(4).fill('2024-03-01 00:00'));
    expect(pages.map(({ lastmod }) => lastmod.slice(0, 10))).toEqual(Array(4).fill('2024-03-01'));
  });

  test.each([
    ['2024-03-01 10:00 +0100', '09:00'],
    ['2024/03/01', '00:00'],
    ['March 1, 2024', '00:00'],
    ['1 Mar 2024', '00:00'],
    ['01.03.2024', '00:00'],
  ])('%s is read', async (date, time) => {
    expect((await publish(`---\ndate: ${date}\n---\n`, layout)).html).toBe(`2024-03-01 ${time}`);
  });

  test('01/03/2024 is an error that says it is ambiguous', async () => {
    expect((await publish('---\ndate: 01/03/2024\n---\n')).diagnostics).toMatchObject([
      { severity: 'error', line: 2, message: expect.stringMatching(/ambiguous.*2024-03-01 or 2024-01-03/) },
    ]);
  });
});

test('Liquid in Markdown code is printed as written', async () => {
  const { html } = await publish('`{{ name }}`\n\n```\n{% if %}\n```\n');
  expect(html).toContain('{{ name }}');
  expect(html).toContain('{% if %}');
});

test('a title with markup stays text, in elements and attributes', async () => {
  const { html } = await publish(`---\ntitle: <script>"a" & 'b'</script>\n---\n`, '{{ page.title }}');
  expect(html).toMatch(/^&lt;script&gt;&(quot|#34);a&(quot|#34); &amp; &#39;b&#39;&lt;\/script&gt;$/);
});

test('copied HTML and CSS in a legacy code page keep their bytes, with a warning', async () => {
  const bytes = Buffer.from('/* caf\xe9 */', 'latin1');
  const site = await siteWith({ 'content/a.css': bytes, 'content/b.html': bytes });
  expect(await site.build()).toMatchObject({
    ok: true,
    diagnostics: ['content/a.css', 'content/b.html'].map((file) => ({ code: 'encoding', file, line: 1 })),
  });
  for (const name of ['a.css', 'b.html']) expect(fs.readFileSync(site.path(`public/${name}`))).toEqual(bytes);
});

test('endings may be in capitals', async () => {
  const site = await siteWith({ 'content/a.MD': '*x*', 'templates/page.LIQUID': 'own {{ content }}' });
  await site.build();
  expect(site.read('public/a/index.html')).toContain('own <p><em>x');
});

test('a body is seen for its heading and its encoding, also below front matter', async () => {
  const site = await siteWith({
    'content/untitled.md': '---\ntitle:\n---\n# From the heading\n\n---\n',
    'content/legacy.md': Buffer.from('---\ntitle: Plain\n---\nCaf\xe9\n', 'latin1'),
    'templates/page.liquid': '{{ page.title }}',
  });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'encoding', file: 'content/legacy.md', line: 4 }]);
  expect(site.read('public/untitled/index.html')).toBe('From the heading');
});
