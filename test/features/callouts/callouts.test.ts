import { expect, test } from 'vitest';
import { converted, htmlOf } from '../../support/markdown.js';

test.each([
  '::: tip\nOne *two*\n:::',
  ':::tip\n\nOne *two*\n\n:::',
  '!!! tip\n    One *two*',
  '!!! tip\n\n\tOne *two*\n',
])("%j is GitHub's alert", async (body) =>
  expect((await converted(body)).html).toBe((await converted('> [!TIP]\n> One *two*')).html),
);

const box = (kind: string, title: string, inner: string) =>
  `<div class="markdown-alert markdown-alert-${kind}"><p class="markdown-alert-title">${title}</p>${inner}</div>`;

test.each(['::: danger Mind `a<b`\nx\n:::', ':::danger[Mind `a<b`]\nx\n:::', '!!! danger "Mind `a<b`"\n    x'])(
  '%j has a title',
  async (body) => {
    expect(await htmlOf(body)).toBe(box('caution', 'Mind <code>a&lt;b</code>', '<p>x</p>'));
  },
);

test.each([
  ['??? note "More"\n    x', ''],
  ['::: details More\nx\n:::', ''],
  ['???+ note "More"\n    x', ' open'],
  ['::: details More {open}\nx\n:::', ' open'],
])('%j folds', async (body, open) => {
  expect(await htmlOf(body)).toBe(
    `<details class="markdown-alert markdown-alert-note"${open}><summary class="markdown-alert-title">More</summary><p>x</p></details>`,
  );
});

test('they nest in each other, in lists and in quotes, and end where they should', async () => {
  const inner = box('tip', 'Tip', '<pre><code>:::\n</code></pre>');
  expect(await htmlOf(':::: note\n::: tip\n```\n:::\n```\n:::\nin\n::::\nout')).toBe(
    `${box('note', 'Note', `${inner}<p>in</p>`)}<p>out</p>`,
  );
  expect(
    await htmlOf(
      '1. one\n\n    !!! note\n        !!! tip\n            ```\n            :::\n            ```\n\n2. two',
    ),
  ).toBe(`<ol><li><p>one</p>${box('note', 'Note', inner)}</li><li><p>two</p></li></ol>`);
  expect(await htmlOf('> ::: note\n> - x\n> :::')).toBe(
    `<blockquote>${box('note', 'Note', '<ul><li>x</li></ul>')}</blockquote>`,
  );
});

test('their text is part of the page', async () => {
  const { html, places } = await converted(
    '!!! note\n\n    ## Inside\n\n    [b][ref] [gone](gone.md) x[^1]\n\n[ref]: b.md\n[^1]: Note',
    { 'content/b.md': '' },
  );
  expect(html).toMatch(/<h2 id="inside">[^]*href="\/b\/"[^]*data-footnotes/);
  expect(places).toEqual(['broken-link content/a.md:5']);
});

test('one that is never closed gets a warning', async () => {
  const { places, html } = await converted('text\n\n::: tip\nx');
  expect(places).toEqual(['markdown content/a.md:3']);
  expect(html).toMatch(/markdown-alert-tip[^]*<p>x<\/p>\n<\/div>$/);
});

test("a line that asks for Python's docs shows the name, with a warning", async () => {
  expect(await converted('::: a.b\n    :docstring:')).toMatchObject({
    html: '<p><code>a.b</code></p>',
    places: ['markdown content/a.md:1'],
  });
});
