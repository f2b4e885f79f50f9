import * as text from '../random-text.js';
import { type Edit, rootKey } from './edit.js';

export const CONFIG_EDITS: Record<string, Edit> = {
  'site values': (site) =>
    site.changeConfig((config) => {
      const { random } = site;
      config.site = { ...config.site, ...text.fields(random), [random.pick(['more', 'b'])]: text.fields(random) };
      config.site.author = random.pick([undefined, 'alpha', { name: random.pick(text.WORDS) }]);
      config.site.lang = random.pick([undefined, 'en', 'de']);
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
