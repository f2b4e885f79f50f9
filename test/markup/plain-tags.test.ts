import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanHtml, scanWithTokenizer } from '../../src/markup/html-scan.js';
import { reportPlainTags } from '../../src/markup/plain-tags.js';

const PLAIN = [
  '<p>',
  '</p>',
  '<h2>',
  '</h2>',
  '<h3 id="x">',
  '</h3>',
  '<h2 class="c">',
  '<h1/>',
  '<br />',
  '<hr>',
  '<span class="a">',
  '<a href="a&amp;b" name="n">',
  '<img src="i" alt="" srcset="a 1x">',
  '<td style="url(x)">',
  '<base href="b">',
  '<meta content="c" property="og:image">',
  '<link integrity="i" href="h" />',
  '<script type="module">import "./m"</script>',
  '<meta name="description" content="d">',
  '<meta charset="utf-8">',
  '<svg>',
  '</svg>',
  '<!doctype html>',
  '<title>a href="no"</title>',
  '<script defer src="s"></script>',
  '<h2 hidden id="">',
  '<h4 id="y"/>',
  '<input disabled />',
  '<object data="d" hidden>',
  '<a href="a/b = c" HREF="u">',
  '<a href="">',
  '<a href="a&amp;b">',
  '<a class="c" title="t href=" href="h" aria-current="page">',
  '<a href="h" id="i">',
  '<area href="#h" rel="r">',
  '<link rel="r" type="t">',
  '<time datetime="d" lang="l">',
  'text',
  '>',
  '"',
  ' href="no" ',
  '\n',
];
const ODD = [
  '<',
  '<!--',
  '-->',
  '<script>',
  '</script>',
  '<style>',
  '</style>',
  '<title class="t">',
  '</title>',
  '<textarea id="t">',
  '<a href=x>',
  "<a href='>'>",
  '<a title="<a href="',
  '<H2>',
  '</H2>',
  '</h2 >',
  '<![CDATA[',
  '<iframe src="f">',
  '<script src="s"/>',
  '<title>',
  '</textarea>',
  '<!doctype html ',
];

test('the short cut for plain tags finds what the tokenizer finds', () => {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...PLAIN), weight: 12 },
    { arbitrary: fc.constantFrom(...ODD), weight: 1 },
  );
  const html = fc.array(piece, { maxLength: 25, size: 'max' }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(html, (text) => void expect(scanHtml(text)).toEqual(scanWithTokenizer(text))),
    { seed: 8, numRuns: 5000 },
  );
});

test('only the tags that matter are reported, and a comment is left to the tokenizer', () => {
  const html = '<!doctype html><h2>A <em>b</em></h2><p>c <img src="d"></p>';
  const names = [];
  const onopentagname = (start, end) => names.push(html.slice(start, end));
  const listener = new Proxy({}, { get: (_, event) => (event === 'onopentagname' ? onopentagname : () => {}) });
  expect(reportPlainTags(html, listener)).toBe(true);
  expect(names).toEqual(['h2', 'img']);
  expect(reportPlainTags('<p><!-- <a href="d"> --></p>', listener)).toBe(false);
});
