// What random sites are made of. The pools are small, so that links, names and values often meet and often miss.
import { posix } from 'node:path';
import type { Random } from './random.js';

export const FOLDERS = ['', '', 'blog/', 'blog/', 'blog/old/', 'guide/'];
export const STEMS = ['a', 'b', 'c', 'd', 'é f', '2024-01-05-e', 'index', 'index', 'README', '404'];
export const ASSETS = ['pic.png', 'logo.svg', 'notes.txt', 'robots.txt'];
export const LAYOUTS = ['page', 'post', 'list'];
export const PARTIALS = ['outer', 'parts/middle', 'parts/inner'];
export const WORDS = ['alpha', 'beta', 'gamma', 'delta', 'Q & <A>'];
const IDS = ['alpha', 'beta', 'gamma'];

export const place = (random: Random): string => random.pick(FOLDERS) + random.pick(['a', 'b', 'c', 'x', 'y', 'z']);

/** A link from the file `from`, mostly to one of `files`, in any of the ways to write one. */
export function link(random: Random, from: string, files: readonly string[]): string {
  const file = (random.chance(0.8) && random.pick(files)) || `content/${place(random)}.md`;
  const [root, ...names] = file.split('/');
  const path = names.join('/');
  const relative = posix.relative(posix.dirname(from), file);
  const bare = (text: string) => text.replace(/\.\w+$/, '');
  const forms = [relative, relative, bare(relative), `/${path}`, `/${bare(path)}/`, `@${root}/${path}`, `@/${path}`];
  const fragment = random.chance(0.4) ? `#${random.pick(IDS)}` : '';
  return encodeURI(random.pick([...forms, `/${place(random)}/`, ''])) + fragment;
}

export const heading = (random: Random): string => `${random.pick(['#', '##', '##'])} ${random.pick(IDS)}`;

export const paragraph = (random: Random): string => `${random.pick(WORDS)} ${random.below(10)}.`;

export const linking = (random: Random, to: string): string =>
  random.pick([`[link](${to})`, `[link](${to})`, `![image](${to})`, `<a href="${to}">raw</a>`]);

const each = (list: string, body: string) => `{% assign found = ${list} %}{% for p in found %}${body};{% endfor %}`;

/** Liquid that reads the site. Each reads little, so that one read does not hide the lack of another. */
const READS = [
  '{{ page.title }} {{ page.date | date: "%F %R %z" }} {{ page.url }} {{ page.absoluteUrl }}',
  '{{ page.colour }} {{ page.titled }} {{ page.toc | map: "id" | join }}',
  '{{ page.parent.title }}',
  '{{ page.parent.parent.url }}',
  '<a href="{{ page.previous.url }}">{{ page.previous.title }}</a>',
  '{{ page.next.excerpt }}',
  '{{ page.next.content }}',
  '{{ page.previous.titled }}',
  '{{ page.children.size }} {{ page.children.first.date }}',
  '{% if page.next == page.parent.children.last %}last but one{% endif %}',
  '{{ page.next | json }}',
  '{{ pages.size }}',
  '{{ root.url }}',
  '{{ root.home.title }}',
  '{{ roots.docs.home.url }} {{ roots.docs.pages | map: "title" | join }}',
  each('roots', '{{ p.name }} {{ p.absoluteUrl }}'),
  each('page.children', '<a href="{{ p.url }}">{{ p.title }}</a>'),
  each('page.children', '{{ p.excerpt }}'),
  each('page.children', '{{ p.content | strip_html | size }}'),
  each('pages', '{{ p.title }}'),
  each('pages', '{{ p | absolute_url }}'),
  each('pages', '{{ p.toc | map: "title" | join }}'),
  each('pages | where: "colour", "red"', '{{ p.url }}'),
  each('pages | where: "colour"', '{{ p.tags | join }}'),
  each('pages | where_exp: "p", "p.weight > 1"', '{{ p.title }}'),
  each('pages | sort: "colour" | reverse', '{{ p.url }}'),
  each('pages | sort_natural: "title"', '{{ p.date }}'),
  each('pages | group_by: "colour"', '{{ p.name }}={{ p.items.size }}'),
  '{{ pages | find: "colour", "blue" }} {{ pages | sum: "weight" }}',
  ...['site', 'site.more', 'data', 'data.facts', 'data.facts.a', 'data.facts.b', 'data.other'].flatMap((object) => [
    `{{ ${object}.a }} {{ ${object}.c.a }}`,
    `{% if ${object}.b %}has b{% endif %} {{ ${object}.size }}`,
    each(object, '{{ p[0] }}={{ p[1] | json }}'),
  ]),
  '{{ site.title }}',
  '{{ data.facts | json }}',
  '{% if data.facts == empty %}no facts{% endif %} {{ data.facts.c | default: "none" | json }}',
  '{{ data.facts[page.colour] }}',
  each('data.rows | where: "a", "alpha"', '{{ p.b }}'),
  each('data.rows | sort: "b"', '{{ p.a }}'),
  each('data.rows | group_by: "c"', '{{ p.name }}'),
  '{{ data.rows | map: "c" | json }} {{ data.rows.last.a }}',
];

/** Liquid for a template or a body. `partials` are those that it may use without going round in a circle. */
export function liquid(random: Random, files: readonly string[], partials: readonly string[] = []): string {
  const to = () => link(random, 'content/index.md', files);
  const piece = () => {
    const roll = random.below(20);
    if (roll === 0) return `<a href="${to()}">literal</a>`;
    if (roll === 1) return `<a href="{{ '${to()}' | url }}">filtered</a>`;
    if (roll === 2) return `<i id="${random.pick(IDS)}"></i>`;
    if (roll === 3) return '{{ page.title | mark }}';
    if (roll < 7 && partials.length > 0)
      return `{% ${random.pick(['render', 'include'])} '${random.pick(partials)}' %}`;
    return random.pick(READS);
  };
  return [piece(), ...random.several(2, piece)].join('\n');
}

/** A small tree with the keys that templates ask for. */
export function fields(random: Random, depth = 2): Record<string, unknown> {
  const value = () => {
    if (depth > 0 && random.chance(0.4)) return fields(random, depth - 1);
    return random.pick([...WORDS, 1, false, null, ['alpha'], []]);
  };
  return Object.fromEntries(random.several(4, () => [random.pick(['a', 'b', 'c', 'red']), value()]));
}

/** A plugin's module. It always has the filter that templates use. */
export function plugin(random: Random): string {
  const word = JSON.stringify(random.pick(WORDS));
  const swap = `(node, context) => context.setProperty(node, 'value', node.value.replace('alpha', ${word}))`;
  const hooks = [
    `filters: { mark: (text) => ${word} + text }`,
    ...(random.chance(0.3) ? [`transform: ({ content }) => content.replace('beta', ${word})`] : []),
    ...(random.chance(0.3) ? [`markdown: { name: 'swap', text: ${swap} }`] : []),
  ];
  return `export default { name: 'mine', ${hooks.join(', ')} };\n`;
}
