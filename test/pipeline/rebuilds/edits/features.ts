import { IMAGES } from '../../../support/images.js';
import { liquid } from '../random-liquid.js';
import * as text from '../random-text.js';
import { block, type Edit, matter, rootKey } from './edit.js';

const SYNTAX = [
  '--8<-- "parts/a.md"',
  '[[a]] ![[pic.png]]',
  '$y^2$',
  '=== "A"\n    [[c#alpha]]',
  '{{% mine %}}*x*{{% /mine %}}',
  '[b]({{< relref "b" >}})',
];
const ROWS = ['a', 'b', 'c', 'd'];

/** Edits to what routing derives: listings, terms, pages from data, fingerprints and the files of hosts. */
export const FEATURE_EDITS: Record<string, Edit> = {
  'a listing'(site) {
    const { random } = site;
    const keys = { paginate: random.pick([undefined, 1, 2, 3]), feed: random.chance(0.6), liquid: random.chance() };
    const blocks = [text.linking(random, 'a.md'), liquid(random, site.sources())];
    site.savePage(`content/${random.pick(['', 'blog/'])}index.md`, { matter: keys, blocks });
  },
  paginate: matter('paginate', ({ random }) => 1 + random.below(3)),
  feed: matter('feed', () => true),
  'a feed of its own': (site) =>
    site.savePage('content/blog/feed.xml.liquid', { matter: {}, blocks: [liquid(site.random, site.sources())] }),
  author: matter('author', ({ random }) => random.pick([...text.WORDS, { name: random.pick(text.WORDS) }])),
  description: matter('description', ({ random }) => random.pick(text.WORDS)),
  'leave the menu': matter('nav', () => false),

  taxonomies: rootKey('taxonomies', ({ random }) => random.pick([['tags'], ['tags'], ['colour', 'tags']])),
  'tag several pages'(site) {
    site.changeConfig(({ roots }) => (roots[0].taxonomies ??= ['tags']));
    for (let count = 0; count < 3; count++) site.changePage((page) => (page.matter.tags = text.tags(site.random)));
  },
  'defaults of terms': rootKey('defaults', ({ random }) => ({
    'tags/*': { paginate: random.pick([undefined, 1, 2]), feed: random.chance() },
  })),
  "a term's own page"(site) {
    const page = { matter: { title: site.random.pick(text.WORDS) }, blocks: [text.paragraph(site.random)] };
    site.savePage(`content/tags/${site.random.pick(['index', 'alpha', 'c'])}.md`, page);
  },

  'a table'(site) {
    const { random } = site;
    const names = (random.chance() ? ROWS : ROWS.toReversed()).filter(() => random.chance(0.7));
    const rows = names.map((name) => `${name},${random.pick(['9.50', '10', '007'])},${random.pick(text.WORDS)}\n`);
    site.save('data/items.csv', `name,price,tag\n${rows.join('')}`);
  },
  'one cell': (site) =>
    site.read('data/items.csv').startsWith('name,price') &&
    site.save('data/items.csv', site.read('data/items.csv').replace(/,[\d.]+,/, `,${site.random.below(20)},`)),
  each(site) {
    const { random } = site;
    const keys = {
      each: 'data.items',
      permalink: `${random.pick(['shop', 'shop', 'blog/shop'])}/{{ item.name }}/`,
      title: random.pick([undefined, '{{ item.name }}', '{{ item.price | mark }}', '{{ site.title }} {{ item.tag }}']),
      tags: random.pick([undefined, '{{ item.tag }}']),
      liquid: true,
    };
    const blocks = [random.pick(['{{ item.price }}', 'Item']), liquid(random, site.sources())];
    site.savePage('content/blog/item.md', { matter: keys, blocks });
  },

  fingerprint: rootKey('fingerprint', ({ random }) => [random.pick(['**/*.{css,png}', '**/*.css', '**/*.png', '**'])]),
  'stylesheets that lead to an image'(site) {
    const { random } = site;
    site.changeConfig(({ roots }) => (roots[0].fingerprint ??= ['**/*.{css,png}']));
    site.save('content/pic.png', text.paragraph(random));
    site.save('content/site.css', '@import "blog/site.css";');
    site.save(
      'content/blog/site.css',
      `${random.pick(['', '@import "/site.css";'])} a { background: url(../pic.png) }`,
    );
    site.changePage(({ blocks }) => blocks.push('<link rel="stylesheet" href="/site.css">'));
  },

  "a plugin's outputs"(site) {
    let plugin = '';
    while (!plugin.includes('outputs')) plugin = text.plugin(site.random);
    site.save('plugin.js', plugin);
  },
  'a file that a plugin reads': (site) => site.save(site.random.pick(text.PLUGIN_INPUTS), text.paragraph(site.random)),
  'delete what a plugin reads': (site) => site.delete(site.random.pick([...text.PLUGIN_INPUTS, 'cards'])),
  'scripts and drawings that name files'(site) {
    const { random } = site;
    const link = () => random.pick(['./pic.png', '/site.css', './b.js', '/gone.js', 'https://example.org/pic.png']);
    site.save(`content/${random.pick(['a', 'b'])}.js`, `import "${link()}";\n//# sourceMappingURL=a.js.map`);
    site.save('content/drawing.svg', `<svg><image href="${link()}"/></svg>`);
    site.save('content/app.webmanifest', `{"scope":"/blog/","icons":[{"src":"${link()}"}]}`);
    const map = '<script type="importmap">{"imports":{"a/":"/blog/"}}</script>';
    site.changePage(({ blocks }) => blocks.push(`${map}<script src="${link()}" integrity="sha256-a"></script>`));
  },
  external: (site) => site.changeConfig((config) => (config.external = site.random.pick([[], ['/site'], ['https:']]))),

  'Markdown syntax': rootKey('markdown', ({ random }) =>
    Object.fromEntries(
      ['callouts', 'tabs', 'math', 'snippets', 'shortcodes', 'wikilinks'].map((key) => [key, random.chance(0.8)]),
    ),
  ),
  'a use of that syntax': block(({ random }) => random.pick(SYNTAX)),
  'a snippet': (site) =>
    site.save(
      'parts/a.md',
      `${text.heading(site.random)}\n\n${site.random.pick(['[a](../content/a.md)', '$x$', '[[b]]'])}`,
    ),
  'a shortcode': (site) =>
    site.save('templates/shortcodes/mine.liquid', `<i>${liquid(site.random, site.sources())}{{ inner }}</i>`),

  images: rootKey('images', ({ random }) => ({ widths: [random.pick([4, 6])] })),
  'an image that is shown'(site) {
    site.changeConfig(({ roots }) => (roots[0].images ??= true));
    site.save('content/pic.png', site.random.pick(IMAGES));
    site.changePage(({ blocks }) => blocks.push('![](/pic.png)'));
  },
  'an entry and its partial'(site) {
    site.changeConfig(({ roots }) => (roots[0].compile ??= ['**/main.{css,ts}']));
    site.save('content/main.css', '@import "blog/site.css";');
    site.save('content/blog/site.css', `a { top: ${site.random.below(3)}px; background: url(../pic.png) }`);
  },
  search: rootKey('search', () => true),
  'words to search for'(site) {
    site.changeConfig(({ roots }) => (roots[0].search ??= true));
    site.changePage(({ blocks }) => blocks.push(site.random.pick(['site_url', '## Zürich', '東京都', 'zebras'])));
  },
  'leave search': matter('search', () => false),
  "a page's language": matter('lang', ({ random }) => random.pick(['de', 'pt-BR'])),
  schedule: rootKey('schedule', () => true),
  expiryDate: matter('expiryDate', ({ random }) => `2024-01-0${1 + random.below(9)}`),

  languages: rootKey('languages', ({ random }) =>
    random.pick([
      ['en', 'de', 'ar'],
      ['de', 'en'],
      { en: {}, de: { url: '/deutsch/', site: { title: random.pick(text.WORDS) }, untranslated: 'redirect' } },
    ]),
  ),
  'translate some pages'(site) {
    const { random } = site;
    site.changeConfig(({ roots }) => (roots[0].languages ??= ['en', 'de', 'ar']));
    for (let count = 0; count < 3; count++) {
      site.changePage(({ blocks }, path) => {
        if (/[./](de|ar)[./]/.test(path)) return;
        const place = random.chance() ? path.replace(/\.\w+$/, '.de$&') : path.replace('/', '/ar/');
        const keys = { title: random.pick(text.WORDS), tags: text.tags(random) };
        site.savePage(place, { matter: keys, blocks: [...blocks, text.paragraph(random)] });
      });
    }
  },
  translationKey: matter('translationKey', ({ random }) => random.pick(['one', 'two'])),
  "the theme's settings": (site) =>
    site.changeConfig((config) => {
      const { random } = site;
      const words = { de: { skip: random.pick(text.WORDS), notFound: random.pick(text.WORDS) } };
      config.site = {
        ...config.site,
        words,
        lastUpdated: random.chance(),
        editUrl: `https://git.example/${random.below(2)}/`,
      };
      config.roots[0].neighbours = random.pick(['folder', 'menu']);
    }),

  host: rootKey('host', ({ random }) => random.pick(['netlify', 'cloudflare', 'github'])),
  "a host's file of the author's"(site) {
    const { random } = site;
    const [name, rule] = random.pick([
      ['_redirects', `/${text.place(random)}/ /elsewhere/ 302\n`],
      ['_headers', `${random.pick(['/*', '/blog/*'])}\n  x-word: ${random.below(3)}\n`],
      ['CNAME', 'www.example.org\n'],
    ]);
    site.save(`content/${name}`, rule!);
  },
};
