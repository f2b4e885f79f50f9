import { posix } from 'node:path';
import { liquid } from '../random-liquid.js';
import * as text from '../random-text.js';
import { block, type Edit, linkFrom, matter, withOne } from './edit.js';

export const CONTENT_EDITS: Record<string, Edit> = {
  'add a page'(site) {
    const { random } = site;
    const path = site.newPath(random.pick(text.STEMS) + random.pick(['.md', '.md', '.md', '.html', '.liquid']));
    const page = { matter: { layout: random.pick([undefined, ...text.LAYOUTS]) }, blocks: [text.paragraph(random)] };
    page.blocks.push(...random.several(2, () => text.linking(random, linkFrom(site, path))), text.heading(random));
    site.savePage(path, page);
  },
  'add a page that is not HTML'(site) {
    const path = site.newPath(site.random.pick(['feed.xml.liquid', 'list.json.liquid']));
    site.savePage(path, { matter: {}, blocks: [liquid(site.random, site.sources())] });
  },
  'save in a legacy code page': (site) =>
    site.changePage((_, path) => site.save(path, Buffer.from(`${site.read(path)}\ncafé`, 'latin1'))),
  heading: block(({ random }) => text.heading(random)),
  link: block((site, path) => text.linking(site.random, linkFrom(site, path))),
  'Liquid in a body': block((site) => liquid(site.random, site.sources(), text.PARTIALS)),
  'drop a block': (site) => site.changePage(({ blocks }) => blocks.splice(site.random.below(blocks.length), 1)),
  title: matter('title', ({ random }) => random.pick(text.WORDS)),
  date: matter('date', ({ random }) => `2024-01-0${1 + random.below(9)}${random.pick(['', ' 23:30'])}`),
  weight: matter('weight', ({ random }) => random.below(4)),
  colour: matter('colour', ({ random }) => random.pick(['red', 'blue'])),
  tags: matter('tags', ({ random }) => text.tags(random)),
  updated: matter('updated', ({ random }) => `2024-02-0${1 + random.below(9)}`),
  excerpt: matter('excerpt', ({ random }) => random.pick(text.WORDS)),
  layout: matter('layout', ({ random }) => random.pick([...text.LAYOUTS, false, 'unknown'])),
  liquid: matter('liquid', () => true),
  noindex: matter('noindex', () => true),
  draft: matter('draft', () => true),
  permalink: matter('permalink', ({ random }) => `/${text.place(random)}${random.pick(['/', '.html'])}`),
  slug: matter('slug', ({ random }) => random.pick(['x', 'y', 'a'])),
  aliases: matter('aliases', ({ random }) => random.several(2, () => `/${text.place(random)}/`)),

  asset: (site) => site.save(site.newPath(site.random.pick(text.ASSETS)), text.paragraph(site.random)),
  stylesheet(site) {
    const path = site.newPath('site.css');
    site.save(path, site.random.several(2, () => `a { background: url(${linkFrom(site, path)}) }`).join('\n'));
  },
  'copied HTML'(site) {
    const path = site.newPath(site.random.pick(['index.html', 'a.html', 'x/index.html']));
    site.save(path, `<a id="${site.random.pick(text.WORDS)}" href="${linkFrom(site, path)}">copied</a>`);
  },
  'delete a file': (site) => withOne(site, site.sources(), site.delete),
  'delete a folder': (site) => withOne(site, site.folders(), site.delete),
  'rename a file': (site) =>
    withOne(site, site.sources(), (path) =>
      site.move(path, site.newPath(site.random.pick(text.STEMS) + posix.extname(path))),
    ),
  'rename a folder': (site) =>
    withOne(site, site.folders(), (path) => site.move(path, site.newPath(site.random.pick(['blog', 'news', 'a'])))),
  'change only the case of a name': (site) =>
    withOne(site, [...site.sources(), ...site.folders()], (path) => {
      const flip = (letter: string) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase());
      site.move(path, path.replace(/(?<=\/)[a-z](?=[^/]*$)/i, flip));
    }),
  'turn a page into a folder': (site) =>
    site.changePage((_, path) => site.move(path, path.replace(/\.\w+$/, '/index$&'))),
  'turn a file into a folder, or back'(site) {
    const isFolder = site.exists('content/thing/inside.txt');
    site.delete('content/thing');
    site.save(isFolder || site.random.chance(0.3) ? 'content/thing' : 'content/thing/inside.txt', 'thing');
  },
  'leave an alias in place of a page': (site) =>
    withOne(site, site.sources(), (path) => {
      site.delete(path);
      site.changePage((page) => (page.matter.aliases = [path.replace(/^\w+|\.\w+$/g, '')]));
    }),
};
