import { expect, test } from 'vitest';
import { Body } from '../../src/markup/body.js';
import { mapCssLinks } from '../../src/markup/css-links.js';
import { linkPositions } from '../../src/markup/link-positions.js';

const mark = (link) => `/${link}`;

test.each([
  [`<A HREF='a' title="b">`, `<A HREF='/a' title="b">`],
  ['<img src=a alt=b>', '<img src="/a" alt=b>'],
  ['<a href="a?b=1&amp;c=2">', '<a href="/a?b=1&amp;c=2">'],
  ['<a href="a?b=1&copy=2">', '<a href="/a?b=1&amp;copy=2">'],
  ['<img srcset="a 1x,b,c 2x, d, e">', '<img srcset="/a 1x,/b,c 2x, /d, /e">'],
  ['<video poster="a"><source src="b"></video>', '<video poster="/a"><source src="/b"></video>'],
  ['<object data="a"></object><p data="a">', '<object data="/a"></object><p data="a">'],
  ['<p style="background: url(&quot;a&quot;)">', '<p style="background: url(&quot;/a&quot;)">'],
  ['<style>p > b { background: url(a) }</style>', '<style>p > b { background: url(/a) }</style>'],
])('maps the links of %s', (html, mapped) => {
  expect(new Body(html).withLinks(mark)).toBe(mapped);
});

test.each([
  '<!-- <a href="a"> -->',
  '<script>"<a href=a>"</script>',
  '<textarea><a href="a"></textarea>',
  '<code>&lt;a href="a"&gt;</code>',
  '<base href="a">',
])('finds no link in %s', (html) => {
  expect(new Body(html).withLinks(mark)).toBe(html);
});

test.each([
  ['a{b:url(x)}c{d:URL( "y" )}', 'a{b:url(/x)}c{d:URL( "/y" )}'],
  [`@import "x";@import'y' print;@import url(z);`, `@import "/x";@import'/y' print;@import url(/z);`],
  ['a{b:image-set("x" 1x, url(y) 2x)}', 'a{b:image-set("/x" 1x, url(/y) 2x)}'],
  ['a{b:url(x\\ y)}', 'a{b:url(/x\\ y)}'],
  ['@font-face{src:url(x) format("woff"),url(y)}', '@font-face{src:url(/x) format("woff"),url(/y)}'],
  ['/* url(x) */a{content:"url(x)";b:url()}', '/* url(x) */a{content:"url(x)";b:url()}'],
])('maps the links of the CSS %s', (css, mapped) => {
  expect(mapCssLinks(css, mark)).toBe(mapped);
});

test.each([
  ['each use', '[a](x.md)\n[b](x.md)', 'x.md', ['1:5', '2:5']],
  ['not in prose or a longer link', 'x.md [a](ax.md) [b](x.md)', 'x.md', ['1:21']],
  ['not in code', 'é😀 `[a](x.md)`\n\n```\n[a](x.md)\n```\n[a](x.md)', 'x.md', ['6:5']],
  ['a definition', '[a][b]\n\n[b]: x.md', 'x.md', ['3:6']],
  ['as it was spelled', '[a](<é b.md>)', '%C3%A9%20b.md', ['1:6']],
])('the position of a link: %s', (_, text, link, positions) => {
  expect(linkPositions(text, link, 0).map(({ line, column }) => `${line}:${column}`)).toEqual(positions);
});
