import type { Matter } from '../sources/page-fields.js';
import { compareText, naturalKey } from '../text/order.js';
import type { Fields, Value } from '../text/values.js';
import { inZone, timeOf } from '../text/zones.js';
import type { OutputPath } from './output-path.js';
import { Root } from './root.js';
import { Route, type RouteSpec } from './route.js';

export type PageMatter = Fields & Matter;

/** Pages in the order of lists: by weight, then newest first, then by name. Sorted when first read. */
export class PageList {
  readonly #pages: Page[];
  #positions: Map<Page, number> | undefined;
  #sorted = false;

  constructor(pages: Page[] = []) {
    this.#pages = pages;
  }

  add(page: Page): void {
    this.#pages.push(page);
    this.#sorted = false;
    this.#positions = undefined;
  }

  remove(page: Page): void {
    if (this.#pages.includes(page)) this.#pages.splice(this.#pages.indexOf(page), 1);
    this.#positions = undefined;
  }

  get size(): number {
    return this.#pages.length;
  }

  get items(): readonly Page[] {
    if (!this.#sorted) this.#pages.sort(comparePages);
    this.#sorted = true;
    return this.#pages;
  }

  neighbour(page: Page, step: 1 | -1): Page | undefined {
    this.#positions ??= new Map(this.items.map((item, index) => [item, index]));
    return this.items[this.#positions.get(page)! + step];
  }
}

const ascending = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : 0);

const comparePages = (a: Page, b: Page) =>
  ascending(a.matter.weight ?? Infinity, b.matter.weight ?? Infinity) ||
  ascending(b.time, a.time) ||
  compareText(a.nameKey, b.nameKey) ||
  ascending(a.row?.index ?? 0, b.row?.index ?? 0);

export interface PageProperties {
  /** Its source path without extension; for a folder's page, the folder. */
  name: string;
  title: string;
  matter: PageMatter;
  /** Changes whenever `title` or `matter` does. */
  version: string;
  /** For a page that `each` makes. */
  row?: { item: Value; index: number } | undefined;
}

/** A route that is rendered through the templates. Templates never see one, only its answers through the reader. */
export class Page extends Route implements PageProperties {
  readonly name: string;
  readonly title: string;
  readonly matter: PageMatter;
  readonly version: string;
  readonly row: PageProperties['row'];
  readonly date: string | undefined;
  readonly updated: string | undefined;
  parent: Page | undefined;
  /** The list that `previous` and `next` walk. */
  siblings: PageList | undefined;
  children: PageList | undefined;
  /** Its children are gathered from anywhere in the tree, and do not lie below it. */
  gathers = false;
  /** For a further page of a listing: the first, whose body and place in the tree it shares. */
  continues: Page | undefined;
  readonly #zone: string;
  #time: number | undefined;
  #nameKey: string | undefined;

  constructor(
    root: Root,
    path: OutputPath,
    { name, title, matter, version, row }: PageProperties,
    zone: string,
    { kind = 'page', source, origin }: Partial<Pick<RouteSpec, 'kind' | 'source' | 'origin'>>,
  ) {
    super(root, path, { kind, producer: 'page', source, origin });
    this.name = name;
    this.title = title;
    this.matter = matter;
    this.version = version;
    this.row = row;
    this.#zone = zone;
    const updated = matter.updated ?? matter.lastmod;
    this.date = matter.date && inZone(matter.date, zone);
    this.updated = updated && inZone(updated, zone);
  }

  /** Its name, in a form that sorts as a person would. */
  get nameKey(): string {
    return (this.#nameKey ??= naturalKey(this.name));
  }

  get time(): number {
    return (this.#time ??= this.date ? timeOf(this.date, this.#zone) : -Infinity);
  }
}

export const asPage = (route: Route | undefined): Page | undefined => (route instanceof Page ? route : undefined);

/** A title for a folder or a key that has no page to give it one. */
export const titleFromName = (name: string): string =>
  name.replace(/[-_]+/g, ' ').replace(/^./u, (first) => first.toUpperCase());
