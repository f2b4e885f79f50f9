import { note } from '../diagnostics/diagnostic.js';
import { matcher } from '../sources/globs.js';
import { hidesItsFiles, hidingPartOf, isDraft, isInDraftsFolder, isUnrendered } from '../sources/hiding.js';
import { fieldIgnoringCase, normalizeFields } from '../sources/page-fields.js';
import type { Source } from '../sources/source.js';
import { type Fields, isFields } from '../text/values.js';
import { folderOf } from './output-path.js';
import type { Site } from './site.js';
import { FOLDER_PAGE_RANK, foldersFrom, type UnroutedPage } from './unrouted-page.js';

type Pathed = Pick<Source, 'path'>;

const stemOf = ({ path }: Pathed) => path.slice(folderOf(path).length, path.lastIndexOf('.')).toLowerCase();
const isFolderPage = (source: Pathed) => FOLDER_PAGE_RANK.includes(stemOf(source));

interface CascadeRule {
  fields: Fields;
  covers: (source: Pathed) => boolean;
}

/** Hugo's `cascade`: keys that a folder's page hands down to itself and to all below it. */
export class Cascades {
  readonly #rules = new Map<string, CascadeRule[]>();

  constructor(site: Site, sources: readonly Source[], handsDownAll: boolean) {
    for (const source of sources) {
      const { matter } = source.facts;
      if (!matter || !(matter.cascade || matter.headless) || !isFolderPage(source)) continue;
      const written = [matter.cascade ?? null, matter.headless === true && { headless: true }]
        .flat()
        .filter((rule): rule is Fields => isFields(rule));
      site.reporting(source, ['cascade'], () => {
        const rules = written.map((fields) => ({
          fields: normalizeFields(
            handsDownAll ? handedDown(fields) : hidingPartOf(fields),
            site.frontMatterKeys,
            () => undefined,
          ),
          covers: targetOf(fields),
        }));
        this.#rules.set(folderOf(source.path), rules);
      });
      // What it would have covered must not be published for a slip in it.
      if (!this.#rules.has(folderOf(source.path))) {
        this.#rules.set(folderOf(source.path), [{ fields: { draft: true }, covers: () => true }]);
      }
    }
  }

  /** The keys that reach a source, of which a later one wins. */
  over(source: Pathed): Fields[] {
    if (this.#rules.size === 0) return [];
    const rules = [...foldersFrom(folderOf(source.path))].flatMap((folder) => this.#rules.get(folder) ?? []);
    return rules
      .filter(({ covers }) => covers(source))
      .map(({ fields }) => fields)
      .reverse();
  }
}

/** Keys under `params` count as the page's own. */
function handedDown(rule: Fields): Fields {
  const { target: _, _target: __, params, ...fields } = rule;
  return { ...(isFields(params) && params), ...fields };
}

function targetOf(rule: Fields): CascadeRule['covers'] {
  const target = rule.target ?? rule._target;
  if (!isFields(target)) return () => true;
  const [path, kind, environment] = ['path', 'kind', 'environment'].map((key) => {
    const glob = fieldIgnoringCase(target, key);
    if (typeof glob !== 'string') return () => true;
    // In Hugo's globs two stars cross folders even after other characters, and braces may hold whole paths.
    const plain = glob.toLowerCase().replace(/([{,])\//g, '$1');
    return matcher(
      ['*', '*/**'].map((stars) => plain.replace(/(?<=[^/{,])\*\*/g, stars)),
      'exact',
    );
  });
  return (source) => {
    const [folder, stem] = [folderOf(source.path).toLowerCase(), stemOf(source)];
    const name = isFolderPage(source) ? folder.slice(0, -1) : folder + stem;
    const own = stem !== '_index' ? 'page' : folder ? 'section' : 'home';
    return (path!(name) || path!(source.path.toLowerCase())) && kind!(own) && environment!('production');
  };
}

/** Decides which of a root's sources stay out of the site. Ask about every page before any other file. */
export class Hiding {
  readonly #site: Site;
  readonly #cascades: Cascades;
  readonly #hiddenFolders = new Map<string, UnroutedPage>();
  readonly #shown: UnroutedPage[] = [];
  #shownFolders: Set<string> | undefined;

  constructor(site: Site, cascades: Cascades) {
    this.#site = site;
    this.#cascades = cascades;
  }

  hides(matter: Fields): boolean {
    return isUnrendered(matter) || (!this.#site.snapshot.drafts && isDraft(matter));
  }

  hidesPage(page: UnroutedPage, isWithheld: boolean): boolean {
    const { matter, folder, source, row } = page;
    const isHidden = isWithheld || this.hides(matter);
    if (!isHidden) this.#shown.push(page);
    // The top folder's files belong to the whole site.
    else if (folder && !row && isFolderPage(source) && (isWithheld || hidesItsFiles(matter))) {
      this.#hiddenFolders.set(folder, page);
    }
    return isHidden;
  }

  /** A file goes with the page of its folder, unless the folder has published pages, which may show it. */
  hidesFile(source: Source): boolean {
    const { path, facts } = source;
    if (facts.matter && this.hides(facts.matter)) return true;
    if (!this.#site.snapshot.drafts && isInDraftsFolder(path)) return true;
    if (this.#hiddenFolders.size === 0) return false;
    const folders = [...foldersFrom(folderOf(path))];
    const owner = folders.findIndex((folder) => this.#hiddenFolders.has(folder));
    if (owner === -1) return false;
    const isCovered = this.hides(Object.assign({}, ...this.#cascades.over(source)));
    return !folders.slice(0, isCovered ? owner : owner + 1).some((folder) => this.#hasShownPages(folder));
  }

  /** Generators differ on whether a draft covers the pages below it, so the author is told. */
  noteUncovered(): void {
    const [first, ...others] = [...this.#hiddenFolders.values()].filter(
      ({ folder, matter }) => isDraft(matter) && !matter.cascade && this.#hasShownPages(folder),
    );
    if (!first) return;
    const which = others.length > 0 ? `this draft and ${others.length} more` : 'this draft';
    const details = { file: this.#site.label(first.source), hint: 'To hide them too, add "cascade: { draft: true }".' };
    const found = note('draft-folder', `the pages below ${which} are published`, details);
    this.#site.diagnostics.push({ ...found, keys: ['draft', 'published'] });
  }

  #hasShownPages(folder: string): boolean {
    this.#shownFolders ??= new Set(this.#shown.flatMap((page) => [...foldersFrom(page.folder)]));
    return this.#shownFolders.has(folder);
  }
}
