import { describe, expect, test } from 'vitest';
import { ROOT, siteWith } from '../../support/site.js';

const CONFIG = `import plugins from './plugins.js'; export default { roots: [${JSON.stringify(ROOT)}], plugins };`;
const moduleOf = (...hooks) => `export default [${hooks.map((code) => `{ name: 'mine', ${code} }`)}];`;
const siteUsing = (hooks, files) =>
  siteWith({ 'plugins.js': moduleOf(...[hooks].flat()), 'templates/page.liquid': '{{ content }}', ...files }, CONFIG);

async function homePage(hooks, files) {
  const site = await siteUsing(hooks, files);
  expect((await site.build()).diagnostics).toEqual([]);
  return site.read('public/index.html').trim();
}

describe('a filter', () => {
  test.each([
    ['takes arguments', '(a, b, c) => a + b + c', '{{ 1 | f: 2, 3 }}', '6'],
    [
      'has its result escaped',
      '(a) => `<b>${a}</b>`',
      '{{ 1 | f }} {{ 1 | f | raw }}',
      '&lt;b&gt;1&lt;/b&gt; <b>1</b>',
    ],
    ['gets HTML as text', '(a) => typeof a', '{{ pages[1].content | f }}', 'string'],
    ['reads pages', '(page) => `${page.title} ${page.url} ${page.tags}`', '{{ page.children[0] | f }}', 'A /a/ x,y'],
    ['returns pages', '(all) => all.filter((p) => p.tags?.includes("x"))', '{{ pages | f | map: "url" }}', '/a/'],
    ['changes only its copy', '(d) => d.list.pop()', '{{ data.d | f }}{{ data.d | f }}{{ data.d.list.size }}', '222'],
    ['returns a date', '() => new Date(0)', '{{ 1 | f | date: "%Y" }}', '1970'],
    ['returns nothing', '() => {}', '[{{ 1 | f }}]', '[]'],
  ])('%s', async (_, filter, template, printed) => {
    const files = { 'content/a.md': '---\ntitle: A\ntags: x, y\n---\na', 'data/d.json': '{ "list": [1, 2] }' };
    expect(await homePage(`filters: { f: ${filter} }`, { ...files, 'content/index.liquid': template })).toBe(printed);
  });

  test('replaces a built-in one', async () => {
    expect(await homePage('filters: { upcase: () => "mine" }', { 'content/index.liquid': '{{ 1 | upcase }}' })).toBe(
      'mine',
    );
  });

  test('runs again when a field that it read changes', async () => {
    const files = { 'content/index.liquid': '{{ page.children[0] | f }}', 'content/a.md': '---\nmood: calm\n---' };
    const site = await siteUsing('filters: { f: (page) => page.mood }', files);
    await site.build();
    site.write('content/a.md', '---\nmood: glad\n---');
    await site.build();
    expect(site.read('public/index.html')).toBe('glad');
  });
});

describe('a Markdown visitor', () => {
  test.each([
    ['sets a field', '{ heading(node, context) { context.setField(node, "depth", 2) } }', '# T', '<h2 id="t">T</h2>'],
    ['adds a link', '{ thematicBreak: () => ({ raw: "[a](a.md)" }) }', '***', '<p><a href="/a/">a</a></p>'],
    ['removes a node', '[{ image(node, context) { context.removeNode(node) } }]', 'a![](gone.png)', '<p>a</p>'],
    [
      'counts in one body',
      '() => { let n = 0; return { text: () => ({ type: "text", value: `${++n}` }) } }',
      'a\n\nb',
      '<p>1</p>\n<p>2</p>',
    ],
    [
      'uses the context',
      '{ strong(n, c) { c.insertBefore(n, { type: "text", value: c.parent(n).type }); c.insertAfter(n, { type: "text", value: c.textContent(n) }) } }',
      '**a**',
      '<p>paragraph<strong>a</strong>a</p>',
    ],
  ])('%s', async (_, visitor, markdown, html) => {
    expect(await homePage(`markdown: ${visitor}`, { 'content/index.md': markdown, 'content/a.md': 'a' })).toBe(html);
  });

  test('that is misspelt is one error for the site', async () => {
    const site = await siteUsing('markdown: { headng() {} }', { 'content/a.md': '', 'content/b.md': '' });
    expect((await site.build()).diagnostics).toMatchObject([{ code: 'plugin', hint: 'Did you mean "heading"?' }]);
  });
});

test('transforms run in order, on text only, and may wait', async () => {
  const site = await siteUsing(
    ['transform: async ({ content, ...rest }) => JSON.stringify(rest)', 'transform: ({ content }) => `[${content}]`'],
    { 'content/a b.md': '', 'content/notes.txt': '', 'content/a.png': 'image' },
  );
  await site.build();
  expect(JSON.parse(site.read('public/a b/index.html'))).toEqual([
    {
      url: 'https://example.org/a%20b/',
      root: 'content',
      path: 'a b/index.html',
      kind: 'page',
      type: 'text/html; charset=utf-8',
    },
  ]);
  expect(site.read('public/notes.txt')).toContain('"asset"');
  expect(site.read('public/a.png')).toBe('image');
  site.expectManifestMatchesDisk();
});

const USERS = {
  'content/filtered.liquid': '{{ 1 | f }}',
  'content/marked.md': '*a*',
  'content/plain.liquid': 'plain',
};
const IDLE = 'filters: { f: (a) => a }';

test.each([
  ['filters: { f: () => "WORD" }', 'filtered', 1],
  [`${IDLE}, markdown: { emphasis: () => ({ type: "text", value: "WORD" }) }`, 'marked', 3],
  [`${IDLE}, transform: ({ content }) => content.replace(/^plain$/, "WORD")`, 'plain', 3],
])('a change to %s rebuilds what it touched, and so does its removal', async (hooks, page, rendered) => {
  const site = await siteUsing(hooks.replace('WORD', 'one'), USERS);
  await site.build();
  expect(await site.build()).toMatchObject({ ok: true, rendered: 0 });
  site.write('plugins.js', moduleOf(hooks.replace('WORD', 'two')));
  expect(await site.build()).toMatchObject({ rendered, written: 1 });
  expect(site.read(`public/${page}/index.html`)).toContain('two');
  site.write('plugins.js', moduleOf(IDLE));
  await site.build();
  expect(site.read(`public/${page}/index.html`)).not.toContain('two');
});

test.each([
  ['filters: { f() { throw new Error("no") } }', 'filtered.liquid', 'the filter "f" threw: no'],
  ['filters: { async f() { throw new Error("no") } }', 'filtered.liquid', 'returned a promise'],
  [`${IDLE}, markdown: { emphasis() { throw new Error("no") } }`, 'marked.md', 'the plugin "mine" failed: no'],
  [`${IDLE}, markdown: { async emphasis() { throw new Error("no") } }`, 'marked.md', 'returned a promise'],
  [`${IDLE}, markdown: { text(node) { node.value = "b" } }`, 'marked.md', 'read-only'],
  [`${IDLE}, markdown: { text: () => "b" }`, 'marked.md', 'mdast node'],
  [`${IDLE}, markdown: () => (tree) => {}`, 'marked.md', 'remark'],
  [
    `${IDLE}, transform({ content }) { if (content === "plain") throw "no" }`,
    'plain.liquid',
    'failed on plain/index.html: no',
  ],
  [`${IDLE}, transform: ({ content }) => content === "plain" ? 1 : undefined`, 'plain.liquid', 'returned no text'],
])('%s fails one page, which keeps its output', async (hooks, file, said) => {
  const site = await siteUsing(IDLE, USERS);
  await site.build();
  const outputs = () => site.list().map((name) => site.read(`public/${name}`));
  const before = outputs();
  site.write('plugins.js', moduleOf(hooks));
  const { diagnostics } = await site.build();
  expect(diagnostics).toMatchObject([{ severity: 'error', code: 'plugin', file: `content/${file}` }]);
  expect(`${diagnostics[0].message} ${diagnostics[0].hint}`).toContain(said);
  expect(outputs()).toEqual(before);
});
