import { lazy } from '../../runtime/libraries.js';
import type { Route } from '../../site/route.js';
import { folderOf } from '../../site/output-path.js';
import { type Page, PageList, titleFromName } from '../../site/page.js';
import { RootIndex } from '../../site/site.js';
import { parentFolder } from '../../site/unrouted-page.js';
import { compareNaturally } from '../../text/order.js';

export interface MenuEntry {
  title: string;
  /** For a folder with no page of its own, the first page in it. None for a link out of the site. */
  page: Route | undefined;
  /** What follows that page's URL, or else the whole link. */
  suffix?: string;
  isOwnPage: boolean;
  /** The folder that it opens, if that has entries. */
  folder: string | undefined;
}

type TreeEntry = MenuEntry & { page: Page };

/** A stretch of one folder's entries. */
export interface MenuBlock {
  entries: MenuEntry[];
  /** The entries just before and after it. */
  before: Route | undefined;
  after: Route | undefined;
}

/** A folder shows this many entries at a time, so that the menu's cost per page does not grow with the site. */
const BLOCK = 25;
/** A menu of up to this many entries is shown whole. */
export const SMALL = 50;

/** Posts and pages made from data belong in listings. */
const belongs = ({ name, date, row, gathers, children, matter }: Page) =>
  name !== '' && !row && !gathers && matter.nav !== false && (children !== undefined || date === undefined);

/** In a long folder, what has a weight and then the sections come first, or no reader would find them. */
const rankOf = ({ page, isOwnPage, folder }: TreeEntry) =>
  isOwnPage && page.matter.weight !== undefined ? 0 : folder === undefined ? 2 : 1;

const menus = new WeakMap<RootIndex, TreeMenu>();

/** The folder tree of a root, for navigation. */
export class TreeMenu {
  readonly isSmall: boolean;
  readonly #levels = new Map<string, TreeEntry[]>();
  /** The index of each page, and of each folder, in its level. */
  readonly #positions = new Map<Page | string, number>();
  readonly #root: RootIndex;

  static of(root: RootIndex): TreeMenu {
    if (!menus.has(root)) menus.set(root, new TreeMenu(root));
    return menus.get(root)!;
  }

  private constructor(root: RootIndex) {
    this.#root = root;
    const pagesIn = new Map<string, PageList>([['', new PageList()]]);
    const foldersIn = new Map<string, string[]>();
    const listOf = (folder: string): PageList => {
      if (!pagesIn.has(folder)) {
        pagesIn.set(folder, new PageList());
        const parent = parentFolder(folder)!;
        listOf(parent);
        if (!foldersIn.get(parent)?.push(folder)) foldersIn.set(parent, [folder]);
      }
      return pagesIn.get(folder)!;
    };
    for (const page of root.pages) if (belongs(page)) listOf(folderOf(page.name)).add(page);

    const grow = (folder: string): TreeEntry[] => {
      const entries: TreeEntry[] = pagesIn.get(folder)!.items.map((page) => {
        const own = this.#folderOf(page);
        const opens = own !== undefined && pagesIn.has(own) && grow(own).length > 0;
        return { title: page.title, page, isOwnPage: true, folder: opens ? own : undefined };
      });
      for (const inner of foldersIn.get(folder)?.sort(compareNaturally) ?? []) {
        const [first] = root.pageOfFolder(inner) ? [] : grow(inner);
        const title = titleFromName(inner.slice(folder.length, -1));
        if (first) entries.push({ title, page: first.page, isOwnPage: false, folder: inner });
      }
      if (entries.length > BLOCK) entries.sort((a, b) => rankOf(a) - rankOf(b));
      for (const [index, entry] of entries.entries()) this.#positions.set(entry.folder ?? entry.page, index);
      this.#levels.set(folder, entries);
      return entries;
    };
    grow('');
    this.isSmall = this.#positions.size <= SMALL;
  }

  /** For each folder from the top down to a page, the number of the block that holds the way on. */
  trail(page: Page): Record<string, number> {
    const trail: [string, number][] = [];
    const own = this.#folderOf(page);
    let step: Page | string = own && this.#positions.has(own) ? own : page;
    if (typeof step === 'string') trail.push([step, 0]);
    for (let folder: string | undefined = folderOf(page.name); folder !== undefined; folder = parentFolder(folder)) {
      trail.push([folder, this.isSmall ? 0 : Math.floor((this.#positions.get(step) ?? 0) / BLOCK)]);
      step = this.#positions.has(folder) ? folder : (this.#root.pageOfFolder(folder) ?? folder);
    }
    return Object.fromEntries(trail);
  }

  /** The page before or after one in the whole menu, which starts with the home page. */
  neighbour(page: Page, step: 1 | -1): Page | undefined {
    return this.#reading().order[this.#reading().positions.get(page)! + step];
  }

  lists = (page: Page): boolean => this.#reading().positions.has(page);

  readonly #reading = lazy(() => {
    const below = (folder: string): Page[] =>
      this.level(folder).flatMap((entry) => [
        ...(entry.isOwnPage ? [entry.page] : []),
        ...(entry.folder ? below(entry.folder) : []),
      ]);
    const order = [this.#root.pageOfFolder('') ?? [], below('')].flat();
    return { order, positions: new Map(order.map((page, index) => [page, index])) };
  });

  level = (folder: string): readonly TreeEntry[] => this.#levels.get(folder) ?? [];

  block(folder: string, number: number): MenuBlock {
    const level = this.level(folder);
    const [start, end] = this.isSmall ? [0, SMALL] : [number * BLOCK, (number + 1) * BLOCK];
    return { entries: level.slice(start, end), before: level[start - 1]?.page, after: level[end]?.page };
  }

  #folderOf(page: Page): string | undefined {
    return this.#root.bySource.get(`${page.name}/`) === page ? `${page.name}/` : undefined;
  }
}
