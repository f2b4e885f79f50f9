import { Drop } from 'liquidjs';
import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Route } from '../../site/route.js';
import { type FieldAnswer, fieldOfPage, RELATIONS } from '../questions.js';
import type { Reader } from '../reader.js';
import { Html, Link } from './html.js';
import type { Stage } from './stage.js';

/** An object whose every key is looked up when a template reads it. */
export class View extends Drop {
  readonly #get: (key: string) => unknown;
  readonly #summary: readonly string[];

  /** `summary` names the keys that stand for it in JSON; the first of them, in text. */
  constructor(summary: readonly string[], get: (key: string) => unknown) {
    super();
    this.#get = get;
    this.#summary = summary;
    // Liquid takes an object with no key of its own for empty.
    Object.defineProperty(this, '', { enumerable: true });
  }

  override liquidMethodMissing(key: string | number): unknown {
    return this.#get(String(key));
  }

  override toString(): string {
    return String(this.#get(this.#summary[0]!));
  }

  toJSON(): object {
    return Object.fromEntries(this.#summary.map((key) => [key, this.#get(key)]));
  }
}

// A view inherits no member that could hide a front-matter key. And it claims to have every key, because filters such
// as `where` use an item as a scope, and look in a scope only for what it has.
const inherited = new Proxy(Object.create(Drop.prototype), {
  get: () => undefined,
  has: (_, key) => typeof key === 'string',
});
Object.setPrototypeOf(View.prototype, inherited);
Reflect.deleteProperty(View.prototype, 'constructor');

const PAGE_SUMMARY = ['title', 'url', 'absoluteUrl', 'date', 'description', 'tags'];
const ROOT_SUMMARY = ['name', 'url', 'absoluteUrl'];

/** Pages and roots as templates see them. Each has one view, so that `==` tells whether two are the same. */
export class Views {
  readonly #views = new Map<Page | Root | readonly Page[], unknown>();
  readonly #reader: Reader;
  readonly #stage: Stage;

  constructor(reader: Reader, stage: Stage) {
    this.#reader = reader;
    this.#stage = stage;
  }

  page(page: Page): View {
    return this.#once(page, () => new View(PAGE_SUMMARY, (key) => this.#pageField(page, key)));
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
    return this.#shown(this.#reader.ask('pages', root.name));
  }

  #once<T>(model: Page | Root | readonly Page[], make: () => T): T {
    let view = this.#views.get(model);
    if (!view) this.#views.set(model, (view = make()));
    return view as T;
  }

  #shown(answer: FieldAnswer): unknown {
    if (answer instanceof Page) return this.page(answer);
    if (!Array.isArray(answer) || !(answer[0] instanceof Page)) return answer;
    const pages = answer as unknown as readonly Page[];
    return this.#once(pages, () => Object.freeze(pages.map((page) => this.page(page))));
  }

  #pageField(page: Page, key: string): unknown {
    const { scene } = this.#stage;
    const { route } = page;
    switch (key) {
      case 'url':
        return new Link(scene.job.linker.to(this.#located(route)));
      case 'absoluteUrl':
        return new Link(this.#located(route).url);
      case 'content':
        return new Html(scene.contentOf(route));
      case 'excerpt':
        return this.#field(page, key) ?? new Html(scene.excerptOf(route));
      case 'toc':
        return this.#field(page, key) === false ? [] : scene.headingsOf(route);
      case 'titled':
        return scene.isTitled(route);
      default:
        return this.#shown(this.#field(page, key));
    }
  }

  /** What a page says of itself is part of its job's input, and needs no record. */
  #field(page: Page, key: string): FieldAnswer {
    const isOwn = page.route === this.#stage.scene.job.route && !Object.hasOwn(RELATIONS, key);
    return isOwn ? fieldOfPage(page, key) : this.#reader.ask('field', page.id, key);
  }

  #located(route: Route): Route {
    return route === this.#stage.scene.job.route ? route : this.#reader.ask('route', route.id)!;
  }

  #rootField(root: Root, key: string): unknown {
    if (key === 'name') return root.name;
    if (key === 'absoluteUrl') return root.url;
    if (key === 'pages') return this.pagesOf(root);
    if (key !== 'home' && key !== 'url') return undefined;
    const home = this.#reader.ask('home', root.name);
    if (key === 'home') return home?.page && this.page(home.page);
    return new Link(home ? this.#stage.scene.job.linker.to(home) : root.url);
  }
}
