import { type FieldAnswer, linkTo, question } from '../../render/context.js';
import { linkBetween } from '../../site/links.js';
import type { OutputPath } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import { placeAt } from '../../site/patterns.js';
import { aim } from '../../site/redirect-page.js';
import { folderFor, Route } from '../../site/route.js';
import { Site } from '../../site/site.js';

/** For each page of a paged listing: all of its pages, how many items each shows, and which one this is. */
const pagings = new WeakMap<Page, { pages: Page[]; size: number; index: number }>();

function placeOf(first: Page, number: number): OutputPath {
  const { paging, urlStyle } = first.root.config;
  const path = (paging?.path ?? 'page/:num/').replaceAll(':num', String(number));
  return placeAt(path.startsWith('/') ? path : folderFor(first) + path, urlStyle);
}

/** With `redirectFirst`, the place that page 1 would have leads to the listing. */
export function routeFirstPages(site: Site): void {
  if (!site.roots.some(({ config }) => config.paging?.redirectFirst)) return;
  for (const first of site.allPages()) {
    if (!first.root.config.paging?.redirectFirst || pagings.get(first)?.index !== 0) continue;
    const spec = { kind: 'redirect', producer: 'text', origin: `page 1 of "${first.title}"` } as const;
    const route = new Route(first.root, placeOf(first, 1), spec);
    aim(route, first.url, linkBetween(route, first));
    site.addIfRoom(route);
  }
}

/** The further pages of each listing with `paginate`. */
export function routePaging(site: Site): void {
  for (const first of site.allPages()) {
    const size = first.matter.paginate as number | undefined;
    if (!size || !first.isHtml) continue;
    const { root, source, name, title, matter, row } = first;
    const pages = [first];
    pagings.set(first, { pages, size, index: 0 });
    for (let index = 1; index * size < (first.children?.size ?? 0); index++) {
      const path = placeOf(first, index + 1);
      const origin = `page ${index + 1} of ${source ? 'the listing in' : `"${first.title}"`}`;
      const properties = { name, title, matter, row, version: `${first.version} ${index}` };
      const page = new Page(root, path, properties, site.settings.timezone, { source, origin });
      page.continues = first;
      pagings.set(page, { pages, size, index });
      pages.push(page);
      site.add(page);
    }
  }
}

/** Whether each listing still needs as many pages as it has. */
export const keepsItsPages = (site: Site): boolean =>
  site.allPages().every((page) => {
    const { pages, size, index } = (page.children && pagings.get(page)) ?? {};
    return index !== 0 || pages!.length === Math.max(1, Math.ceil(page.children!.size / size!));
  });

/** A field of `pagination`, on one page of a listing. */
export const pagingField = question({
  name: 'paging',
  takesId: true,
  answer({ site }, id, key): FieldAnswer {
    const page = site.page(id);
    const found = page && pagings.get(page);
    if (!found) return undefined;
    const { pages, size, index } = found;
    const all = pages[0]!.children?.items ?? [];
    const fields: Record<string, () => FieldAnswer> = {
      page: () => index + 1,
      pages: () => pages.length,
      total: () => all.length,
      items: () => all.slice(index * size, (index + 1) * size),
      first: () => linkTo(pages[0]),
      last: () => linkTo(pages.at(-1)),
      previous: () => linkTo(pages[index - 1]),
      next: () => linkTo(pages[index + 1]),
      listing: () => pages[0],
    };
    return Object.hasOwn(fields, key) ? fields[key]!() : undefined;
  },
  change: () => 'the paging of its listing changed',
});
