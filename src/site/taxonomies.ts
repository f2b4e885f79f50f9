import { win32 } from '../location/index.js';
import { fieldIgnoringCase, termsOf } from '../sources/page-fields.js';
import { digest } from '../text/digest.js';
import { compareText } from '../text/order.js';
import { Page, PageList, type PageMatter } from './page.js';
import { folderPlace, type Place, styledPlace } from './place.js';
import type { Root } from './root.js';
import { Route } from './route.js';
import type { Site } from './site.js';
import { defaultsOf } from './source-routes.js';

interface Term {
  /** Of the spellings that differ only in case, the first in code order, which prefers capitals. */
  title: string;
  pages: Set<Page>;
}

const LONGEST_SLUG = 60;

const fold = (term: string) => term.normalize().toLowerCase().replace(/\s+/g, ' ');

export const capitalized = (name: string): string =>
  name.replace(/[-_]+/g, ' ').replace(/^./u, (first) => first.toUpperCase());

/** A page for each term of each of a root's taxonomies, and one that lists the terms. */
export function routeTaxonomies(site: Site, root: Root): void {
  for (const key of new Set(root.config.taxonomies)) {
    const terms = termsIn(root, key);
    if (terms.size === 0) continue;
    const defaultsFor = defaultsOf(site, root, `${key}/`);
    const pageAt = (place: Place, name: string, title: string, layout: string) => {
      const matter = Object.assign({ layout }, ...(name === key ? [] : defaultsFor(name)));
      return listingAt(site, root, place, { name, title, matter });
    };
    const index = pageAt(folderPlace(`${key}/`), key, capitalized(key), 'terms');
    // Roots that share a URL and an output share their terms.
    const isShared = site.roots.some(({ taxonomies }) => taxonomies.includes(index!));
    const termPages = isShared ? index!.children! : new PageList();
    for (const [folded, slug] of slugsOf([...terms.keys()])) {
      const { title, pages } = terms.get(folded)!;
      const name = `${key}/${slug}`;
      const page = pageAt(styledPlace(name, root.config.urlStyle), name, title, 'term');
      if (!page) continue;
      if (!page.term) {
        page.term = { taxonomy: key, name: title };
        page.children = new PageList();
        page.parent = index ?? page.parent;
        page.siblings = termPages;
        termPages.add(page);
      }
      for (const tagged of pages) {
        if (tagged !== page) page.children!.add(tagged);
        tagged.terms = [...(tagged.terms ?? []), page];
      }
    }
    if (!index) continue;
    index.children = termPages;
    index.parent ??= root.bySource.get('')?.page;
    root.taxonomies.push(index);
  }
}

function termsIn(root: Root, key: string): Map<string, Term> {
  const terms = new Map<string, Term>();
  for (const page of root.pages) {
    for (const title of termsOf(fieldIgnoringCase(page.matter, key))) {
      let term = terms.get(fold(title));
      if (!term) terms.set(fold(title), (term = { title, pages: new Set() }));
      if (title < term.title) term.title = title;
      term.pages.add(page);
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

/** The author's page at `place`, else a generated one. There is none if another kind of file is there. */
function listingAt(site: Site, root: Root, place: Place, basis: { name: string; title: string; matter: PageMatter }) {
  const route = new Route(root, place, 'page', 'page');
  const rival = site.rivalOf(route);
  if (rival) return rival.location.equals(route.location) ? rival.page : undefined;
  route.inSitemap = basis.matter.sitemap !== false && !basis.matter.noindex;
  route.origin = `the page for "${basis.title}"`;
  site.add(route);
  return new Page(route, { ...basis, version: JSON.stringify(basis) }, site.settings.timezone);
}
