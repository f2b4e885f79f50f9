import { fail } from '../../diagnostics/diagnostic.js';
import type { LiquidExtension } from '../../render/extension.js';
import { Link, stringOf } from '../../render/liquid/html.js';
import { themeAsset } from './assets.js';

export const liquid: LiquidExtension = {
  filters: (views) => ({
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
