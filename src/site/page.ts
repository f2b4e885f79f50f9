import type { Matter } from '../sources/page-fields.js';
import { compareText } from '../text/order.js';
import type { Fields, Value } from '../text/values.js';
import { inZone, timeOf } from '../text/zones.js';
import type { Route } from './route.js';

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
  compareText(a.name.toLowerCase(), b.name.toLowerCase()) ||
  compareText(a.name, b.name) ||
  ascending(a.row?.index ?? 0, b.row?.index ?? 0);

export interface PageBasis {
  /** Its source path without extension; for a folder's page, the folder. */
  name: string;
  title: string;
  matter: PageMatter;
  /** Changes whenever `title` or `matter` does. */
  version: string;
  /** For a page that `each` makes. */
  row?: { item: Value; index: number } | undefined;
}

/** A rendered page. Templates never see one, only its answers through the reader. */
export class Page implements PageBasis {
  readonly name: string;
  readonly title: string;
  readonly matter: PageMatter;
  readonly version: string;
  readonly row: PageBasis['row'];
  readonly date: string | undefined;
  readonly updated: string | undefined;
  parent: Page | undefined;
  /** The list that `previous` and `next` walk. */
  siblings: PageList | undefined;
  children: PageList | undefined;
  /** The pages of the terms that it has. */
  terms: Page[] | undefined;
  /** The term that it is the page of. */
  term: { taxonomy: string; name: string } | undefined;
  /** For each page of a paged listing. */
  paging: { pages: Page[]; size: number; index: number } | undefined;
  feed: Route | undefined;
  readonly #zone: string;
  #time: number | undefined;

  constructor(
    readonly route: Route,
    { name, title, matter, version, row }: PageBasis,
    zone: string,
  ) {
    this.name = name;
    this.title = title;
    this.matter = matter;
    this.version = version;
    this.row = row;
    this.#zone = zone;
    const updated = matter.updated ?? matter.lastmod;
    this.date = matter.date && inZone(matter.date, zone);
    this.updated = updated && inZone(updated, zone);
    route.page = this;
  }

  get id(): string {
    return this.route.id;
  }

  get time(): number {
    return (this.#time ??= this.date ? timeOf(this.date, this.#zone) : -Infinity);
  }

  toJSON(): string {
    return this.id;
  }
}
