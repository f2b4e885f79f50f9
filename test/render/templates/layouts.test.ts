import { describe, expect, test } from 'vitest';
import { siteWith } from '../../support/site.js';

const using = (layout, body = 'x') => `---\nlayout: ${layout}\n---\n${body}`;

async function built(files, config = {}) {
  const site = await siteWith(files, config);
  return { site, ...(await site.build()) };
}

test.each([
  ['front matter', using('base', '({{ content }})'), '[(<p>x</p>\n)]'],
  ['the layout tag', `{% layout 'blocks' %}{% block main %}({{ content }}){% endblock %}`, '[(<p>x</p>\n)]'],
  ['the layout tag with no block', `{% layout 'plain' %}({{ content }})`, '[(<p>x</p>\n)]'],
  ['render', `{% render 'parts/name', who: '<' %}`, '&lt; a'],
  ['include', `{% assign who = 'me' %}{% include 'parts/name' %}`, 'me a'],
])('a layout uses another template by %s', async (_, post, expected) => {
  const { site, diagnostics } = await built({
    'content/a.md': using('post'),
    'templates/post.liquid': post,
    'templates/base.liquid': '[{{ content }}]',
    'templates/blocks.liquid': '[{% block main %}default{% endblock %}]',
    'templates/plain.liquid': '[{% block %}{% endblock %}]',
    'templates/parts/name.liquid': '{{ who }} {{ page.title }}',
  });
  expect(diagnostics).toEqual([]);
  expect(site.read('public/a/index.html')).toBe(expected);
});

test('the first folder on the template path wins', async () => {
  const files = { 'content/a.md': '', 'one/page.html': `1{% render 'b' %}`, 'two/page.html': '2', 'two/b.liquid': 'b' };
  const { site } = await built(files, { templates: ['one', 'two'] });
  expect(site.read('public/a/index.html')).toBe('1b');
});

test('an unknown layout is one warning, and falls back to page', async () => {
  const { site, diagnostics } = await built({
    'content/a.md': using('posts'),
    'content/b.md': using('posts'),
    'templates/post.liquid': 'post',
    'templates/page.liquid': 'page',
  });
  expect(diagnostics).toMatchObject([{ severity: 'warning', line: 2, hint: expect.stringContaining('"post"') }]);
  expect(site.read('public/b/index.html')).toBe('page');
});

test('layout: false is none', async () => {
  const { site } = await built({ 'content/a.md': using('false') });
  expect(site.read('public/a/index.html')).toBe('<p>x</p>\n');
});

test('Markdown runs through Liquid only when it says so', async () => {
  const { site } = await built({
    'templates/page.liquid': '{{ content }}',
    'content/a.md': '{{ page.title }} `{% if %}`',
    'content/b.md': '---\nliquid: true\n---\n*{{ page.title }}*',
  });
  expect(site.read('public/a/index.html')).toBe('<p>{{ page.title }} <code>{% if %}</code></p>\n');
  expect(site.read('public/b/index.html')).toBe('<p><em>b</em></p>\n');
});

test('a page that shows itself finds its content empty', async () => {
  const { site } = await built({ 'content/a.liquid': using('false', '[{{ page.content }}]') });
  expect(site.read('public/a/index.html')).toBe('[]');
});

describe('a fault stops its page, and the others build', () => {
  const [layout, partial, source] = ['templates/bad.liquid', 'templates/part.liquid', 'content/a.md'];
  const liquidPage = (body) => `---\nliquid: true\n---\n${body}`;

  test.each([
    ['an unclosed tag', { [layout]: '\n{% if a %}' }, { file: layout, line: 2 }],
    ['an unknown tag', { [layout]: using('page', '\n{% nope %}') }, { file: layout, line: 5 }],
    ['an unknown filter', { [layout]: '\n{{ a | upcas }}' }, { file: layout, line: 2 }],
    ['a missing partial', { [layout]: `\n{% render 'gone' %}` }, { file: layout, line: 2 }],
    ['a partial outside the path', { [layout]: `{% include '../publish.config.ts' %}` }, { file: layout, line: 1 }],
    ['a fault in a partial', { [layout]: `{% render 'part' %}`, [partial]: '\n\n{{ a' }, { file: partial, line: 3 }],
    ['a fault in a page', { [source]: liquidPage('\n{% if %}') }, { file: source, line: 5 }],
    ['a partial that renders itself', { [layout]: `{% render 'bad' %}` }, { file: layout, code: 'limit' }],
    ['a layout that is its own', { [layout]: using('bad') }, { file: expect.any(String) }],
    ['a layout tag that names itself', { [layout]: `{% layout 'bad' %}` }, { file: layout, code: 'limit' }],
    ['a huge range', { [layout]: '{% for i in (1..9999999999) %}{% endfor %}' }, { file: layout, code: 'limit' }],
    [
      'text that doubles',
      { [layout]: '{% assign s = "x" %}{% for i in (1..40) %}{% assign s = s | append: s %}{% endfor %}' },
      { file: layout, code: 'limit' },
    ],
    [
      'a loop that runs too long',
      { [layout]: `{% assign r = (1..2000) %}${'{% for i in r %}'.repeat(4)}${'{% endfor %}'.repeat(4)}` },
      { file: layout, code: 'limit' },
    ],
    [
      'Markdown nested too deep',
      { [source]: using('page', '>'.repeat(300)) },
      { file: source, line: 4, code: 'limit' },
    ],
  ])('%s', { timeout: 30_000 }, async (_, files, fault) => {
    const { site, ok, diagnostics } = await built({ [source]: using('bad'), 'content/b.md': '', ...files });
    expect(ok).toBe(false);
    expect(diagnostics).toMatchObject([{ severity: 'error', hint: expect.any(String), ...fault }]);
    expect(site.list().filter((path) => path.endsWith('index.html'))).toEqual(['b/index.html']);
  });
});
