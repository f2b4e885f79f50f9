import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/diagnostics/limits.js';
import { dataOf } from './load.js';
import { siteWith } from '../../support/site.js';

test('files load by their names, folders nest, and the config names more', async () => {
  const site = await siteWith(
    {
      'data/a.json': '[1, "two"]',
      'data/v1.2.YML': 'day: 2024-03-01\nanswer: no',
      'data/team/lead.toml': 'since = 2024-03-01\nid = 12345678901234567890',
      'data/empty.json': '',
      'data/named.json': '"loses"',
      'data/README.md': 'not data',
      'data/.hidden.json': '{',
      'elsewhere/b.yaml': 'wins',
    },
    { data: { named: 'elsewhere/b.yaml' } },
  );
  const { data, failed, files, diagnostics } = await dataOf(site);
  expect(data).toEqual({
    a: [1, 'two'],
    'v1.2': { day: '2024-03-01', answer: 'no' },
    team: { lead: { since: '2024-03-01', id: '12345678901234567890' } },
    empty: null,
    named: 'wins',
  });
  expect([failed, diagnostics]).toEqual([[], []]);
  expect(files).toEqual(expect.arrayContaining(['data', 'data/team/lead.toml', 'elsewhere/b.yaml'].map(site.path)));
});

test('JSON may have comments and final commas', async () => {
  const site = await siteWith({ 'data/a.json': '// note\n{ "a": [1, 2,], /* b */ }' });
  expect((await dataOf(site)).data).toEqual({ a: { a: [1, 2] } });
});

test('a long whole number in JSON keeps its digits', async () => {
  const site = await siteWith({
    'data/a.json': '[1234567890123456789, "1234567890123456789", 0.1234567890123456789, 1234567890123456]',
  });
  expect((await dataOf(site)).data.a).toEqual([
    '1234567890123456789',
    '1234567890123456789',
    0.12345678901234568,
    1234567890123456,
  ]);
});

test('a key called __proto__ is only a key', async () => {
  const site = await siteWith({ 'data/__proto__.json': '{ "__proto__": { "a": 1 }, }' });
  expect(JSON.stringify((await dataOf(site)).data)).toBe('{"__proto__":{"__proto__":{"a":1}}}');
});

test.each([
  ['bad.json', '{\n "a": 1\n "b": 2\n}', { code: 'json', line: 3 }],
  ['bad.json', '{\n “a”: 1\n}', { code: 'json', line: 2 }],
  ['bad.json', '['.repeat(100_000), { code: 'limit' }],
  ['bad.json', '['.repeat(100) + ']'.repeat(100), { code: 'limit' }],
  ['bad.yaml', 'a: 1\na: 2', { code: 'yaml', line: 2 }],
  ['bad.yaml', 'a: 1\n---\nb: 2', { code: 'yaml' }],
  ['bad.toml', 'a = 1\nb = two', { code: 'toml', line: 2 }],
  ['bad/inner.toml', 'a =', { code: 'toml', line: 1 }],
  ['bad.csv', 'a,b\n1,2,3', { code: 'csv', line: 2 }],
])('a fault in %s is reported, and other data loads (%#)', async (name, text, fault) => {
  expect(await dataOf(await siteWith({ [`data/${name}`]: text, 'data/good.json': '1' }))).toMatchObject({
    data: { good: 1 },
    failed: ['bad'],
    diagnostics: [{ ...fault, severity: 'error', file: `data/${name}`, hint: expect.any(String) }],
  });
});

test('two files with one name are an error that names both', async () => {
  const { failed, diagnostics } = await dataOf(await siteWith({ 'data/a.json': '1', 'data/a.yaml': '2' }));
  expect(failed).toEqual(['a']);
  expect(diagnostics[0].message).toContain('data/a.json and data/a.yaml');
});

test('a missing file, a symlink cycle and a huge file each get an error', async () => {
  const site = await siteWith({ 'data/huge.json': '' }, { data: { gone: 'gone.json' } });
  site.symlink('.', 'data/loop/self');
  fs.truncateSync(site.path('data/huge.json'), LIMITS.dataBytes + 1);
  expect(await dataOf(site)).toMatchObject({
    failed: ['huge', 'loop', 'gone'],
    diagnostics: [{ code: 'limit' }, { code: 'symlink' }, { code: 'data', file: 'gone.json' }],
    files: expect.arrayContaining([site.path('gone.json')]),
  });
});

test.each([
  ['a.json', '```json\n{}\n```', '```'],
  ['a.yaml', '```yaml\na: 1\nb: 2\n```', '```'],
  ['a.toml', '```toml\na = 1\n```', '```'],
  ['a.json', '{ "a": NaN }', 'null'],
  ['a.toml', 'a =\u00a01', 'non-breaking'],
])('the hint for %s holding %j names the cause', async (name, text, cause) => {
  const { diagnostics } = await dataOf(await siteWith({ [`data/${name}`]: text }));
  expect(diagnostics).toMatchObject([{ hint: expect.stringContaining(cause) }]);
});
