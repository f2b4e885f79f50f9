import { folderOf } from '../../site/output-path.js';
import type { Root } from '../../site/root.js';
import type { Site, Variants } from '../../site/site.js';
import type { SourceRules } from '../../site/source-rules.js';
import { FOLDER_PAGE_RANK, foldersFrom } from '../../site/unrouted-page.js';
import { isDraft } from '../../sources/hiding.js';
import { isPageForm, type Source } from '../../sources/source.js';
import { fold, readName } from './names.js';

/** The roots of all the languages of a root, the default first. */
export const familyOf = (site: Site, root: Root): Root[] =>
  root.config.language ? site.roots.filter(({ config }) => config.variantOf === root.config.variantOf) : [root];

/** The first root of each family. */
export const originalsOf = (site: Site): Root[] =>
  site.roots.filter(({ name, config }) => (config.variantOf ?? name) === name);

export const langOf = ({ config }: Root): string => config.site!.lang as string;

const codeOf = ({ config }: Root) => config.language?.code ?? '';

export function variantsOf(site: Site): Variants | undefined {
  if (!site.roots.some(({ config }) => config.language)) return undefined;
  const families = new Map(site.roots.map((root) => [root, familyOf(site, root)]));
  const inLanguageOf = (from: Root | undefined, family: Root[]) =>
    from && family.find((root) => fold(codeOf(root)) === fold(codeOf(from)));
  return {
    places(root, written, from) {
      if (!root.config.language) return [[root, written]];
      const family = families.get(root)!;
      const { code, path } = readName(written, family.map(codeOf));
      // In a source of its own, a language may have a file whose name only looks like another's.
      if (code) {
        return [
          [family.find((each) => codeOf(each) === code)!, path],
          [root, written],
        ];
      }
      // A root that is not the first was named on purpose, or is the reader's own.
      const wanted = from && root !== family[0] ? root : inLanguageOf(from, family);
      return [...new Set([wanted ?? family[0]!, ...family])].map((each) => [each, path]);
    },
    rootsSeenFrom: (from) =>
      originalsOf(site).map((original) => {
        const own = inLanguageOf(from, families.get(original)!);
        return own && (own === from || site.in(own).pageOfFolder('')) ? own : original;
      }),
  };
}

const isFolderPage = ({ path }: Source) =>
  FOLDER_PAGE_RANK.includes(path.slice(folderOf(path).length, path.lastIndexOf('.')).toLowerCase());

/** Shared files are the default language's. Those of a folder that only has a draft in another stay out with it. */
export function filesOfDrafts(site: Site, root: Root): SourceRules | undefined {
  const { language, variantOf } = root.config;
  if (!language || language.code !== language.sharing[0] || site.snapshot.drafts) return undefined;
  const pages = site.snapshot.sources.filter(
    (source) => site.roots[source.root]!.config.variantOf === variantOf && isPageForm(source.facts.form),
  );
  const isHidden = ({ facts }: Source) => isDraft(facts.matter ?? {});
  const drafts = pages.filter((page) => site.roots[page.root] !== root && isHidden(page) && isFolderPage(page));
  if (drafts.length === 0) return undefined;
  const shown = new Set([
    '',
    ...pages.flatMap((page) => (isHidden(page) ? [] : [...foldersFrom(folderOf(page.path))])),
  ]);
  const hidden = drafts.map(({ path }) => folderOf(path)).filter((folder) => !shown.has(folder));
  return { takes: ({ path, facts }) => !isPageForm(facts.form) && hidden.some((folder) => path.startsWith(folder)) };
}
