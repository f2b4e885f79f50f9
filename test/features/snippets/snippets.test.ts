import { expect, test } from 'vitest';
import { converted, htmlOf } from '../../support/markdown.js';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';

const FILES = {
  'parts/note.md': '---\ntitle: Not shown\n---\n## Part\n\n::: tip\nSee [b](../content/b.md) and [c](b.md).\n:::\n',
  'code/app.py':
    'import os\n# --8<-- [start:main]\nrun()\n# --8<-- [end:main]\n    # region other\n    stop()\n    # endregion\n',
  'content/b.md': '',
};

test.each(['--8<-- "parts/note.md"', '--8<--\nparts/note.md\n--8<--', '<!--@include: ../parts/note.md-->'])(
  '%j takes in Markdown',
  async (body) => {
    expect(await htmlOf(body, FILES)).toMatch(/^<h2 id="part">.*markdown-alert-tip.*href="\/b\/".*href="\/b\/"/);
  },
);

test.each([
  ['```c\n--8<-- "code/app.py:main"\n```', 'run()'],
  ['```c\n--8<-- "code/app.py:1:2"\n```', 'import os\nrun()'],
  ['<<< ../code/app.py#other{c}', 'stop()'],
  ['```md\n--8<-- "code/app.py"\n```', '--8&lt;-- &quot;code/app.py&quot;'],
])('%j', async (body, code) => {
  expect((await htmlOf(body, FILES)).replace(/<[^>]*>/g, '').trim()).toBe(code);
});

test('a message names the line of the included file', async () => {
  const { places } = await converted('--8<-- "p.md"\n\n--8<-- "lost.md"', {
    'p.md': 'a\n\n[x](gone.md)\n[y](a.md#nope) $\\nope$',
  });
  expect(places).toEqual(['include content/a.md:3', 'broken-link p.md:3', 'broken-fragment p.md:4', 'math p.md:4']);
});

test.each([
  ['--8<-- "p.md"', 'include p.md:2'],
  ['--8<-- "a.md"', 'include content/a.md:1'],
  ['--8<-- "../../secret.txt"', 'file content/a.md:1'],
  ['--8<-- "../secret.txt"', 'file content/a.md:1'],
  ['<<< ../../secret.txt', 'file content/a.md:1'],
])('%j is an error', async (body, place) => {
  expect(await converted(body, { 'p.md': 'x\n--8<-- "p.md"', '../secret.txt': 'secret' })).toMatchObject({
    ok: false,
    places: [place],
    html: '',
  });
});

test('files that double each other are refused', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 40 }, (_, at) => [`${at}.md`, `--8<-- "${at + 1}.md"\n\n`.repeat(2)]),
  );
  expect((await converted('--8<-- "0.md"', { ...files, '40.md': 'x' })).diagnostics).toMatchObject([{ code: 'limit' }]);
});

test('an edit rebuilds exactly the pages that show it', async () => {
  const list = '---\nliquid: true\n---\n{{ page.children.first.excerpt }}';
  const { site } = await converted('--8<-- "p.md"', { 'p.md': 'one', 'content/b.md': '', 'content/index.md': list });
  site.write('p.md', '\ufefftwo\r\n');
  const result = await site.build();
  expect(result).toMatchObject({ rendered: 2 });
  expect(site.read('public/index.html')).toContain('two');
  await expectSameAsClean(site, result);
});

test('a URL is not fetched, and does not stop the build', async () => {
  expect(await converted('--8<-- "https://example.com/a.md"')).toMatchObject({
    ok: true,
    places: ['include content/a.md:1'],
  });
});
