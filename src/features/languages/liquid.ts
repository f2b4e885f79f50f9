import type { LiquidExtension } from '../../render/extension.js';
import { Link } from '../../render/liquid/html.js';
import { titleOf } from './names.js';
import { waysOut } from './translations.js';
import { langOf } from './variants.js';

export const liquid: LiquidExtension = {
  variables: {
    languages(page, { job }) {
      if (!page.root.config.language) return undefined;
      return job.reader.ask(waysOut, page.id).map(({ target, translated }) => {
        const [lang, { language, site }] = [langOf(target.root), target.root.config];
        const [title, current] = [language!.title ?? titleOf(lang), lang === langOf(page.root)];
        return { lang, dir: site!.dir, title, url: new Link(job.linker.to(target)), current, translated };
      });
    },
  },
  // Every job depends on these settings, so they need no record.
  rootFields: { lang: ({ config }) => config.site?.lang, dir: ({ config }) => config.site?.dir },
};
