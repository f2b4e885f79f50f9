import { expect, test } from 'vitest';
import { htmlOf } from '../../support/markdown.js';

const HEADINGS = [
  "What's new? A/B & C++",
  '1. First step',
  'my_var _x',
  'Café Über',
  '日本語 見出し',
  'The `a.b()` call',
  'Setup',
  'Setup',
  '🚀 Go :tada:',
];
const GITHUB = 'whats-new-ab--c 1-first-step my_var-_x café-über 日本語-見出し the-ab-call setup setup-1 -go-tada';

test.each([
  ...['github', 'jekyll', 'hugo', 'docusaurus'].map((name) => [name, GITHUB]),
  ['mkdocs', 'whats-new-ab-c 1-first-step my_var-_x cafe-uber _1 the-ab-call setup setup_1 go'],
  ['vitepress', 'what-s-new-a-b-c _1-first-step my-var-x cafe-uber 日本語-見出し the-a-b-call setup setup-1 🚀-go'],
  ['kramdown', 'whats-new-ab--c first-step myvar-x caf-ber section the-ab-call setup setup-1 go-tada'],
])('%s', async (headingIds, ids) => {
  const html = await htmlOf(
    HEADINGS.map((text) => `## ${text}`).join('\n'),
    {},
    { headingIds, emoji: true, typography: true },
  );
  expect(html.match(/(?<= id=")[^"]*/g)!.join(' ')).toBe(ids);
});

test('a list adds an anchor for each other id, but takes none from another heading', async () => {
  const body = '## [A](https://b.c) _d_ ##\n## E.f\n## E f\n## G.h {#own}\n```\n## *i*\n```';
  const html = await htmlOf(body, {}, { headingIds: ['hugo', 'blackfriday', 'source'], highlight: false });
  expect(html.match(/(?<= id=")[^"]*/g)!.join(' ')).toBe('a-d ahttpsbc-_d_ a-https-b-c-d ef e-f e-f-1 own');
  expect(html).toContain('## *i*');
  expect(html).not.toContain('<!--');
});

test('hugo-ascii', async () => {
  expect(await htmlOf('## Über 日本', {}, { headingIds: 'hugo-ascii' })).toContain('id="uber-"');
});

test.each(['material', 'lucide'])('an icon of %s is no part of an id of MkDocs', async (set) => {
  expect(await htmlOf(`## :${set}-star: Go`, {}, { headingIds: 'mkdocs' })).toContain(' id="go"');
});
