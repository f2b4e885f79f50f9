import { expect, test } from 'vitest';
import { type Files, ROOT, type SiteConfig, siteWith } from '../support/site.js';

async function home(layout: string, files: Files, config?: SiteConfig) {
  const site = await siteWith({ 'templates/page.liquid': layout, 'content/index.md': '', ...files }, config);
  expect(await site.build()).toMatchObject({ ok: true });
  return site.read('public/index.html');
}

test.each([
  ['# T\n\nOne\n\nTwo', '<p>One</p>'],
  ['# T', ''],
  ['> one\n>\n> <!--more-->\n>\n> two', '<blockquote>\n<p>one</p>\n</blockquote>'],
  ['- *one <!-- more --> two*\n- three', '<ul>\n<li><em>one</em></li></ul>'],
  ['<div title="a>b">\n\none<br>\n\n<!-- truncate -->\n\n</div>', '<div title="a>b">\n<p>one<br></p>\n</div>'],
  ['one\n\n`<!--more-->`\n\n<script>"<!--more-->"</script>', '<p>one</p>'],
  ['<!-- <p>old</p> -->\n\none', '<p>one</p>'],
  ['one[^1] <span>two\n\nthree</span>\n\n[^1]: Note', '<p>one <span>two</span></p>'],
  ['- one[^1]\n\n[^1]: Note', ''],
  ['<script>a<b</script>\n\n<!--more-->', '<script>a<b</script>\n'],
])('the excerpt of %j is well-formed', async (body, excerpt) => {
  expect(await home('{{ page.children.first.excerpt }}', { 'content/a.md': body })).toBe(excerpt);
});

test.each([
  ['# Title[^1]\n\n[^1]: Note', 'Title'],
  ['# One<br>two', 'One two'],
  ['One\ntwo\n===', 'One two'],
  ['<h1>Title <a class="anchor" href="#top">¶</a></h1>', 'Title'],
  ['# <ruby>漢<rt>kan</rt></ruby>', '漢'],
])('the title of %j has no stray marks', async (body, title) => {
  expect(await home('{{ page.children.first.title }}', { 'content/a.md': body })).toBe(title);
});

test('a heading is a title unless the page runs the Liquid in it', async () => {
  const files = { 'content/a.md': '# Use {{ x }}', 'content/b/c.md': '# About {{ site.name }}' };
  const roots = [{ ...ROOT, defaults: { b: { liquid: true } } }];
  expect(await home('{{ page.children | map: "title" | join: ";" }}', files, { roots })).toBe('Use {{ x }};c');
});

test("ids stay unique among several bodies, and the page's own keep their names", async () => {
  const body = '## Setup\n\ntext[^1]\n\n<!--more-->\n\n[^1]: Note';
  const layout = '{% for p in page.children %}{{ p.excerpt }}{{ p.content }}{% endfor %}<main>{{ content }}';
  const html = await home(layout, { 'content/index.md': body, 'content/a.md': body, 'content/b.md': body });
  const ids = html.match(/ id="[^"]+"/g)!;
  expect(new Set(ids).size).toBe(ids.length);
  expect(html).toContain('<main><h2 id="setup">');
  expect(html).toContain('href="/b/#user-content-fn-1"');
});

test.each([
  ['3~5 days, or 7~9', '3~5 days, or 7~9'],
  ['😀 月~金と土~日', '😀 月~金と土~日'],
  ['H~2~O, ~gone~ and a~~b~~c `a~b~c`', 'H~2~O, <del>gone</del> and a<del>b</del>c <code>a~b~c</code>'],
])('tildes in %j', async (body, html) => {
  expect(await home('{{ content }}', { 'content/index.md': body })).toBe(`<p>${html}</p>\n`);
});

test('a value that Liquid prints into Markdown is escaped once, wherever it lands', async () => {
  const uses = [
    '{{ v }}',
    '`{{ v }} &amp;`',
    '```\n{% echo v %}\n```',
    '<i title="{{ v }}"></i>',
    '`{% capture c %}{{ v }}{% endcapture %}{{ c }}{{ c.size }}`',
  ];
  const body = `---\nliquid: true\nv: a && <b>\n---\n{% assign v = page.v %}\n${uses.join('\n\n')}`;
  expect((await home('{{ content }}', { 'content/index.md': body })).replaceAll('a &amp;&amp; &lt;b&gt;', 'V')).toBe(
    '<p>V</p>\n<p><code>V &amp;amp;</code></p>\n<pre><code>V\n</code></pre>\n<p><i title="V"></i></p>\n<p><code>V8</code></p>\n',
  );
});

test('a file beside its folder is the page of that folder', async () => {
  const files = { 'content/guide.md': '# Guide', 'content/guide/deep/a.md': '# A' };
  const layout =
    '{% for p in page.children %}{{ p.title }}({{ p.children | map: "title" }}){% endfor %}{{ nav | strip_html }}';
  expect(await home(layout, files)).toBe('Guide(A)GuideDeepA');
});

test('a date may have parts', async () => {
  const files = { 'content/index.md': '---\ndate: { created: 2024-03-01, updated: 2024-05-06 }\n---\n' };
  expect(await home('{{ page.date | date: "%F" }} {{ page.updated | date: "%F" }}', files)).toBe(
    '2024-03-01 2024-05-06',
  );
});
