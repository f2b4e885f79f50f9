import { Page } from '../site/page.js';
import { fieldIgnoringCase } from '../sources/page-fields.js';
import type { FieldAnswer, PageFields, RenderContext } from './context.js';

function ancestorsOf(page: Page): Page[] {
  const ancestors = new Set<Page>();
  for (let above = page.parent; above && !ancestors.has(above); above = above.parent) ancestors.add(above);
  return [...ancestors].reverse();
}

export const TREE_FIELDS: PageFields = {
  parent: (page) => page.parent,
  ancestors: ancestorsOf,
  children: (page) => page.children?.items ?? [],
  previous: (page) => page.siblings?.neighbour(page, -1),
  next: (page) => page.siblings?.neighbour(page, 1),
};

/** The fields that follow from the input of the page's own job. */
const OWN: Record<string, (page: Page) => FieldAnswer> = {
  title: (page) => page.title,
  date: (page) => page.date,
  updated: (page) => page.updated,
  lastmod: (page) => page.lastmod,
  lang: ({ matter, root }) => fieldIgnoringCase(matter, 'lang') ?? root.config.site?.lang,
  item: (page) => (page.row ? page.row.item : page.matter.item),
};

export function fieldOfPage(
  { pageFields, site }: Pick<RenderContext, 'pageFields' | 'site'>,
  page: Page,
  key: string,
): FieldAnswer {
  if (Object.hasOwn(OWN, key)) return OWN[key]!(page);
  if (Object.hasOwn(pageFields, key)) return pageFields[key]!(page.continues ?? page, site);
  return fieldIgnoringCase(page.matter, key);
}
