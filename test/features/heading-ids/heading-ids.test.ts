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
