import { fail } from '../../diagnostics/diagnostic.js';
import type { LiquidExtension } from '../../render/extension.js';
import { Link, stringOf } from '../../render/liquid/html.js';
import { themeAsset } from './assets.js';
import { spelledDate, themeWords } from './words/index.js';

export const liquid: LiquidExtension = {
  rootFields: { words: (root, { job }) => job.reader.ask(themeWords, '', root.name) },
  filters: (views) => ({
    local_date(value, lang) {
      const { reader, route } = views.job;
      return spelledDate(stringOf(value), reader.ask(themeWords, stringOf(lang), route.root.name)!);
    },
    text_direction(lang) {
      const { reader, route } = views.job;
      return reader.ask(themeWords, stringOf(lang), route.root.name)!.rtl ? 'rtl' : 'ltr';
    },
    asset_url(value) {
      const { reader, linker, route } = views.job;
      const asset = reader.ask(themeAsset, stringOf(value), route.root.name);
      if (asset) return new Link(linker.to(asset));
      fail('template', `"${stringOf(value)}" is not an asset of the templates`, {
        hint: 'Name a text file on the template path, in quotes, in a layout or a partial. For a source, use "url".',
      });
    },
  }),
};
