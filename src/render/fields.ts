import type { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import { fieldIgnoringCase } from '../sources/page-fields.js';
import type { Value } from '../text/values.js';

export type FieldAnswer = Value | Page | Route | readonly Page[] | undefined;

type Fields = Record<string, (page: Page) => FieldAnswer>;

/** A listing's further pages stand where its first does. */
export const firstOf = (page: Page): Page => page.paging?.pages[0] ?? page;

function ancestorsOf(page: Page): Page[] {
  const ancestors = new Set<Page>();
  for (let above = page.parent; above && !ancestors.has(above); above = above.parent) ancestors.add(above);
  return [...ancestors].reverse();
}

/** The fields of a page that depend on other pages. */
const RELATIONS: Fields = {
  parent: (page) => page.parent,
  ancestors: ancestorsOf,
  children: (page) => page.children?.items ?? [],
  previous: (page) => page.siblings?.neighbour(page, -1),
  next: (page) => page.siblings?.neighbour(page, 1),
  terms: (page) => page.terms ?? page.matter.terms ?? [],
  term: (page) => page.term?.name ?? page.matter.term,
  taxonomy: (page) => page.term?.taxonomy ?? page.matter.taxonomy,
  feedUrl: (page) => page.feed,
};

const OWN: Fields = {
  title: (page) => page.title,
  date: (page) => page.date,
  updated: (page) => page.updated,
  lastmod: (page) => page.route.lastmod,
  item: (page) => (page.row ? page.row.item : page.matter.item),
};

export const isRelation = (key: string): boolean => Object.hasOwn(RELATIONS, key);

export function fieldOfPage(page: Page, key: string): FieldAnswer {
  if (Object.hasOwn(OWN, key)) return OWN[key]!(page);
  return isRelation(key) ? RELATIONS[key]!(firstOf(page)) : fieldIgnoringCase(page.matter, key);
}

/** A field of `pagination`, on one page of a listing. */
export function fieldOfPaging(page: Page, key: string): FieldAnswer {
  if (!page.paging) return undefined;
  const { pages, size, index } = page.paging;
  const all = pages[0]!.children?.items ?? [];
  const fields: Record<string, () => FieldAnswer> = {
    page: () => index + 1,
    pages: () => pages.length,
    total: () => all.length,
    items: () => all.slice(index * size, (index + 1) * size),
    first: () => pages[0]!.route,
    last: () => pages.at(-1)!.route,
    previous: () => pages[index - 1]?.route,
    next: () => pages[index + 1]?.route,
    listing: () => pages[0],
  };
  return Object.hasOwn(fields, key) ? fields[key]!() : undefined;
}
