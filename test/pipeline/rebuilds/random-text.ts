// What random sites are made of. The pools are small, so that links, names and values often meet and often miss.
import { posix } from 'node:path';
import type { Random } from './random.js';

export const FOLDERS = ['', '', 'blog/', 'blog/', 'blog/old/', 'guide/'];
export const STEMS = ['a', 'b', 'c', 'd', 'é f', '2024-01-05-e', 'index', 'index', 'README', '404'];
export const ASSETS = ['pic.png', 'logo.svg', 'notes.txt', 'robots.txt'];
export const LAYOUTS = ['page', 'post', 'list'];
export const PARTIALS = ['outer', 'parts/middle', 'parts/inner'];
export const WORDS = ['alpha', 'beta', 'gamma', 'delta', 'Q & <A>'];
export const THEME_ASSETS = ['theme.css', 'theme.js'];
export const IDS = ['alpha', 'beta', 'gamma'];

const GENERATED = ['/tags/', '/tags/alpha/', '/blog/page/2/', '/blog/feed.xml', '/shop/a/', '/404.html', 'feed.xml'];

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
  return encodeURI(random.pick([...forms, `/${place(random)}/`, random.pick(GENERATED), ''])) + fragment;
}

export const heading = (random: Random): string => `${random.pick(['#', '##', '##'])} ${random.pick(IDS)}`;

export const paragraph = (random: Random): string => `${random.pick(WORDS)} ${random.below(10)}.`;

export const tags = (random: Random): string[] =>
  random.several(2, () => random.pick([...WORDS, 'Alpha', 'C', 'C++', 'Q A']));

export const linking = (random: Random, to: string): string =>
  random.pick([`[link](${to})`, `[link](${to})`, `![image](${to})`, `<a href="${to}">raw</a>`]);

/** A small tree with the keys that templates ask for. */
export function fields(random: Random, depth = 2): Record<string, unknown> {
  const value = () => {
    if (depth > 0 && random.chance(0.4)) return fields(random, depth - 1);
    return random.pick([...WORDS, 1, false, null, ['alpha'], []]);
  };
  return Object.fromEntries(random.several(4, () => [random.pick(['a', 'b', 'c', 'red']), value()]));
}

export const PLUGIN_INPUTS = ['cards/frame.txt', 'cards/more/frame.txt', 'content/notes.txt'];

const LISTS = [
  "() => [{ path: 'cards/all.txt' }]",
  '(site) => site.pages.map((page, at) => ({ path: `cards/${at}.txt`, params: [page.title, page.colour] }))',
  '(site) => Object.keys(site.data.facts ?? {}).map((key) => ({ path: `cards/${key}.html`, params: site.site.title }))',
];

const MAKERS = [
  `async (params, site) => {
    const read = async (path) => site.readText(path).catch(() => 'none');
    return JSON.stringify([params, await Promise.all(${JSON.stringify(PLUGIN_INPUTS)}.map(read))]);
  }`,
  "async (params, site) => site.readBytes('cards/frame.txt').catch(() => String(params))",
  '(params, site) => JSON.stringify([params, site.data.facts, site.pages.map((page) => [{ ...page }, page.excerpt])])',
];

/** A plugin's module. It always has the filter that templates use. */
export function plugin(random: Random): string {
  const word = JSON.stringify(random.pick(WORDS));
  const swap = `(node, context) => context.setProperty(node, 'value', node.value.replace('alpha', ${word}))`;
  const hooks = [
    `filters: { mark: (text) => ${word} + text }`,
    ...(random.chance(0.3) ? [`transform: ({ content }) => content.replace('beta', ${word})`] : []),
    ...(random.chance(0.3) ? [`markdown: { name: 'swap', text: ${swap} }`] : []),
    ...(random.chance(0.6) ? [`outputs: { list: ${random.pick(LISTS)}, make: ${random.pick(MAKERS)} }`] : []),
  ];
  return `export default { name: 'mine', ${hooks.join(', ')} };\n`;
}
