import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/diagnostics/limits.js';
import { Body, GITHUB_HEADINGS } from '../../src/markup/body.js';
import { renderMarkdown } from '../../src/markup/markdown.js';

const bodyOf = (markdown) => new Body(renderMarkdown(markdown), GITHUB_HEADINGS);
const publish = (markdown) => bodyOf(markdown).withLinks((link) => link);

describe('GFM', () => {
  test.each([
    ['a table', '| a | b |\n| :- | -: |\n| 1 | 2 |', '<td style="text-align: right">2</td>'],
    ['a pipe in a cell', '| a |\n| - |\n| `x \\| y` |', '<td><code>x | y</code></td>'],
    ['strikethrough', '~~old~~', '<del>old</del>'],
    ['a task', '- [x] done', '<input type="checkbox" checked disabled> done'],
    ['a bare address', 'See www.example.org.', '<a href="http://www.example.org">www.example.org</a>.'],
    ['punctuation and dollars, as written', '"a" -- $1 and $2...', '<p>"a" -- $1 and $2...</p>'],
  ])('%s', (_, markdown, html) => {
    expect(publish(markdown)).toContain(html);
  });

  test('a footnote and its reference lead to each other, and stay out of the headings', () => {
    const body = bodyOf('# A\n\nText[^née]\n\n[^née]: Note');
    const links = [];
    body.withLinks((link) => (links.push(link), link));
    expect(links).toHaveLength(2);
    for (const link of links) expect(body.ids).toContain(link.slice(1));
    expect(body.headings).toEqual([{ level: 1, id: 'a', title: 'A' }]);
  });
});

describe('heading ids', () => {
  test.each([
    ['## Hello, World!', ['hello-world']],
    ['## `Vec<T>` & *friends*', ['vect--friends']],
    ['## Thèse 日本語', ['thèse-日本語']],
    ['## [A link](b.md)', ['a-link']],
    ['## A\n## A\n## A-1', ['a', 'a-1', 'a-1-1']],
    ['## constructor\n## `__proto__`', ['constructor', '__proto__']],
    ['## A {#own}\n## B {: #other }', ['own', 'other']],
    ['## A\n## B {#a}', ['a-1', 'a']],
    ['<h2 id="mine">A</h2>\n\n<H3>B</H3>', ['mine', 'b']],
  ])('%j', (markdown, ids) => {
    expect(bodyOf(markdown).headings.map(({ id }) => id)).toEqual(ids);
    expect([...publish(markdown).matchAll(/ id="(.*?)"/g)].map((match) => match[1])).toEqual(ids);
  });

  test('an own id leaves the text, unless it is code', () => {
    expect(publish('## A {#b}')).toBe('<h2 id="b">A</h2>\n');
    expect(publish('## `A {#b}`')).toBe('<h2 id="a-b"><code>A {#b}</code></h2>\n');
  });
});

describe('limits', () => {
  const table = (columns, rows = '') => `${'a|'.repeat(columns)}\n${'-|'.repeat(columns)}\n${rows}`;
  const refusal = (line) =>
    expect.objectContaining({ diagnostics: [expect.objectContaining({ code: 'limit', line })] });

  test.each(['> ', '- ', '1. '])('nesting with %j', (marker) => {
    expect(publish(`${marker.repeat(LIMITS.markdownDepth)}deep`)).toContain('deep');
    expect(() => publish(`Text\n\n${marker.repeat(LIMITS.markdownDepth + 1)}deep`)).toThrow(refusal(3));
  });

  test('columns', () => {
    expect(publish(table(LIMITS.tableColumns)).match(/<th>/g)).toHaveLength(LIMITS.tableColumns);
    expect(() => publish(table(LIMITS.tableColumns + 1))).toThrow(refusal(2));
  });

  test('short rows cannot multiply a wide table', () => {
    expect(publish(table(10, 'a\n'.repeat(100))).match(/<td>/g)).toHaveLength(1000);
    expect(() => publish(table(401, 'a\n'.repeat(50_000)))).toThrow(refusal(2503));
  });

  test('deep emphasis and deep CSS do not overflow the stack', () => {
    expect(publish(`${'*a '.repeat(20_000)}b${' a*'.repeat(20_000)}`)).toContain('<em>a b a</em>');
    expect(publish(`<style>url(a) ${'a('.repeat(20_000)}</style>`)).toContain('url(a)');
  });
});
