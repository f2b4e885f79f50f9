import { asPage, Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import { spellingInMatter } from '../../text/spelling.js';
import type { Value } from '../../text/values.js';
import { type FieldAnswer, LinkTo, type RenderContext } from '../context.js';
import type { LiquidExtension } from '../extension.js';
import { fieldOfPage } from '../fields.js';
import { Job } from '../job.js';
import { QUESTIONS } from '../questions.js';
import { Html, Link } from './html.js';
import { asTyped } from './numeral.js';
import type { Current } from './rendering.js';
import { PAGE_SUMMARY, View } from './view.js';

const ROOT_SUMMARY = ['name', 'url', 'absoluteUrl'];
const OF_BODY = ['content', 'excerpt', 'toc', 'titled'];

/** Templates know a root by the name that the config gave it. */
const nameOf = ({ name, config }: Root) => config.variantOf ?? name;

const RESTATED = ['title', 'description', 'tags', 'date', 'updated', 'lastmod'];

/** Of text, only what the parser made of a number or a date can have been typed otherwise. */
const mayHaveSpelling = (value: FieldAnswer) =>
  typeof value === 'string'
    ? /^(?:-?\d|-?Infinity$|NaN$)/.test(value)
    : value !== undefined && typeof value !== 'boolean';

/** Pages and roots as templates see them. Each has one view, so that `==` tells whether two are the same. */
export class Views {
  readonly #views = new Map<Page | Root | readonly Page[], unknown>();
  readonly #context: RenderContext;
  readonly #current: Current;
  readonly #rootFields: NonNullable<LiquidExtension['rootFields']>;

  constructor(context: RenderContext, current: Current, rootFields: NonNullable<LiquidExtension['rootFields']>) {
    this.#context = context;
    this.#current = current;
    this.#rootFields = rootFields;
  }

  /** The job whose templates are running. */
  get job(): Job {
    return this.#current.rendering.job;
  }

  /** The page whose body or layout is running. */
  get subject(): Page {
    return this.#current.rendering.subject;
  }

  page(page: Page): View {
    return this.#once(page, () => new View(PAGE_SUMMARY, (key) => this.#pageField(page, key)));
  }

  root(root: Root): View {
    return this.#once(root, () => new View(ROOT_SUMMARY, (key) => this.#rootField(root, key)));
  }

  /** A list that also has each root under its name. */
  roots(roots: readonly Root[]): readonly View[] {
    const named = roots
      .filter((root) => !/^(length|\d+)$/.test(nameOf(root)))
      .map((root) => [nameOf(root), this.root(root)]);
    const list = roots.map((root) => this.root(root));
    return Object.assign(list, Object.fromEntries(named));
  }

  #once<T>(model: Page | Root | readonly Page[], make: () => T): T {
    let view = this.#views.get(model);
    if (!view) this.#views.set(model, (view = make()));
    return view as T;
  }

  /** An answer as a template sees it. */
  show(answer: FieldAnswer): unknown {
    if (answer instanceof Page) return this.page(answer);
    if (answer instanceof LinkTo) return new Link(this.job.linker.to(answer.target));
    if (!Array.isArray(answer) || !(answer[0] instanceof Page)) return answer;
    const pages = answer as unknown as readonly Page[];
    return this.#once(pages, () => Object.freeze(pages.map((page) => this.page(page))));
  }

  #pageField(page: Page, key: string): unknown {
    const { rendering } = this.#current;
    const { linker } = rendering.job;
    if (linker.partialRun && OF_BODY.includes(key)) linker.partialRun.markUnshareable();
    switch (key) {
      case 'url':
        return new Link(linker.to(this.#located(page)));
      case 'absoluteUrl':
        return new Link(this.#located(page).url);
      case 'content':
        return new Html(rendering.contentOf(page));
      case 'excerpt':
        return this.#field(page, key) ?? new Html(rendering.excerptOf(page));
      case 'toc':
        return this.#field(page, key) === false ? [] : rendering.headingsOf(page);
      case 'titled':
        return rendering.isTitled(page);
      default:
        return this.#shownField(page, key);
    }
  }

  #shownField(page: Page, key: string): unknown {
    const value = this.#field(page, key);
    if (!mayHaveSpelling(value) || RESTATED.includes(key) || Object.hasOwn(this.#context.pageFields, key)) {
      return this.show(value);
    }
    const spelling = this.#isInput(page)
      ? spellingInMatter(page.matter, key)
      : this.job.reader.ask(QUESTIONS.spelling, page.id, key);
    return asTyped({ value: value as Value, spelling });
  }

  /** What a page says of itself is part of its job's input, and needs no record, unless other jobs may get it too. */
  #isInput(page: Page): boolean {
    const { job } = this;
    return page === job.route && !job.linker.partialRun;
  }

  #field(page: Page, key: string): FieldAnswer {
    const isOwn = this.#isInput(page) && !Object.hasOwn(this.#context.pageFields, key);
    return isOwn ? fieldOfPage(this.#context, page, key) : this.job.reader.ask(QUESTIONS.field, page.id, key);
  }

  #located(page: Page): Route {
    return this.#isInput(page) ? page : this.job.reader.ask(QUESTIONS.route, page.id)!;
  }

  #rootField(root: Root, key: string): unknown {
    const { reader, linker } = this.job;
    if (key === 'name') return nameOf(root);
    if (key === 'absoluteUrl') return root.url;
    if (Object.hasOwn(this.#context.rootFields, key)) return this.show(reader.ask(QUESTIONS.list, root.name, key));
    if (Object.hasOwn(this.#rootFields, key)) return this.#rootFields[key]!(root, this);
    if (key !== 'home' && key !== 'url') return undefined;
    const home = reader.ask(QUESTIONS.home, root.name);
    if (key === 'home') return this.show(asPage(home));
    return new Link(home ? linker.to(home) : root.url);
  }
}
