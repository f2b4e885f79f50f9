import hljs from 'highlight.js';
import { expect, test } from 'vitest';
import { highlightBlocks } from '../../src/markup/highlight.js';
import { textOfHtml } from '../../src/markup/html-scan.js';
import { grammarName } from '../../src/markup/language-names.js';
import { renderMarkdown } from '../../src/markup/markdown.js';
import { siteWith } from '../support/site.js';

const fenced = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;
const publish = (markdown) => highlightBlocks(renderMarkdown(markdown));

test.each([
  ['js', 'const a', 'js', 'keyword">const'],
  ['JS title="x"', 'const a', 'js', 'keyword">const'],
  ['js{1,3}', 'const a', 'js', 'keyword">const'],
  ['js:a"b.js', 'const a', 'js', 'keyword">const'],
  ['rust,ignore', 'fn a() {}', 'rust', 'keyword">fn'],
  ['{.python}', 'def a(): pass', 'python', 'keyword">def'],
  ['c++', 'return 1;', 'c++', 'keyword">return'],
  ['sh', 'echo a', 'sh', 'built_in">echo'],
  ['toml', '[a]', 'toml', 'section">[a]'],
  ['console', '$ echo a', 'console', 'built_in">echo'],
  ['html', '<script>const a</script>', 'html', 'keyword">const'],
  ['http', 'HTTP/1.1 200 OK\nA: b\n\n{"c": 1}', 'http', 'attr">&quot;c'],
])('%s is highlighted', (info, code, language, span) => {
  const html = publish(fenced(info, code));
  expect(html).toContain(`<pre><code class="language-${language}">`);
  expect(html).toContain(`<span class="hljs-${span}`);
});

test('every name that highlight.js knows leads to its grammar', () => {
  for (const name of hljs.listLanguages().filter((name) => name !== 'plaintext')) {
    for (const alias of [name, ...(hljs.getLanguage(name).aliases ?? [])]) {
      expect(hljs.getLanguage(grammarName(alias.toLowerCase())), alias).toBe(hljs.getLanguage(alias));
    }
  }
});

test('code stays the same text in every language', () => {
  const code = `<script>alert("&amp; $& '")</script>\n\t</code></pre><!-- {{ é😀 }}`;
  for (const name of hljs.listLanguages()) {
    const html = publish(fenced(name, code));
    expect(textOfHtml(html), name).toBe(`${code}\n\n`);
    expect(html.replace(/<\/?span[^>]*>/g, '').match(/</g), name).toHaveLength(4);
  }
});

test('a block does not depend on which languages came before', () => {
  const message = fenced('https', 'HTTP/1.1 200 OK\n\nSELECT name FROM users WHERE id = 1;');
  expect(publish(fenced('sql', 'SELECT 1') + message)).not.toMatch(/language-https[^]*language-sql/);
});

test.each([
  ['no language', fenced('', 'const a')],
  ['an unknown language', fenced('mermaid', 'a --> b')],
  ['a path', fenced('../core', 'const a')],
  ['a name that every object has', fenced('constructor', 'const a')],
  ['a huge block', fenced('js', 'const a;\n'.repeat(6000))],
  ['a long line', fenced('java', 'a'.repeat(40_000))],
  ['a long gap', fenced('csharp', `int${'\n'.repeat(40_000)}a`)],
  ['markup in a script', `<script>a = '<pre><code class="language-js">const a</code></pre>'</script>`],
])('%s stays plain', (_, markdown) => {
  expect(publish(markdown)).toBe(renderMarkdown(markdown));
});

test('pages and excerpts are highlighted until the config says not to', async () => {
  const site = await siteWith({
    'content/a.md': `${fenced('js', 'const a')}\n<!--more-->\n`,
    'content/index.liquid': '{{ page.children[0].excerpt }}',
    'templates/page.liquid': '{{ content }}',
  });
  const pages = () => [site.read('public/a/index.html').trim(), site.read('public/index.html').trim()];
  await site.build();
  for (const page of pages()) expect(page).toContain('"language-js"><span class="hljs-keyword">const</span> a\n<');
  site.configure({ markdown: { highlight: false } });
  await site.build();
  for (const page of pages()) expect(page).toContain('"language-js">const a\n<');
});
