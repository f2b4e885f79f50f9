import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import { type FieldAnswer, fieldOfPage, isRelation } from '../fields.js';
import type { Reader } from '../reader.js';
import { Html, Link } from './html.js';
import { navOf } from './nav.js';
import type { Current } from './rendering.js';
import { PAGE_SUMMARY, StandIn, View } from './view.js';

const ROOT_SUMMARY = ['name', 'url', 'absoluteUrl'];
const OF_BODY = ['content', 'excerpt', 'toc', 'titled'];

/** Pages and roots as templates see them. Each has one view, so that `==` tells whether two are the same. */
export class Views {
  readonly #views = new Map<Page | Root | readonly Page[], unknown>();
  readonly #reader: Reader;
  readonly #current: Current;

  constructor(reader: Reader, current: Current) {
    this.#reader = reader;
    this.#current = current;
  }

  page(page: Page): View {
    return this.#once(page, () => new View(PAGE_SUMMARY, (key) => this.#pageField(page, key)));
  }

  /** A page as its own templates see it: on a paged listing, `children` are those of this page only. */
  subject(page: Page): View {
    if (!page.matter.paginate) return this.page(page);
    const listing = this.#reader.ask('paging', page.id, 'listing') as Page | undefined;
    const get = (key: string) => (key === 'children' ? this.#paging(page, 'items') : this.#pageField(page, key));
    return listing ? new StandIn(this.page(listing), get) : this.page(page);
  }

  pagination(page: Page): View | undefined {
    if (!page.matter.paginate) return undefined;
    return new View(['page', 'pages', 'total'], (key) => (key === 'listing' ? undefined : this.#paging(page, key)));
  }

  #paging(page: Page, key: string): unknown {
    return this.#shown(this.#reader.ask('paging', page.id, key));
  }

  root(root: Root): View {
    return this.#once(root, () => new View(ROOT_SUMMARY, (key) => this.#rootField(root, key)));
  }

  /** A list that also has each root under its name. */
  roots(roots: readonly Root[]): readonly View[] {
    const named = roots.filter(({ name }) => !/^(length|\d+)$/.test(name)).map((root) => [root.name, this.root(root)]);
    const list = roots.map((root) => this.root(root));
    return Object.assign(list, Object.fromEntries(named));
  }

  pagesOf(root: Root): unknown {
    return this.#shown(this.#reader.ask('list', root.name, 'pages'));
  }

  #once<T>(model: Page | Root | readonly Page[], make: () => T): T {
    let view = this.#views.get(model);
    if (!view) this.#views.set(model, (view = make()));
    return view as T;
  }

  #shown(answer: FieldAnswer): unknown {
    if (answer instanceof Page) return this.page(answer);
    if (answer instanceof Route) return new Link(this.#current.rendering.job.linker.to(answer));
    if (!Array.isArray(answer) || !(answer[0] instanceof Page)) return answer;
    const pages = answer as unknown as readonly Page[];
    return this.#once(pages, () => Object.freeze(pages.map((page) => this.page(page))));
  }

  #pageField(page: Page, key: string): unknown {
    const { rendering } = this.#current;
    const { route } = page;
    if (rendering.job.linker.trial && OF_BODY.includes(key)) rendering.job.linker.trial.spoil();
    switch (key) {
      case 'url':
        return new Link(rendering.job.linker.to(this.#located(route)));
      case 'absoluteUrl':
        return new Link(this.#located(route).url);
      case 'content':
        return new Html(rendering.contentOf(route));
      case 'excerpt':
        return this.#field(page, key) ?? new Html(rendering.excerptOf(route));
      case 'toc':
        return this.#field(page, key) === false ? [] : rendering.headingsOf(route);
      case 'titled':
        return rendering.isTitled(route);
      default:
        return this.#shown(this.#field(page, key));
    }
  }

  /** What a page says of itself is part of its job's input, and needs no record, unless other jobs may get it too. */
  #isInput(route: Route): boolean {
    const { job } = this.#current.rendering;
    return route === job.route && !job.linker.trial;
  }

  #field(page: Page, key: string): FieldAnswer {
    const isOwn = this.#isInput(page.route) && !isRelation(key);
    return isOwn ? fieldOfPage(page, key) : this.#reader.ask('field', page.id, key);
  }

  #located(route: Route): Route {
    return this.#isInput(route) ? route : this.#reader.ask('route', route.id)!;
  }

  #rootField(root: Root, key: string): unknown {
    if (key === 'name') return root.name;
    if (key === 'absoluteUrl') return root.url;
    if (['pages', 'taxonomies', 'feeds'].includes(key)) return this.#shown(this.#reader.ask('list', root.name, key));
    if (key !== 'home' && key !== 'url' && key !== 'nav') return undefined;
    const home = this.#reader.ask('home', root.name);
    if (key === 'nav') return home?.page ? navOf(this.#current.rendering.job, home.page) : [];
    if (key === 'home') return home?.page && this.page(home.page);
    return new Link(home ? this.#current.rendering.job.linker.to(home) : root.url);
  }
}
