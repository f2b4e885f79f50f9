import { expect, test } from 'vitest';
import { ConfigError } from '../../src/index.js';
import { ROOT, siteWith } from '../support/site.js';

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('');

test.each(
  [
    ['a.md', 'www.a_'.repeat(100_000)],
    ['a.md', `${'x[^1] '.repeat(50_000)}\n\n[^1]: Note`],
    ['a.liquid', '{{ 1 }}'.repeat(200_000)],
    ['a.liquid', `{% for i in (1..20000) %}${'x'.repeat(20_000)}{% endfor %}`],
  ].map(([name, text], index) => ({ name, text, index })),
)('case $index, $name, is past a limit, and other pages build', async ({ name, text }) => {
  const site = await siteWith({ [`content/${name}`]: text, 'content/good.md': 'Good' });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'limit', file: `content/${name}` }]);
  expect(site.exists('public/good/index.html')).toBe(true);
});

test('thousands of broken links and fragments are all reported, the first with their lines', async () => {
  const site = await siteWith({
    'content/a.md': times(5000, (i) => `## head${i}\n\n[a](n${i}.md) [b](#hxad${i})\n\n`),
  });
  const { diagnostics } = await site.build();
  expect(diagnostics).toHaveLength(10_000);
  expect(diagnostics.filter(({ line }) => line)).toHaveLength(1000);
});

test('the manifest never replaces a file that is not one', async () => {
  const site = await siteWith({ 'content/a.md': 'Mine' }, { manifest: 'content/a.md' });
  await expect(site.build()).rejects.toThrow(ConfigError);
  expect(site.read('content/a.md')).toBe('Mine');
});

test('each URL of a shared output gets its own sitemap', async () => {
  const roots = [ROOT, { ...ROOT, source: 'docs', url: `${ROOT.url}docs/` }];
  const site = await siteWith({ 'content/a.md': '', 'docs/b.md': '' }, { roots });
  expect((await site.build()).diagnostics).toEqual([]);
  const [, name] = /Sitemap: https:\/\/example\.org\/docs\/(.*)/.exec(site.read('public/robots.txt'))!;
  expect(site.read(`public/${name}`)).toContain('https://example.org/docs/b/');
});
