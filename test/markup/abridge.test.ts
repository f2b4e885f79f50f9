import fc from 'fast-check';
import { expect, test } from 'vitest';
import { abridge } from '../../src/markup/abridge.js';
import { scanHtml, scanWhole } from '../../src/markup/html-scan.js';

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
  '<svg>',
  '</svg>',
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
];

test('abridging changes nothing that a scan finds', () => {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...PLAIN), weight: 12 },
    { arbitrary: fc.constantFrom(...ODD), weight: 1 },
  );
  const html = fc.array(piece, { maxLength: 25, size: 'max' }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(html, (text) => void expect(scanHtml(text)).toEqual(scanWhole(text))),
    { seed: 8, numRuns: 5000 },
  );
});

test('plain HTML is cut down to the tags that matter', () => {
  expect(abridge('<h2>A <em>b</em></h2><p>c <a href="d">e</a></p>')?.text).toBe('<h2> </h2> <a href="d"> ');
  expect(abridge('<p><!-- <a href="d"> --></p>')).toBeUndefined();
});
