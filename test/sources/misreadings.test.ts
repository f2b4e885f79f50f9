import { expect, test } from 'vitest';
import { findBlock, parseBlock } from '../../src/sources/front-matter.js';
import { CORE_KEYS } from '../../src/sources/page-fields.js';
import { siteWith } from '../support/site.js';

function warningsOf(text) {
  const warnings = [];
  parseBlock(text, findBlock(text), CORE_KEYS, warnings);
  return warnings;
}

test.each([
  '---\n---\ntitle: A\ndraft: true\n---\nText',
  '---\n---\n---\n\ntags:\n- a\ndraft: true\n---',
  '+++\n+++\ndraft = true\n[extra]\n+++\n',
])('a doubled fence in %j is an error, and the draft is not published', async (text) => {
  const site = await siteWith({ 'content/a.md': text });
  expect((await site.build()).diagnostics).toMatchObject([{ severity: 'error', file: 'content/a.md', line: 2 }]);
  expect(site.exists('public/a/index.html')).toBe(false);
});

test.each(['Note: this is text.', 'Note: a\n\nMore text.\n\n---\n', '# Title\n\n---\n'])(
  'an empty block above %j is fine',
  (body) => expect(warningsOf(`---\n---\n${body}`)).toEqual([]),
);

test.each([
  ['title: issue #4', 'title: "issue #4"', 14],
  ['title: C# tip # 4', 'title: "C# tip # 4"', 15],
  ['title: 2024 #1', 'title: "2024 #1"', 13],
  ['color: #fff', 'color: "#fff"', 8],
])('%s gets a warning', (line, mended, column) => {
  expect(warningsOf(`---\na: b\n${line}\n---\n`)).toMatchObject([
    { severity: 'warning', line: 3, column, hint: expect.stringContaining(mended) },
  ]);
});

test.each([
  'title: "issue #4"',
  'title: C#',
  'url: /a#b',
  'title: A # see #4',
  'draft: true #soon',
  'a: |\n  b: c #4',
  'a: #list\n- b',
])('%j gets none', (line) => expect(warningsOf(`---\n${line}\n---\n`)).toEqual([]));

test('a build reports a title that is cut short', async () => {
  const site = await siteWith({ 'content/a.md': '---\ntitle: issue #4\n---\n' });
  expect((await site.build()).diagnostics).toMatchObject([{ severity: 'warning', file: 'content/a.md', line: 2 }]);
});

test.each(['Last Modified', 'Created', 'git Last Modified', 'git Created'])(
  'date: %s is a warning, and the page builds',
  async (word) => {
    const site = await siteWith({
      'content/2024-03-01-a.md': `---\ndate: ${word}\nliquid: true\n---\n{{ page.date }}`,
    });
    expect(await site.build()).toMatchObject({
      ok: true,
      diagnostics: [{ code: 'date', severity: 'warning', line: 2 }],
    });
    expect(site.read('public/2024-03-01-a/index.html')).toContain('<p>2024-03-01</p>');
  },
);
