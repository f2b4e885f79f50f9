import { Uri } from '../../location/index.js';
import { isExternal, isRooted, resolveRooted, splitLink } from '../../site/links.js';
import { asPage, type Page, titleFromName } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import { type MenuBlock, type MenuEntry, SMALL, TreeMenu } from './tree-menu.js';
import type { NavEntry } from './public-types.js';

/** An author's own list is cut only where it would make every page long. */
const BLOCK = 100;

/** A root's `nav`. A level's key is the path of indexes that leads to it, which no folder can have. */
export class WrittenMenu {
  readonly isSmall: boolean;
  /** The links that lead nowhere. Those to drafts are not among them. */
  readonly broken: string[] = [];
  readonly #levels = new Map<string, MenuEntry[]>();
  /** For each page, the blocks on the way to its first entry. */
  readonly #trails = new Map<Page, Record<string, number>>();
  readonly #order: Page[];
  readonly #positions: Map<Page, number>;
  readonly #site: Site;
  readonly #root: Root;

  constructor(site: Site, root: Root, nav: readonly NavEntry[]) {
    this.#site = site;
    this.#root = root;
    this.#grow('', nav);
    this.#walk('', {});
    this.isSmall = [...this.#levels.values()].flat().length <= SMALL;
    this.#order = [...this.#trails.keys()].filter((page) => page.root === root);
    this.#positions = new Map(this.#order.map((page, index) => [page, index]));
  }

  /** A page that is not listed, such as a post, is found under the nearest page above it that is. */
  trail(page: Page): Record<string, number> {
    let listed: Page | undefined = page;
    for (let steps = 0; listed && !this.#trails.has(listed) && steps < 100; steps++) listed = listed.parent;
    return (listed && this.#trails.get(listed)) ?? {};
  }

  block(key: string, number: number): MenuBlock {
    const level = this.#levels.get(key) ?? [];
    const [start, end] = [number * BLOCK, (number + 1) * BLOCK];
    return {
      entries: level.slice(start, end),
      before: level.slice(0, start).findLast(({ page }) => page)?.page,
      after: level.slice(end).find(({ page }) => page)?.page,
    };
  }

  lists = (page: Page): boolean => this.#positions.has(page);

  neighbour = (page: Page, step: 1 | -1): Page | undefined => this.#order[this.#positions.get(page)! + step];

  #grow(key: string, nav: readonly NavEntry[]): MenuEntry[] {
    const entries = nav.flatMap((entry, index) => this.#entryOf(entry, `${key}/${index}`) ?? []);
    this.#levels.set(key, entries);
    return entries;
  }

  #entryOf(entry: NavEntry, key: string): MenuEntry | undefined {
    const { title, link, items = [] } = typeof entry === 'string' ? this.#spelledOut(entry) : entry;
    const [first] = this.#grow(key, items);
    const own = link === undefined ? undefined : this.#target(link);
    const folder = first && key;
    if (own) return { ...own, title: title ?? own.title, isOwnPage: !own.suffix, folder };
    return first && { ...first, title: title ?? first.title, isOwnPage: false, folder };
  }

  #spelledOut(link: string): Exclude<NavEntry, string> {
    if (!link.endsWith('/') || !splitLink(link) || isRooted(link)) return { link };
    // What the root lacks, its first variant stands in for.
    const indexes = [
      ...new Set([this.#root, this.#site.rootNamed(this.#root.config.variantOf ?? this.#root.name)!]),
    ].map((root) => this.#site.in(root));
    const entries = indexes.flatMap((index) => TreeMenu.of(index).level(link));
    const byName = new Map<string, NavEntry>();
    for (const { page, folder } of entries) {
      const name = folder?.slice(0, -1) ?? page.name;
      if (folder || !byName.has(name)) byName.set(name, folder ?? { link: Uri.encode(page.source?.path ?? page.path) });
    }
    const items = [...byName.values()];
    if (indexes.some((index) => index.pageOfFolder(link)) || items.length === 0) {
      return { link: Uri.encode(link), items };
    }
    return { title: titleFromName(link.split('/').at(-2)!), items };
  }

  #target(link: string): Pick<MenuEntry, 'title' | 'page' | 'suffix'> | undefined {
    const parts = isExternal(this.#site.settings, link) ? undefined : splitLink(link);
    if (!parts) return { title: link, page: undefined, suffix: link };
    const { path, suffix } = parts;
    const route = resolveRooted(this.#site, this.#root, isRooted(path) ? path : `/${path}`);
    if (route) return { title: asPage(route)?.title ?? path, page: route, suffix };
    const places = this.#site.placesOf(this.#root, Uri.decode(path), this.#root);
    if (!places.some(([root, own]) => this.#site.in(root).drafts.has(own))) this.broken.push(link);
    return undefined;
  }

  #walk(key: string, above: Record<string, number>): void {
    for (const [index, { page: route, isOwnPage, folder }] of this.#levels.get(key)!.entries()) {
      const trail = { ...above, [key]: Math.floor(index / BLOCK), ...(folder !== undefined && { [folder]: 0 }) };
      const page = asPage(route);
      if (page && isOwnPage && !this.#trails.has(page)) this.#trails.set(page, trail);
      if (folder !== undefined) this.#walk(folder, trail);
    }
  }
}
