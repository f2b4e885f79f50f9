import { expect, test } from 'vitest';
import { converted, htmlOf } from '../support/markdown.js';
import { ROOT, siteWith } from '../support/site.js';

const USES = {
  attributes: 'text\n{: .note}',
  callouts: '!!! note\n    text',
  cjk: 'これは**「大切」**です',
  definitions: 'Term\n: meaning',
  diagrams: '```mermaid\ngraph LR\n```',
  emoji: 'Go :rocket:',
  math: 'So $x^2$ is',
  shortcodes: '{{< figure >}}',
  snippets: '<<< ./a.js',
  tabs: '=== "A"\n    text',
  wikilinks: 'See [[Page]]',
};
const ALL_USES = Object.values(USES).join('\n\n');

const PROSE = [
  'At 10:30:45, $5 or $6, from $5-$6 (or US$7), in $HOME/$USER.',
  'GET /users/{id} and `a` {b} and {x, y} and ${x} and a set {x=1}',
  'a[[1]], [[1, 2], [3]], if [[ -f x ]] and \\[not math\\]',
  '!!! Wow that is great, really\n\na ::: b\n\nx === "y"\n\n<<<<<<< HEAD',
  '[a](https://example.com/$x$/:tada:/) https://example.com/a:smile:b <i title="$x$ :tada: [[a]]">x</i>',
  `\`\`\`\`\n${ALL_USES}\n\`\`\`\``,
  ALL_USES.replace(/^/gm, '    '),
  '`$x$` `:tada:` `[[a]]` `{{< a >}}` <code>$x$ [[a]]</code> <!-- $x$ {{< a >}} -->',
  '<script>let a = $b$ + c[[0]];\n</script>',
];

test.each(PROSE)('prose and code are never touched, and get no note: %j', async (body) => {
  expect(await htmlOf(body)).toBe(await htmlOf(body, {}, {}));
});

test('syntax that is off gets one note for each kind', async () => {
  const { diagnostics } = await converted(ALL_USES, { 'content/b.md': ALL_USES }, { emoji: false });
  const keys = diagnostics.map(({ hint }) => /\{ (\w+): true/.exec(hint!)![1]);
  expect(keys).toEqual(Object.keys(USES).filter((key) => key !== 'emoji'));
  expect(diagnostics[0]).toMatchObject({
    severity: 'note',
    file: 'content/a.md',
    line: 2,
    message: expect.stringContaining('2 files'),
  });
});

test('a root has keys of its own, and a change to one reaches its pages', async () => {
  const roots = (emoji: boolean) => [
    ROOT,
    { source: 'docs', output: 'public/docs', url: '/docs/', markdown: { emoji } },
  ];
  const site = await siteWith(
    { 'content/a.md': ':tada:', 'docs/a.md': ':tada:' },
    { roots: roots(false), markdown: { emoji: true } },
  );
  await site.build();
  expect(
    [site.read('public/a/index.html'), site.read('public/docs/a/index.html')].map((html) => html.includes('🎉')),
  ).toEqual([true, false]);
  site.configure({ roots: roots(true) });
  await site.build();
  expect(site.read('public/docs/a/index.html')).toContain('🎉');
});

test('containers that nest too deep are refused at a line', async () => {
  const { diagnostics } = await converted(`${'::: tip\n'.repeat(600)}x\n${':::\n'.repeat(600)}`);
  expect(diagnostics).toMatchObject([{ code: 'limit', file: 'content/a.md', line: expect.any(Number) }]);
});

test.each(['<div markdown="1">', '<Tabs>'])('a page of thousands of open %s is refused', async (tag) => {
  const { diagnostics } = await converted(`${tag}\n\ntext\n\n`.repeat(5000));
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'limit', file: 'content/a.md' }));
});
