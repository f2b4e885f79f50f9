import type { Read } from '../../incremental/questions.js';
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

/** Templates know a root by the name that the config gave it. */
const nameOf = ({ name, config }: Root) => config.variantOf ?? name;

const RESTATED = new Set(['title', 'description', 'tags', 'date', 'updated', 'lastmod']);

/** Of text, only what the parser made of a number or a date can have been typed otherwise. */
const mayHaveSpelling = (value: FieldAnswer) =>
  typeof value === 'string' ? /^(?:-?\d|-?Infinity$|NaN$)/.test(value) : typeof value !== 'boolean';

/** What has been read of one page, by key. It lies with the page's view, so that a template finds it in one step. */
type PageReads = Map<string, Read<FieldAnswer>>;

/** Pages and roots as templates see them. Each has one view, so that `==` tells whether two are the same. */
export class Views {
  readonly #views = new Map<Page | Root | readonly Page[], unknown>();
  readonly #context: RenderContext;
  readonly #current: Current;
  readonly #computedKeys: Set<string>;
  readonly #rootFields: NonNullable<LiquidExtension['rootFields']>;

  constructor(context: RenderContext, current: Current, rootFields: NonNullable<LiquidExtension['rootFields']>) {
    this.#context = context;
    this.#current = current;
    this.#computedKeys = new Set(Object.keys(context.pageFields));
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
    return (this.#views.get(page) as View | undefined) ?? this.#once(page, () => this.#newPageView(page));
  }

  #newPageView(page: Page): View {
    const known: PageReads = new Map();
    return new View(PAGE_SUMMARY, (key) => this.#pageField(page, known, key));
  }

  root(root: Root): View {
    return (
      (this.#views.get(root) as View | undefined) ??
      this.#once(root, () => new View(ROOT_SUMMARY, (key) => this.#rootField(root, key)))
    );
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

  #pageField(page: Page, known: PageReads, key: string): unknown {
    const { rendering } = this.#current;
    const { job } = rendering;
    // What a page says of itself is part of its job's input, and needs no record, unless other jobs may get it too.
    const isInput = page === job.route && !job.linker.partialRun;
    switch (key) {
      case 'url':
        return new Link(job.linker.to(isInput ? page : this.#located(job, page, known)));
      case 'absoluteUrl':
        return new Link((isInput ? page : this.#located(job, page, known)).url);
      case 'content':
      case 'excerpt':
      case 'toc':
      case 'titled':
        job.linker.partialRun?.markUnshareable();
        if (key === 'content') return new Html(rendering.contentOf(page));
        if (key === 'titled') return rendering.isTitled(page);
    }
    const isComputed = this.#computedKeys.has(key);
    const value = isInput && !isComputed ? fieldOfPage(this.#context, page, key) : this.#read(job, page, known, key);
    if (key === 'excerpt') return value ?? new Html(rendering.excerptOf(page));
    if (key === 'toc') return value === false ? [] : rendering.headingsOf(page);
    if (value === undefined) return undefined;
    if (isComputed || RESTATED.has(key) || !mayHaveSpelling(value)) {
      return typeof value === 'object' ? this.show(value) : value;
    }
    const spelling = isInput ? spellingInMatter(page.matter, key) : job.reader.ask(QUESTIONS.spelling, page.id, key);
    return asTyped({ value: value as Value, spelling });
  }

  #read({ reader }: Job, page: Page, known: PageReads, key: string): FieldAnswer {
    let read = known.get(key);
    if (!read) known.set(key, (read = reader.answers.workOut(QUESTIONS.field, page.id, key)));
    return reader.reads.add(read);
  }

  /** No field is read under the key `url`, so the route's read can have it. */
  #located({ reader }: Job, page: Page, known: PageReads): Route {
    let read = known.get('url');
    if (!read) known.set('url', (read = reader.answers.workOut(QUESTIONS.route, page.id, '') as Read<Page>));
    return reader.reads.add(read) as Route;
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
