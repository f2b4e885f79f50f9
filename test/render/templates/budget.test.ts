import { expect, test, vi } from 'vitest';
import { siteWith } from '../../support/site.js';

// Ten million steps take seconds. The same code counts to ten thousand here.
vi.mock('../../../src/diagnostics/limits.js', async (original) => {
  const real = await original<typeof import('../../../src/diagnostics/limits.js')>();
  return { ...real, LIMITS: { ...real.LIMITS, templateSteps: 10_000 } };
});

const turns = (count: number, body: string) =>
  `{% assign list = (1..1000) %}{% for i in (1..${count}) %}${body}{% endfor %}`;
const PARTIALS = { 'templates/heavy.liquid': '{% for i in (1..1000) %}{{ n }}{% endfor %}' };
const REFUSED = { code: 'limit', message: expect.stringMatching(/^the templates took more than .* steps$/) };

test.each([
  ['empty loops', '{% for j in list %}{% endfor %}'],
  ['a table', '{% tablerow j in list %}{% endtablerow %}'],
  ['where_exp', `{% assign x = list | where_exp: 'n', 'n < 0' %}`],
  ['sort', '{% assign x = list | sort %}'],
  ['sum', '{{ list | sum }}'],
  ['contains', '{% if list contains 0 %}{% endif %}'],
  ['a shared partial', `{% render 'heavy', n: 1 %}`],
  ['an included partial', `{% include 'heavy' %}`],
  ['a capture', '{% capture x %}{% for j in list %}{% endfor %}{% endcapture %}'],
])('the steps of %s are counted, for each page apart', async (_, body) => {
  const site = await siteWith({
    ...PARTIALS,
    'content/bad.liquid': `\n${turns(100, body)}`,
    ...Object.fromEntries([...'abcdefgh'].map((name) => [`content/${name}.liquid`, turns(3, body)])),
  });
  expect((await site.build()).diagnostics).toMatchObject([{ ...REFUSED, line: expect.any(Number) }]);
  expect([site.exists('public/bad'), site.exists('public/h')]).toEqual([false, true]);
});

test('a body and its layout share one budget', async () => {
  const site = await siteWith({ 'content/a.liquid': turns(6000, ''), 'templates/page.liquid': turns(6000, '') });
  expect((await site.build()).diagnostics).toMatchObject([REFUSED]);
});

test('filters that do not walk a list cost nothing more', async () => {
  const site = await siteWith({ 'content/a.liquid': turns(1000, '{{ list | size }}{{ list | last }}') });
  expect((await site.build()).diagnostics).toEqual([]);
});

test('Liquid in the front matter of pages from data is bounded too', async () => {
  const front = `each: data.a\nslug: '{{ item }}'\ntitle: '${turns(20_000, '')}'`;
  const site = await siteWith({ 'content/a.md': `---\n${front}\n---\n`, 'data/a.json': '[1]' });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'limit', file: 'content/a.md' }]);
});

test.each([
  ['{% for i in (1..100000000) %}{% endfor %}', 'limit'],
  ['{{ 1 | divided_by: 0 }}', 'template'],
  ['{{ 1.5 | modulo: nil }}', 'template'],
  ['{% assign n = 2 %}{% for i in (1..99) %}{% assign n = n | times: n %}{% endfor %}', 'limit'],
])('%s is an error at its line', async (template, code) => {
  const site = await siteWith({ 'content/a.liquid': `\n${template}` });
  expect((await site.build()).diagnostics).toMatchObject([{ code, line: 2, hint: expect.any(String) }]);
});

test.each(['x==1', 'x == 1', 'x>=1', 'x!=1'])(
  'a comparison such as %s is not taken for Jekyll syntax',
  async (test) => {
    const site = await siteWith({ ...PARTIALS, 'content/a.liquid': `{% render 'heavy', n: ${test} %}` });
    expect((await site.build()).diagnostics).toEqual([]);
  },
);
