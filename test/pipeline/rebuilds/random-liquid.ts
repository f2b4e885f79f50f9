import { IDS, link } from './random-text.js';
import type { Random } from './random.js';

const each = (list: string, body: string) => `{% assign found = ${list} %}{% for p in found %}${body};{% endfor %}`;

/** Liquid that reads the site. Each reads little, so that one read does not hide the lack of another. */
export const READS = [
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

/** Reads of what routing derives: listings, terms, menus and pages from data. */
export const DERIVED_READS = [
  '{{ pagination.page }}/{{ pagination.pages }}',
  '{{ pagination.total }}',
  each('page.translations', '{{ p.lang }} {{ p.url }}'),
  each('languages', '{{ p.title }} {{ p.url }} {{ p.translated }}'),
  '{{ root.words.skip }} {{ page.editUrl }} {{ page.sourcePath }} {{ page.parent.lang }}',
  '<a href="{{ pagination.next }}">{{ pagination.previous }}</a>',
  '{{ pagination.first }} {{ pagination.last }}',
  each('pagination.items', '{{ p.title }}'),
  each('page.terms', '{{ p.url }}'),
  each('page.terms', '{{ p.title }} {{ p.children.size }} {{ p.feedUrl }}'),
  each('page.ancestors', '{{ p.title }}'),
  each('root.taxonomies', '{{ p.children | map: "term" | join }}'),
  each('root.feeds', '{{ p.feedUrl }}'),
  each('pages', '{{ p.lastmod }}'),
  each('pages', '{{ p.item.price }}'),
  each('nav', '{{ p.title }} {{ p.active }} {{ p.group }} {{ p.children.size }}'),
  each('data.items', '{{ p.name }} {{ p.price }}'),
  '{{ page.term }} {{ page.taxonomy }}',
  '{{ page.lastmod }} {{ page.updated }}',
  '{{ page.feedUrl }} {{ page.parent.feedUrl | absolute_url }}',
  '<ul>{{ nav }}</ul>',
  '<ul>{{ root.nav }}</ul>',
  '<ul>{{ roots.docs.nav }}</ul>',
  '{{ item.price }} {{ page.item.name }}',
  '{{ data.items | sort: "price" | map: "name" | join }}',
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
    if (roll < 7 && partials.length > 0) {
      // With an argument, pages share even a small partial.
      return random
        .pick(["{% render '?' %}", "{% render '?', n: 1 %}", "{% include '?' %}"])
        .replace('?', random.pick(partials));
    }
    return random.pick(random.chance(0.6) ? READS : DERIVED_READS);
  };
  return [piece(), ...random.several(2, piece)].join('\n');
}
