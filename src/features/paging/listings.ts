import { type FieldAnswer, linkTo, question } from '../../render/context.js';
import { folderPath } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import { folderFor } from '../../site/route.js';
import { Site } from '../../site/site.js';

/** For each page of a paged listing: all of its pages, how many items each shows, and which one this is. */
const pagings = new WeakMap<Page, { pages: Page[]; size: number; index: number }>();

/** The further pages of each listing with `paginate`. */
export function routePaging(site: Site): void {
  for (const first of site.allPages()) {
    const size = first.matter.paginate as number | undefined;
    if (!size || !first.isHtml) continue;
    const { root, source } = first;
    const pages = [first];
    pagings.set(first, { pages, size, index: 0 });
    for (let index = 1; index * size < (first.children?.size ?? 0); index++) {
      const path = folderPath(`${folderFor(first)}page/${index + 1}/`);
      const origin = `page ${index + 1} of ${source ? 'the listing in' : `"${first.title}"`}`;
      const properties = { ...first, version: `${first.version} ${index}` };
      const page = new Page(root, path, properties, site.settings.timezone, { source, origin });
      page.continues = first;
      pagings.set(page, { pages, size, index });
      pages.push(page);
      site.add(page);
    }
  }
}

/** A field of `pagination`, on one page of a listing. */
export const pagingField = question({
  name: 'paging',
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
