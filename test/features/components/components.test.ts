import { expect, test } from 'vitest';
import { converted, htmlOf } from '../../support/markdown.js';
import { ROOT, siteWith } from '../../support/site.js';

const MDX = { mdx: true, tabs: true, callouts: true, highlight: false };

test.each([
  ["import {\n  A,\n} from 'a';\nexport const B = () => {\n\n  return <b>it's</b>;\n};\n\nText", '<p>Text</p>'],
  ['import taxes are\nexport goods', '<p>import taxes are\nexport goods</p>'],
  ["a{/* no */}{' '}b {'<'} `{'c'}`", "<p>a b &lt; <code>{'c'}</code></p>"],
  ['## Title {/* #own */}', '<h2 id="own">Title</h2>'],
  ['Array<T> and `<A />`', '<p>Array<T> and <code>&lt;A /&gt;</code></p>'],
  [
    '<div className="a" style={{ fontSize: 12, color: "red" }} onClick={() => {}}>\n    **b**\n</div>',
    '<div class="a" style="font-size: 12px; color: red"><p><strong>b</strong></p></div>',
  ],
  [
    '<details>\n  <summary>*S*</summary>\n  - a\n</details>',
    '<details><summary><em>S</em></summary><ul><li>a</li></ul></details>',
  ],
  ['See <Link to="https://example.com/">*it*</Link>.', '<p>See <a href="https://example.com/"><em>it</em></a>.</p>'],
  ['<CodeBlock language="js">{`a < b`}</CodeBlock>', '<pre><code class="language-js">a &lt; b\n</code></pre>'],
  [
    "```js\nimport a from 'a';\n<A />\n```",
    '<pre><code class="language-js">import a from \'a\';\n&lt;A /&gt;\n</code></pre>',
  ],
])('MDX: %j', async (body, html) => {
  expect(await htmlOf(body, {}, MDX)).toBe(html);
});

test('tabs may be opened and closed in blocks of their own', async () => {
  const block = (text: string) => `\`\`\`mdx-code-block\n${text}\n\`\`\``;
  const body = [block('<Tabs>\n<TabItem value="a">'), '```\nx\n```', block('</TabItem>\n</Tabs>')].join('\n\n');
  expect(await htmlOf(body, {}, MDX)).toContain('<p class="tab-label">a</p><pre><code>x\n</code></pre></div>');
});

test('a component is left out with a warning, and its text is kept', async () => {
  const { html, places } = await converted(
    'A\n\n<Card a={{ b: "}" }}\n  {...c}>\n    **Kept** <Icon />\n</Card>',
    {},
    MDX,
  );
  expect(html).toMatch(/^<p>A<\/p>\s*<p><strong>Kept<\/strong><\/p>$/);
  expect(places).toEqual(['component content/a.md:3', 'component content/a.md:5']);
});

test('an .mdx file is a page only while the root says so, and follows its partial', async () => {
  const files = {
    'content/a.mdx': "import P from '../p.mdx';\nimport i from './i.png';\n\n<P />\n\n<img src={i} />",
    'p.mdx': 'one',
    'content/i.png': '',
  };
  const site = await siteWith(files);
  await site.build();
  expect(site.exists('public/a.mdx')).toBe(true);
  site.configure({ roots: [{ ...ROOT, pageExtensions: ['mdx'] }], markdown: { mdx: true } });
  await site.build();
  site.write('p.mdx', 'two');
  await site.build();
  expect(site.read('public/a/index.html')).toMatch(/<p>two<\/p>\s*<img src="\/i.png">/);
  expect(site.exists('public/a.mdx')).toBe(false);
});

test('Vue’s code is dropped, and badges and front matter are shown', async () => {
  const body =
    "---\nv: '<1>'\n---\n<script setup>\nimport A from './A.vue'\n</script>\n\n## B <Badge text=\"new\" />\n\n{{ $frontmatter.v }}";
  expect(await htmlOf(body, {}, { vue: true })).toBe(
    '<h2 id="b">B <span class="badge" data-text="new"></span></h2><p>&lt;1&gt;</p>',
  );
});

test.each(['<div>\n', 'export const a = {\n\n', '<A b={\n'])('thousands of an open %j are refused', async (opening) => {
  const { diagnostics } = await converted(`---\ntitle: A\n---\n${opening.repeat(2000)}</div>`, {}, MDX);
  expect(diagnostics).toMatchObject([{ code: 'limit', file: 'content/a.md' }]);
});
