import * as v from 'valibot';
import { mapOf, text, texts } from '../../config/schema.js';
import { warning } from '../../diagnostics/diagnostic.js';
import { PageList } from '../../site/page.js';
import type { Site } from '../../site/site.js';
import { foldersFrom } from '../../site/unrouted-page.js';
import { matcher, nameMatcher } from '../../sources/globs.js';
import type { Feature } from '../feature.js';

function fillLists(site: Site): void {
  for (const root of site.roots) {
    for (const [name, globs] of Object.entries(root.config.lists)) {
      const index = site.in(root);
      const listing = index.pageOfFolder(name === '.' ? '' : name.replace(/\/?$/, '/'));
      if (!listing) {
        const details = { file: site.configLabel, hint: 'Give the folder an index.md, or name it under "sections".' };
        site.diagnostics.push({
          ...warning('odd-place', `the folder "${name}" has no page to list on`, details),
          keys: ['lists'],
        });
        continue;
      }
      const isChosen = matcher(globs);
      const chosen = index.pages.filter(
        (page) => page !== listing && !page.children && page.source && isChosen(page.source.path),
      );
      listing.children = new PageList(chosen);
    }
  }
}

/** A listing for each chosen folder that has pages below it, but none of its own. */
export const sections: Feature = {
  config: { root: { sections: texts, lists: v.optional(mapOf(v.array(text)), {}) }, routingOnly: true },
  route: { pages: fillLists },
  sourceRules(_, { config }, sources) {
    if (config.sections.length === 0) return undefined;
    const isChosen = nameMatcher(config.sections);
    const copied = new Set(sources.flatMap(({ path, facts }) => (facts.form === 'copied-html' ? path : [])));
    // One that is named needs no published page.
    const named = config.sections
      .map((name) => `${name}/`)
      .filter((folder) => sources.some(({ path }) => path.startsWith(folder)));
    return {
      folderPages: (pages) =>
        [...new Set(['', ...named, ...pages.flatMap(({ folder }) => [...foldersFrom(folder)])])].filter(
          (folder) => isChosen(folder.slice(0, -1)) && !copied.has(`${folder}index.html`),
        ),
    };
  },
};
