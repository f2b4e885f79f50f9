import { texts } from '../../config/schema.js';
import { foldersFrom } from '../../site/unrouted-page.js';
import { nameMatcher } from '../../sources/globs.js';
import type { Feature } from '../feature.js';

/** A listing for each chosen folder that has pages below it, but none of its own. */
export const sections: Feature = {
  config: { root: { sections: texts }, routingOnly: true },
  sourceRules(_, { config }) {
    if (config.sections.length === 0) return undefined;
    const isChosen = nameMatcher(config.sections);
    return {
      folderPages: (pages) =>
        [...new Set(['', ...pages.flatMap(({ folder }) => [...foldersFrom(folder)])])].filter((folder) =>
          isChosen(folder.slice(0, -1)),
        ),
    };
  },
};
