import fs from 'fs-extra';
import * as text from '../random-text.js';
import { type Edit, withOne } from './edit.js';

const MARK = 'altered by hand';

/** Whether a file's text is the work of the edit "alter an output". */
export const isAltered = (content: string): boolean => content.startsWith('#') || content.endsWith(MARK);

/** Each makes the build fail, until `mend`. */
export const FAULTS: Record<string, Edit> = {
  'break front matter': (site) => site.changePage((_, path) => site.spoil(path, '---\ntitle: [\n---\n')),
  'break a body': (site) => site.changePage((_, path) => site.spoil(path, '---\nliquid: true\n---\n{% if %}')),
  'break a partial': (site) => site.spoil(`templates/${site.random.pick(text.PARTIALS)}.liquid`, '{% nonsense %}'),
  'break data': (site) => site.spoil('data/facts.yaml', 'a: ['),
  'break a table': (site) => site.spoil('data/items.csv', 'name,name\n"'),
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
  '--now': (site) => (site.options.now = `2024-01-0${1 + site.random.below(9)}`),
  '--drafts': (site) => (site.options.drafts = !site.options.drafts),
};
