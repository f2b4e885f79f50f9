import { liquid } from '../random-liquid.js';
import * as text from '../random-text.js';
import { type Edit, withOne } from './edit.js';

export const TEMPLATE_EDITS: Record<string, Edit> = {
  'write a layout'(site) {
    const { random } = site;
    const name = random.pick([...text.LAYOUTS, ...(random.chance(0.4) ? ['term', 'terms', '404'] : [])]);
    const outer = random.chance(0.3) ? '---\nlayout: base\n---\n' : '';
    const asset = random.chance(0.3) ? `<link href="{{ '${random.pick(text.THEME_ASSETS)}' | asset_url }}">` : '';
    const path = `${random.pick(['templates', 'theme'])}/${name}.liquid`;
    site.save(path, `${outer}${liquid(random, site.sources(), text.PARTIALS)}\n${asset}{{ content }}`);
  },
  'write or shadow a partial': (site) =>
    site.savePartial(site.random.pick(['templates', 'theme']), site.random.pick(['base', ...text.PARTIALS])),
  'shadow a partial of the built-in theme'(site) {
    const name = site.random.pick(['footer', 'extra-head', 'sidebar', 'listing']);
    site.save(`templates/theme/${name}.liquid`, liquid(site.random, site.sources()));
  },
  'write an asset of the templates': (site) =>
    site.save(`templates/${site.random.pick(text.THEME_ASSETS)}`, `/* ${text.paragraph(site.random)} */`),
  'fall back on the built-in theme'(site) {
    for (const path of [...site.filesIn('templates'), ...site.filesIn('theme')]) {
      if (/\/page\./.test(path)) site.delete(path);
    }
  },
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
  'delete data': (site) =>
    withOne(
      site,
      site.filesIn('data').filter((path) => path.endsWith('.yaml')),
      site.delete,
    ),
};
