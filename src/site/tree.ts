import { isListedLocally, isUnlisted } from '../sources/hiding.js';
import { type Page, PageList } from './page.js';
import type { RootIndex } from './site.js';
import { parentFolder } from './unrouted-page.js';

/** A page's parent is the page of the nearest folder above it that has one. */
export function growTree(index: RootIndex, pages: [Page, folder: string | undefined][]): void {
  adoptFolders(index, pages);
  const orphans = new PageList();
  for (const [page, start] of pages) {
    for (let folder = start; folder !== undefined && !page.parent; folder = parentFolder(folder)) {
      page.parent = index.pageOfFolder(folder);
    }
    if (isUnlisted(page.matter)) continue;
    page.siblings = page.parent ? (page.parent.children ??= new PageList()) : orphans;
    page.siblings.add(page);
    if (!isListedLocally(page.matter)) index.pages.push(page);
  }
}

/** `guide.md` is the page of `guide/`, if that folder has pages but none of its own. */
function adoptFolders({ bySource }: RootIndex, pages: [Page, folder: string | undefined][]): void {
  const folders = new Set(pages.map(([, folder]) => folder));
  for (const folder of folders) if (folder) folders.add(parentFolder(folder));
  for (const [page] of pages) {
    const folder = `${page.name}/`;
    if (!page.row && folders.has(folder) && !bySource.has(folder)) bySource.set(folder, page);
  }
}
