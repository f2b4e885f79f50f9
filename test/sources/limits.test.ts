import { expect, test } from 'vitest';
import { LIMITS } from '../../src/diagnostics/limits.js';
import { siteWith } from '../support/site.js';

const yaml = (text: string) => `---\n${text}\n---\n`;
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const aliases = (levels: number) =>
  Array.from({ length: levels }, (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : 'x')}]`).join('\n');

test.each([
  ['a huge page', 'bad.md', () => 'x'.repeat(LIMITS.pageBytes + 1)],
  ['huge HTML with front matter', 'bad.html', () => yaml('a: 1') + 'x'.repeat(LIMITS.pageBytes)],
  ['huge front matter', 'bad.md', () => yaml(`a: ${'x'.repeat(LIMITS.frontMatterChars)}`)],
  ['aliases of aliases', 'bad.md', () => yaml(aliases(12))],
  ['aliases of a long text', 'bad.md', () => yaml(`a: &a ${'x'.repeat(100_000)}\nb: [${Array(30_000).fill('*a')}]`)],
  ['an alias inside itself', 'bad.md', () => yaml('a: &a [*a]')],
  ['deep YAML', 'bad.md', () => yaml(`a: ${nested(50_000)}`)],
  ['deep TOML', 'bad.md', () => `+++\na = ${nested(50_000)}\n+++\n`],
  ['deep TOML keys', 'bad.md', () => `+++\n${'a.'.repeat(50_000)}a = 1\n+++\n`],
  ['deep quotes', 'bad.md', () => `${'>'.repeat(100_000)} x`],
  ['deep lists', 'bad.md', () => `${yaml('title: T')}${'- '.repeat(LIMITS.markdownDepth + 1)}x`],
  ['a wide table', 'bad.md', () => `${'|a'.repeat(600)}|\n${'|-'.repeat(600)}|\n`],
])('%s gets one error, and the other pages build', async (_, name, content) => {
  const site = await siteWith({ [`content/${name}`]: content(), 'content/good.md': 'Good' });
  expect(await site.build()).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'limit', file: `content/${name}`, line: expect.any(Number), hint: expect.any(String) }],
  });
  expect(site.read('public/good/index.html')).toContain('Good');
});

test('generous real use is within the limits', async () => {
  const site = await siteWith({
    'content/a.md': `${yaml(`${aliases(4)}\ndeep: ${nested(LIMITS.valueDepth - 1)}`)}${'>'.repeat(LIMITS.markdownDepth)} x`,
    'content/copied.html': 'x'.repeat(LIMITS.pageBytes + 1),
  });
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  site.expectManifestMatchesDisk();
});

test('a huge template is an error, not a missing layout', async () => {
  const site = await siteWith({ 'templates/post.liquid': 'x'.repeat(LIMITS.pageBytes + 1) });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'limit', file: 'templates/post.liquid' }]);
});

test.each([
  ['a.csv', 'rows', () => 'a\n'.repeat(LIMITS.csvRows + 1)],
  ['a.tsv', 'cells', () => `a\tb\n${'\t'.repeat(LIMITS.csvCells)}`],
  ['a.json', 'values', () => `[${'0,'.repeat(LIMITS.jsonValues)}0]`],
  ['a.yaml', 'larger', () => ' '.repeat(LIMITS.yamlBytes + 1)],
  ['a.toml', 'larger', () => ' '.repeat(LIMITS.tomlBytes + 1)],
])('too much in data/%s is refused before it is parsed', async (name, word, content) => {
  const site = await siteWith({ [`data/${name}`]: content(), 'content/good.md': 'Good' });
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'limit', file: `data/${name}`, message: expect.stringContaining(word) },
  ]);
  expect(site.exists('public/good')).toBe(true);
});
