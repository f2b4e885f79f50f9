import { expect, test } from 'vitest';
import { converted } from '../../support/markdown.js';

const texIn = (html: string) =>
  Array.from(html.matchAll(/<math[^>]*?( display="block")?>.*?x-tex">([^<]*)/gs), ([, block, tex]) =>
    block ? `[${tex}]` : tex,
  );

test.each([
  ['$a_1 * b_2 * c$\nand *more*', ['a_1 * b_2 * c']],
  ['the $n$th, \\(y\\) and $`z`$', ['n', 'y', 'z']],
  ['$$\na \\\\\n- b\n$$', ['[a \\\\\n- b]']],
  ['> \\[\n> x^2\n> \\]', ['[x^2]']],
  ['H$_2$O is $\\ce{H2O}$', ['_2', '\\ce{H2O}']],
  ['```math\nx\n```', ['[x]']],
  ['$5 or $6, but $x$ and `$y$`', ['x']],
  ['| a |\n|-|\n| $|x|$ |', ['|x|']],
  ['$\\gdef\\R{\\mathbb R}$ $\\R$', ['\\gdef\\R{\\mathbb R}', '\\R']],
])('%j', async (body, formulas) => {
  const { html, diagnostics } = await converted(body);
  expect(diagnostics).toEqual([]);
  expect(texIn(html)).toEqual(formulas);
  expect(html.includes('<em>')).toBe(body.includes('*more*'));
});

test('a fault is a warning at its line, and the page shows the source', async () => {
  const { html, places } = await converted('---\ntitle: A\n---\n$\\nope<b>$\n\n$$\na\n\\nope\n$$\n\n```math\n{\n```');
  expect(places).toEqual(['math content/a.md:4', 'math content/a.md:8', 'math content/a.md:12']);
  expect(html).toContain('$\\nope&lt;b&gt;$');
});

test('the stylesheet and its fonts are published, and linked only where math is shown', async () => {
  const { site, page } = await converted('$x$', {
    'content/b.md': 'plain',
    'content/index.md': '---\nfeed: true\n---\n',
  });
  const sheet = /href="(\/assets\/math\.\w+\/)katex.css"/.exec(page)![1];
  const fonts = site.read(`public${sheet}katex.css`).match(/(?<=url\()[^)]+/g)!;
  expect(fonts.filter((font) => !site.exists(`public${sheet}${font}`))).toEqual([]);
  expect(site.read('public/b/index.html')).not.toContain('katex');
  expect(site.read('public/feed.xml')).toContain('&lt;math');
  expect(site.read('public/feed.xml')).not.toContain('katex-html');
  site.expectManifestMatchesDisk();
});

test('a heading with math has a plain title', async () => {
  const { html } = await converted('## On $x$', {
    'templates/page.liquid': '{{ page.toc[0].title }} #{{ page.toc[0].id }}',
  });
  expect(html).toBe('On x #on-x');
});
