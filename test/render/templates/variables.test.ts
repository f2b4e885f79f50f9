import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../../support/site.js';

async function printed(template, files, config = {}, output = 'public/a/index.html') {
  const site = await siteWith({ 'templates/page.liquid': template, ...files }, config);
  expect((await site.build()).diagnostics).toEqual([]);
  return site.read(output);
}

const page = `---
title: A
date: 2024-03-01
updated: 2024-04-02
extra: { list: [1, 2] }
---
First.

## One & two

### Three`;

test.each([
  ['{{ page.title }} {{ page.url }} {{ page.absoluteUrl }}', 'A /a/ https://example.org/a/'],
  ['{{ page.extra.list | join: "+" }} {{ page.missing }}{{ page.missing.too }}', '1+2 '],
  ['{{ page.date | date: "%-d %b %Y" }}, {{ page.updated | date: "%F" }}', '1 Mar 2024, 2024-04-02'],
  ['{{ page.excerpt }}', '<p>First.</p>'],
  [
    '{% for h in page.toc %}{{ h.level }} {{ h.id }} {{ h.title }};{% endfor %}',
    '2 one--two One &amp; two;3 three Three;',
  ],
  ['{{ content | strip_html | truncatewords: 1, "" }}', 'First.'],
  ['{% if content contains "First" and page.content == content %}yes{% endif %}', 'yes'],
  ['{{ site.title }} {{ data.menu.first }}', 'Site x'],
  ['{{ pages | where: "title", "A" | map: "url" | join }} {{ pages.size }}', '/a/ 1'],
  ['{{ page.constructor }}{{ page.__proto__ }}{{ site.constructor.name }}', ''],
])('%s', async (template, expected) => {
  const files = { 'content/a.md': page, 'data/menu.yaml': '[x, y]' };
  expect(await printed(template, files, { site: { title: 'Site' } })).toBe(expected);
});

test.each([
  ['# Heading\n\nText', 'Heading true'],
  ['---\ntitle: Own\n---\n# Heading', 'Own false'],
  ['---\ntitle: Own\n---\n# Own', 'Own true'],
  ['Text\n\n# Heading', 'Heading false'],
  ['## Heading', 'Heading false'],
  ['Text', 'a false'],
])('title and titled of %j', async (text, expected) => {
  expect(await printed('{{ page.title }} {{ page.titled }}', { 'content/a.md': text })).toBe(expected);
});

test('an empty body is blank', async () => {
  const template = '{% if content == blank %}blank{% endif %} {{ page.excerpt | default: "none" }}';
  expect(await printed(template, { 'content/a.md': '' })).toBe('blank none');
});

test('children sort by weight, then newest date, then name; previous and next walk them', async () => {
  const files = {
    'content/index.md': '',
    'content/z.md': '---\nweight: 1\n---\n',
    'content/2024-01-02-new.md': '',
    'content/2024-01-01-old.md': '',
    'content/a.md': '',
    'content/B.md': '',
  };
  const template = `{{ page.parent.children | map: 'title' | join }}: {{ page.previous.title }} {{ page.next.title }}
{%- for p in pages %}{% if p == page %} self{% endif %}{% endfor %}`;
  expect(await printed(template, files)).toBe('z new old a B: old B self');
});

test.each([
  [`{{ pages | sort: 'date' | map: 'title' | join }}`, 'b a'],
  [`{{ pages | where_exp: 'p', 'p.tags contains "y"' | map: 'title' | join }}`, 'b'],
  [`{% assign groups = pages | group_by: 'kind' %}{{ groups.first.name }} {{ groups.first.items.size }}`, 'k 2'],
  [`{{ pages | map: 'tags' | uniq | size }} {{ pages | reverse | first | url }}`, '2 /b/'],
  [`{% for p in pages limit: 1 offset: 1 %}{{ p.title }}{% endfor %}`, 'b'],
  [`{{ pages | map: 'excerpt' | join: '<hr>' }}`, '<p>A</p><hr><p>B</p>'],
])('lists: %s', async (template, expected) => {
  const files = {
    'content/a.md': '---\ndate: 2024-02-01\nkind: k\ntags: x\n---\nA',
    'content/b.md': '---\ndate: 2024-01-01\nkind: k\ntags: y\n---\nB',
  };
  expect(await printed(template, files)).toBe(expected);
});

test('roots, as a list and by name', async () => {
  const roots = [ROOT, { source: 'docs', output: 'docs-out', url: 'https://docs.example.org/' }];
  const template = `{% for r in roots %}{{ r.name }} {{ r.url }} {% endfor %}{{ root.absoluteUrl }}
{{ roots.docs.home.title }} {{ roots.docs.pages.size }}`;
  expect(
    await printed(
      template,
      { 'content/index.md': '', 'content/a.md': '', 'docs/index.md': '# Docs', 'docs/b.md': '' },
      { roots },
    ),
  ).toBe('content / docs https://docs.example.org/ https://example.org/\nDocs 2');
});

test.each([
  ['2024-03-01', '2024-03-01 00:00'],
  ['2024-03-01 10:00', '2024-03-01 10:00'],
  ['2024-03-01T02:00:00Z', '2024-02-29 18:00'],
  ['2024-07-01T02:00:00Z', '2024-06-30 19:00'],
])("the date %s prints in the site's zone", async (date, expected) => {
  const files = { 'content/a.md': `---\ndate: ${date}\n---\n` };
  expect(await printed('{{ page.date | date: "%Y-%m-%d %H:%M" }}', files, { timezone: 'America/Los_Angeles' })).toBe(
    expected,
  );
});

const hostile = { 'content/a.md': `---\ntitle: '</script><b> & "q"'\n---\n*x*` };
const escaped = '&lt;/script&gt;&lt;b&gt; &amp; &quot;q&quot;';

test.each([
  ['{{ page.title }}', escaped],
  ['{{ page.title | escape }}', escaped],
  ['{% echo page.title %}', escaped],
  ['{% liquid\necho page.title %}', escaped],
  ['{% cycle page.title, "b" %}', escaped],
  ['{% assign t = page.title %}{{ t | append: "" }}', escaped],
  ['{% capture t %}<i>{{ page.title }}</i>{% endcapture %}{{ t }}', `<i>${escaped}</i>`],
  ['{{ page.title | raw }}', '</script><b> & "q"'],
  ['{{ content }}', '<p><em>x</em></p>\n'],
  ['{% assign c = content %}{{ c }}', '<p><em>x</em></p>\n'],
  ['{{ content | escape }}', '&lt;p&gt;&lt;em&gt;x&lt;/em&gt;&lt;/p&gt;\n'],
])('escaping: %s', async (template, expected) => {
  expect((await printed(template, hostile)).replaceAll('&#34;', '&quot;')).toBe(expected);
});

test('a title stays text when it is joined to HTML', async () => {
  expect(await printed('{{ content | append: page.title }}', hostile)).not.toContain('<b>');
});

test('json is safe in a script element', async () => {
  const json = await printed('{{ page.title | json }}', hostile);
  expect(json).not.toContain('<');
  expect(JSON.parse(json)).toBe('</script><b> & "q"');
});

test('a text output is not escaped', async () => {
  const files = { ...hostile, 'content/list.txt.liquid': '{{ pages.first.title }} {{ pages.first.url }}' };
  expect(await printed('', files, {}, 'public/list.txt')).toBe('</script><b> & "q" https://example.org/a/');
});

test('text that is all numbers sorts by number, and other text as text', async () => {
  const files = { 'content/a.md': '', 'data/t.csv': 'name,price\nb,10\na,9.50\nc,-1\n' };
  const by = (key: string) => `{{ data.t | sort: '${key}' | map: 'name' | join }}`;
  expect(await printed(`${by('price')}|${by('name')}`, files)).toBe('c a b|a b c');
});
