// Hugo's releases disagree on a few URLs. Where a project does not say which it uses, the other URL redirects.

import { styled } from '../../site/name-styles.js';
import type { Move } from '../move.js';
import { linkTo } from '../source-folder.js';
import { taxonomyKeys, termPattern, termsIn } from './listings.js';
import { isBranch, listingName, mayBePublished, type OldPage, type OldSite } from './old-site.js';
import { ended, isUgly, patternFor } from './patterns.js';
import { nameStyles } from './urls.js';
import { SINCE } from './version.js';

type Redirect = [old: string, target: string];

const encoded = (path: string) => path.split('/').map(encodeURIComponent).join('/');
const sourceOf = ({ path }: OldPage) => `/${linkTo(path)}`;

/** Older releases made one hyphen of "a & b". */
function joinedNames(site: OldSite, pages: OldPage[]): Redirect[] {
  const older = nameStyles(site, []);
  const differs = (name: string) => nameStyles(site, [name]).length > older.length;
  const ofTerms = taxonomyKeys(site).flatMap((key) =>
    [...new Set(pages.flatMap((page) => termsIn(page, key)))].filter(differs).map((term): Redirect => {
      const pathIn = (styles: string[]) => termPattern(site, key, encoded(styled(term, styles)));
      return [pathIn(older), pathIn(nameStyles(site, [term]))];
    }),
  );
  const ofPages = pages.flatMap((page): Redirect[] => {
    const name = page.path.replace(/(\/_?index)?\.\w+$/, '');
    if (!differs(name) || page.matter.url || page.matter.slug || patternFor(site, 'page', name)) return [];
    return [[ended(`/${encoded(styled(name, older))}`, isUgly(site, name)), sourceOf(page)]];
  });
  return [...ofTerms, ...ofPages];
}

/** Older releases wrote a listing with an ugly URL beside its folder. */
function uglyListings(site: OldSite, pages: OldPage[]): Redirect[] {
  const sections = pages.flatMap((page) => [
    ...(page.path.includes('/') ? [page.path.split('/')[0]!] : []),
    ...(isBranch(page) ? [listingName(page)] : []),
  ]);
  const moved = pages.filter((page) => (isBranch(page) ? page.matter.url : /^[^/]+\/index\.\w+$/.test(page.path)));
  return [...new Set([...(site.makes('section') ? sections : []), ...taxonomyKeys(site)])]
    .filter((name) => name !== '.' && isUgly(site, name) && !moved.some((page) => listingName(page) === name))
    .filter((name) => !patternFor(site, 'section', name) && (sections.includes(name) || site.makes('taxonomy')))
    .map((name) => `/${encoded(styled(name, nameStyles(site, [name])))}`)
    .map((path) => [`${path}.html`, `${path}/`]);
}

/** Newer releases make a page of HTML that has no front matter. Here it is copied, as in the older. */
function bareHtml(site: OldSite, pages: OldPage[]): Redirect[] {
  const leaves = pages.filter(({ path }) => /\/index\.\w+$/.test(path)).map((page) => `${listingName(page)}/`);
  return pages
    .filter(({ path, hasMatter }) => !hasMatter && /(?<!(^|\/)_?index)\.html$/.test(path))
    .filter(({ path }) => !isUgly(site, path) && !leaves.some((leaf) => path.startsWith(leaf)))
    .map((page) => [page, page.path.replace(/\.html$/, '')] as const)
    .filter(([, name]) => !patternFor(site, 'page', name))
    .map(([page, name]) => [`/${encoded(styled(name, nameStyles(site, [name])))}/`, sourceOf(page)]);
}

/** `url` is that of the root which holds `pages`, the first of the config. */
export function redirectOtherVersions(site: OldSite, pages: OldPage[], url: string, move: Move): void {
  const { first, last } = site.versions;
  const published = pages.filter(mayBePublished);
  const redirects = [
    ...(first < SINCE.pageTree && last >= SINCE.pageTree ? joinedNames(site, published) : []),
    ...(first < SINCE.folderListings && last >= SINCE.folderListings ? uglyListings(site, published) : []),
    ...(last >= SINCE.pageTree ? bareHtml(site, published) : []),
  ];
  if (first === last) move.carry(`The URLs and heading ids of Hugo 0.${first}, which the project names`);
  if (redirects.length === 0) return;
  const entries = redirects.map(([old, target]) => [url + old.slice(1), target]);
  move.config.redirects = { ...(move.config.redirects as object), ...Object.fromEntries(entries) };
  move.carry('The URLs on which Hugo’s versions differ, as redirects');
}
