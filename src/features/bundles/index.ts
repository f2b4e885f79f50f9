import * as v from 'valibot';
import { folderOf } from '../../site/output-path.js';
import type { SourceRules } from '../../site/source-rules.js';
import { foldersFrom } from '../../site/unrouted-page.js';
import { isPageForm, type Source } from '../../sources/source.js';
import type { Feature } from '../feature.js';

function bundleRules(sources: readonly Source[]): SourceRules {
  const foldersOf = (name: RegExp) =>
    new Set(sources.flatMap(({ path, facts }) => (isPageForm(facts.form) && name.test(path) ? folderOf(path) : [])));
  const branches = foldersOf(/\/_index\.\w+$/);
  const leaves = foldersOf(/\/index\.\w+$/);
  for (const folder of branches) leaves.delete(folder);
  const above = ({ path }: Source) => [...foldersFrom(folderOf(path))];
  const leafOf = (source: Source) => above(source).findLast((folder) => leaves.has(folder));
  return {
    omits(source) {
      const leaf = leafOf(source);
      return leaf !== undefined && !/^index\.\w+$/.test(source.path.slice(leaf.length));
    },
    ownerOf: (file) => leafOf(file) ?? above(file).find((folder) => branches.has(folder)) ?? above(file).at(-2),
    isListing: ({ stem, folder }) => stem === '_index' || folder === '',
  };
}

/** A page and the files in its folder are one unit. */
export const bundles: Feature = {
  config: { root: { bundles: v.optional(v.boolean(), false) }, routingOnly: true },
  sourceRules: (_, root, sources) => (root.config.bundles ? bundleRules(sources) : undefined),
};
