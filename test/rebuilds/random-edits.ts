import fs from 'fs-extra';
import { posix } from 'node:path';
import type { RandomSite } from '../support/random-site.js';
import * as text from './random-text.js';

/** One kind of change. It may do nothing if the site has nothing for it to work on. */
export type Edit = (site: RandomSite) => void;

const MARK = 'altered by hand';

/** Whether a file's text is the work of the edit "alter an output". */
export const isAltered = (content: string): boolean => content.startsWith('#') || content.endsWith(MARK);

/** Sets a key of some page's front matter, or takes it out. */
const matter =
  (key: string, value: (site: RandomSite) => unknown): Edit =>
  (site) =>
    site.changePage((page) => (page.matter[key] = site.random.chance(0.3) ? undefined : value(site)));

/** Sets a key of some root, or takes it out. */
const rootKey =
  (key: string, value: (site: RandomSite) => unknown): Edit =>
  (site) =>
    site.changeConfig(
      ({ roots }) => (site.random.pick(roots)[key] = site.random.chance(0.2) ? undefined : value(site)),
    );

const block =
  (make: (site: RandomSite, path: string) => string): Edit =>
  (site) =>
    site.changePage(({ blocks }, path) => {
      blocks.splice(site.random.below(blocks.length + 1), site.random.below(2), make(site, path));
    });

const withOne = (site: RandomSite, paths: string[], work: (path: string) => void) =>
  paths.length > 0 && work(site.random.pick(paths));

const linkFrom = (site: RandomSite, path: string) => text.link(site.random, path, site.sources());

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
    site.savePage(path, { matter: {}, blocks: [text.liquid(site.random, site.sources())] });
  },
  body: block(({ random }) => text.paragraph(random)),
  code: block(() => '```js\nconst a = 1;\n```'),
  'save in a legacy code page': (site) =>
    site.changePage((_, path) => site.save(path, Buffer.from(`${site.read(path)}\ncafé`, 'latin1'))),
  heading: block(({ random }) => text.heading(random)),
  link: block((site, path) => text.linking(site.random, linkFrom(site, path))),
  'Liquid in a body': block((site) => text.liquid(site.random, site.sources(), text.PARTIALS)),
  'drop a block': (site) => site.changePage(({ blocks }) => blocks.splice(site.random.below(blocks.length), 1)),
  title: matter('title', ({ random }) => random.pick(text.WORDS)),
  date: matter('date', ({ random }) => `2024-01-0${1 + random.below(9)}${random.pick(['', ' 23:30'])}`),
  weight: matter('weight', ({ random }) => random.below(4)),
  colour: matter('colour', ({ random }) => random.pick(['red', 'blue'])),
  tags: matter('tags', ({ random }) => random.several(2, () => random.pick(text.WORDS))),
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

export const TEMPLATE_EDITS: Record<string, Edit> = {
  'write a layout'(site) {
    const { random } = site;
    const name = random.pick(text.LAYOUTS);
    const outer = random.chance(0.3) ? '---\nlayout: base\n---\n' : '';
    const path = `${random.pick(['templates', 'theme'])}/${name}.liquid`;
    site.save(path, `${outer}${text.liquid(random, site.sources(), text.PARTIALS)}\n{{ content }}`);
  },
  'write or shadow a partial': (site) =>
    site.savePartial(site.random.pick(['templates', 'theme']), site.random.pick(['base', ...text.PARTIALS])),
  'remove a template': (site) => withOne(site, site.filesIn('templates'), site.delete),
  'rename a template': (site) =>
    withOne(site, site.filesIn('templates'), (path) =>
      site.move(path, site.random.pick([path.replace('templates', 'theme'), path.replace('.liquid', '.html')])),
    ),
  data(site) {
    const { random } = site;
    const name = random.pick(['facts', 'facts', 'other', 'rows']);
    const value = name === 'rows' ? random.several(3, () => text.fields(random, 0)) : text.fields(random);
    site.save(`data/${name}.yaml`, JSON.stringify(value));
  },
  'data with one object in two places'(site) {
    const other = site.random.chance() ? '*shared' : JSON.stringify(text.fields(site.random, 0));
    site.save('data/facts.yaml', `a: &shared { a: one, b: two }\nb: ${other}\n`);
  },
  'delete data': (site) => withOne(site, site.filesIn('data'), site.delete),
};

export const CONFIG_EDITS: Record<string, Edit> = {
  'site values': (site) =>
    site.changeConfig((config) => {
      const { random } = site;
      config.site = { ...config.site, ...text.fields(random), [random.pick(['more', 'b'])]: text.fields(random) };
      config.site.title = random.pick([undefined, ...text.WORDS]);
    }),
  url: (site) =>
    site.changeConfig(({ roots }) => {
      roots[0].url = site.random.pick(['https://example.org/', 'https://example.org/sub/', '/', '/sub/']);
    }),
  urlStyle: rootKey('urlStyle', ({ random }) => random.pick(['directory', 'file', 'extensionless'])),
  links: rootKey('links', ({ random }) => random.pick(['hostless', 'absolute', 'relative'])),
  defaults: rootKey('defaults', ({ random }) => ({
    [random.pick(['**', 'blog/**'])]: random.pick([{ layout: 'post' }, { colour: 'red' }, { liquid: true }]),
  })),
  headers: rootKey('headers', ({ random }) => ({ '**/*.html': { 'x-word': random.pick(['one', 'two']) } })),
  exclude: rootKey('exclude', ({ random }) => [random.pick(['guide/**', '**/a.*'])]),
  render: rootKey('render', ({ random }) => random.chance(0.8)),
  timezone: (site) => site.changeConfig((config) => (config.timezone = site.random.pick(['UTC', 'Asia/Tokyo']))),
  highlight: (site) => site.changeConfig((config) => (config.markdown = { highlight: site.random.chance() })),
  redirects: (site) =>
    site.changeConfig((config) => {
      const to = () => site.random.pick([null, 'https://example.net/', `/${text.place(site.random)}.md`]);
      config.redirects = Object.fromEntries(site.random.several(2, () => [`/was-${site.random.below(3)}/`, to()]));
    }),
  'a second root': (site) =>
    site.changeConfig(({ roots }) => {
      const url = site.random.pick(['https://example.org/docs/', 'https://docs.example.org/']);
      const output = site.random.pick(['public/docs', 'public/manual']);
      roots.splice(1, 1, ...(site.random.chance(0.7) ? [{ source: 'docs', output, url }] : []));
    }),
  "a plugin's module": (site) => site.save('plugin.js', text.plugin(site.random)),
};

/** Each makes the build fail, until `mend`. */
export const FAULTS: Record<string, Edit> = {
  'break front matter': (site) => site.changePage((_, path) => site.spoil(path, '---\ntitle: [\n---\n')),
  'break a body': (site) => site.changePage((_, path) => site.spoil(path, '---\nliquid: true\n---\n{% if %}')),
  'break a partial': (site) => site.spoil(`templates/${site.random.pick(text.PARTIALS)}.liquid`, '{% nonsense %}'),
  'break data': (site) => site.spoil('data/facts.yaml', 'a: ['),
  collide(site) {
    for (const name of ['one', 'two']) site.spoil(`content/${name}.md`, '---\npermalink: /same/\n---\n');
  },
};

/** These change what a build left, or how it is called. No watcher is told of them. */
export const BUILD_EDITS: Record<string, Edit> = {
  'delete an output': (site) => withOne(site, site.filesIn('public'), site.remove),
  'delete all output': (site) => site.remove('public'),
  'alter an output': (site) =>
    withOne(site, site.filesIn('public'), (path) => {
      const content = site.read(path);
      site.write(path, site.random.chance() ? `#${content.slice(1)}` : content + MARK);
    }),
  'delete the cache': (site) => site.remove('.pubmap'),
  'damage the cache': (site) =>
    withOne(site, site.filesIn('.pubmap'), (path) =>
      site.write(path, site.read(path).slice(0, site.random.below(500))),
    ),
  'keep a copy of the cache': (site) =>
    site.exists('.pubmap/store') && fs.copySync(site.path('.pubmap/store'), site.path('../store')),
  'restore an older cache': (site) =>
    site.exists('../store') && fs.copySync(site.path('../store'), site.path('.pubmap/store')),
  '--drafts': (site) => (site.options.drafts = !site.options.drafts),
};
