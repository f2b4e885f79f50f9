import { win32 } from '../../location/index.js';
import { folderPath, type OutputPath, styledPath } from '../../site/output-path.js';
import { asPage, Page, PageList, type PageProperties, titleFromName } from '../../site/page.js';
import { datePart, fillPattern, isDatePart, placeAt } from '../../site/patterns.js';
import type { Root } from '../../site/root.js';
import type { PageChange } from '../../site/route-site.js';
import type { Site } from '../../site/site.js';
import { defaultsOf } from '../../site/source-routes.js';
import { matcher } from '../../sources/globs.js';
import { fieldIgnoringCase, termsOf } from '../../sources/page-fields.js';
import { digest } from '../../text/digest.js';
import { compareText } from '../../text/order.js';
import { asText, spellingInMatter, unsplitText } from '../../text/spelling.js';
import { type Fields, isFields } from '../../text/values.js';
import type { Taxonomy } from './public-types.js';

interface Term {
  /** Of the spellings that differ only in case, the first in code order, which prefers capitals. */
  title: string;
  pages: Page[];
  /** Its own, once that is routed. */
  page?: Page;
}

const LONGEST_SLUG = 60;

const fold = (term: string) => term.normalize().toLowerCase().replace(/\s+/g, ' ');

/** The term that a page is the page of. */
export const termOfPage = new WeakMap<Page, { taxonomy: string; name: string }>();
/** The pages of the terms that each of a root's pages has. So many weak keys would slow the garbage collector. */
export const termPagesIn = new WeakMap<Root, Map<Page, Page[]>>();
/** The page that lists the terms, for each of a root's taxonomies that has any. */
export const taxonomyPagesOf = new WeakMap<Root, Page[]>();

const termsOfRoot = new WeakMap<Root, Map<Taxonomy, Map<string, Term>>>();

/** A page for each term of each of a root's taxonomies, and one that lists the terms. */
export function routeTaxonomies(site: Site, root: Root): void {
  const { urlStyle } = root.config;
  const termPagesOf = new Map<Page, Page[]>();
  termPagesIn.set(root, termPagesOf);
  termsOfRoot.set(root, new Map());
  for (const written of new Set(root.config.taxonomies)) {
    const taxonomy: Taxonomy = typeof written === 'string' ? { key: written } : written;
    const key = taxonomy.key.replace(/^:/, '');
    const terms = termsIn(site, site.in(root).pages, taxonomy);
    termsOfRoot.get(root)!.set(taxonomy, terms);
    // An index that the config names is there even while it is empty.
    if (terms.size === 0 && !taxonomy.index) continue;
    const defaultsFor = defaultsOf(site, root, `${key}/`);
    const pageAt = (path: OutputPath, name: string, title: string, layout: string) => {
      const defaults = name !== key ? defaultsFor(name) : taxonomy.index ? defaultsFor(`${key}/_index.md`) : [];
      return listingAt(site, root, path, { name, title, matter: Object.assign({ layout }, ...defaults) });
    };
    const indexPath = taxonomy.index ? placeAt(taxonomy.index, urlStyle) : folderPath(`${key}/`);
    const index =
      taxonomy.index === false ? undefined : pageAt(indexPath, key, taxonomy.title ?? titleFromName(key), 'terms');
    // Roots that share a URL and an output share their terms.
    const isShared = site.roots.some((other) => taxonomyPagesOf.get(other)?.includes(index!));
    const termPages = isShared ? index!.children! : new PageList();
    const moved = taxonomy.path ? movedTermPages(site, root, key) : undefined;
    for (const [folded, slug] of slugsOf([...terms.keys()])) {
      const { title, pages } = terms.get(folded)!;
      const name = `${key}/${slug}`;
      const own = taxonomy.path && fillPattern(taxonomy.path, (part) => (part === 'term' ? title : undefined));
      const page =
        moved?.get(hyphenated(folded)) ??
        pageAt(own ? placeAt(own, urlStyle) : styledPath(name, urlStyle), name, title, 'term');
      if (!page || page === index) continue;
      if (!termOfPage.has(page)) {
        termOfPage.set(page, { taxonomy: key, name: title });
        page.gathers = true;
        page.children = new PageList();
        page.parent = index ?? page.parent;
        page.siblings = termPages;
        termPages.add(page);
      }
      terms.get(folded)!.page = page;
      for (const tagged of pages) gather(page, tagged, termPagesOf);
    }
    if (!index) continue;
    index.children = termPages;
    index.parent ??= site.in(root).pageOfFolder('');
    taxonomyPagesOf.set(root, [...(taxonomyPagesOf.get(root) ?? []), index]);
  }
}

function gather(termPage: Page, tagged: Page, termPagesOf: Map<Page, Page[]>): void {
  const earlier = termPagesOf.get(tagged);
  // A page may name a term twice, and a pattern may give two terms one page.
  if (earlier?.includes(termPage)) return;
  if (tagged !== termPage) termPage.children!.add(tagged);
  if (earlier) earlier.push(termPage);
  else termPagesOf.set(tagged, [termPage]);
}

/** Puts a page on the lists of its terms. A term that is new, or may be gone or spelled otherwise, needs routing. */
export function rerouteTerms(site: Site, { page, old }: PageChange): boolean {
  const termPagesOf = termPagesIn.get(page.root)!;
  if (old) {
    for (const termPage of termPagesOf.get(old) ?? []) termPage.children!.remove(old);
    termPagesOf.delete(old);
  }
  for (const [taxonomy, known] of termsOfRoot.get(page.root)!) {
    const [before, after] = [termsIn(site, old ? [old] : [], taxonomy), termsIn(site, [page], taxonomy)];
    if ([...before].some(([folded, { title }]) => after.get(folded)?.title !== title)) return false;
    for (const folded of [...after.keys()].sort(compareText)) {
      const term = known.get(folded);
      if (!term?.page || after.get(folded)!.title < term.title) return false;
      gather(term.page, page, termPagesOf);
    }
  }
  return true;
}

const hyphenated = (term: string) => fold(term).replaceAll(' ', '-');

/** The author's pages at `KEY/TERM/_index.md` that have a `url` of their own, by their terms. */
function movedTermPages(site: Site, root: Root, key: string): Map<string, Page> {
  return new Map(
    site.in(root).pages.flatMap((page) => {
      const [folder, term, name] = (page.matter.url && page.source?.path.split('/')) || [];
      return folder === key && name?.startsWith('_index.') ? [[hyphenated(term!), page] as const] : [];
    }),
  );
}

const termsAt = (matter: Fields, key: string, readsParams: boolean) =>
  fieldIgnoringCase(matter, key) ??
  (readsParams && isFields(matter.params) ? fieldIgnoringCase(matter.params, key) : undefined);

function termsIn(site: Site, all: readonly Page[], { key, pages, path, split }: Taxonomy): Map<string, Term> {
  const terms = new Map<string, Term>();
  // Folding a name costs more than all else that is done with it.
  const byName = new Map<string, Term>();
  const counts = pages && matcher(pages);
  const part = key.startsWith(':') && isDatePart(key.slice(1)) && key.slice(1);
  for (const page of all) {
    if (counts && !(page.source && counts(page.source.path))) continue;
    const value = part
      ? datePart(part, page.date, site.settings.timezone)
      : termsAt(page.matter, key, path !== undefined);
    const spelling = spellingInMatter(page.matter, key);
    const typed = spelling && termsOf(asText({ value: value!, spelling }));
    const whole = split === false && (typeof value === 'string' ? value : unsplitText(spelling));
    for (const [at, name] of termsOf(whole ? [whole] : value).entries()) {
      // A number's URL goes by its value, and its title by the way it was typed.
      const title = (!whole && typed?.[at]) || name;
      let term = byName.get(name);
      if (!term) {
        term = terms.get(fold(name)) ?? { title, pages: [] };
        terms.set(fold(name), term);
        byName.set(name, term);
      }
      if (title < term.title) term.title = title;
      term.pages.push(page);
    }
  }
  return terms;
}

/** Terms that would share a slug are told apart by a digest, but for the one that is spelled just like it. */
function slugsOf(terms: string[]): Map<string, string> {
  const plain = (term: string) => {
    const words = term.replaceAll('+', ' plus ').replaceAll('#', ' sharp ').replace(/['’]/g, '');
    return [...words.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, LONGEST_SLUG).join('').replace(/^-|-$/g, '');
  };
  const uses = new Map<string, number>();
  for (const term of terms) uses.set(plain(term), (uses.get(plain(term)) ?? 0) + 1);
  return new Map(
    terms.sort(compareText).map((term) => {
      const slug = plain(term);
      const isFree =
        slug !== '' && slug !== 'index' && win32.allowsName(slug) && (uses.get(slug) === 1 || slug === term);
      const suffix = Buffer.from(digest(term), 'base64url').toString('hex', 0, 3);
      return [term, isFree ? slug : `${slug || 'term'}-${suffix}`];
    }),
  );
}

/** The author's page at `path`, else a generated one. There is none if another kind of file is there. */
function listingAt(site: Site, root: Root, path: OutputPath, own: Omit<PageProperties, 'version'>): Page | undefined {
  const origin = `the page for "${own.title}"`;
  const page = new Page(root, path, { ...own, version: JSON.stringify(own) }, site.settings.timezone, { origin });
  const rival = site.rivalOf(page);
  if (rival) return rival.fileLocation.equals(page.fileLocation) ? asPage(rival) : undefined;
  site.add(page);
  return page;
}
