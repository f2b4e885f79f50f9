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
const OF_BODY = ['content', 'excerpt', 'toc', 'titled'];

/** Templates know a root by the name that the config gave it. */
const nameOf = ({ name, config }: Root) => config.variantOf ?? name;

const RESTATED = new Set(['title', 'description', 'tags', 'date', 'updated', 'lastmod']);

/** Of text, only what the parser made of a number or a date can have been typed otherwise. */
const mayHaveSpelling = (value: FieldAnswer) =>
  typeof value === 'string' ? /^(?:-?\d|-?Infinity$|NaN$)/.test(value) : typeof value !== 'boolean';

/** A page with what has been read of it. Its view holds this, so that a template finds a read in one step. */
interface Shown {
  page: Page;
  fields: Map<string, Read<FieldAnswer>>;
  route: Read<Route | undefined> | undefined;
}

/** What a page says of itself is part of its job's input, and needs no record, unless other jobs may get it too. */
const isInput = ({ route, linker }: Job, page: Page) => page === route && !linker.partialRun;

function located(job: Job, shown: Shown): Route {
  if (isInput(job, shown.page)) return shown.page;
  const { answers, reads } = job.reader;
  return reads.add((shown.route ??= answers.workOut(QUESTIONS.route, shown.page.id, '')))!;
}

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
    return this.#once(page, this.#newPage);
  }

  root(root: Root): View {
    return this.#once(root, this.#newRoot);
  }

  /** A list that also has each root under its name. */
  roots(roots: readonly Root[]): readonly View[] {
    const named = roots
      .filter((root) => !/^(length|\d+)$/.test(nameOf(root)))
      .map((root) => [nameOf(root), this.root(root)]);
    const list = roots.map((root) => this.root(root));
    return Object.assign(list, Object.fromEntries(named));
  }

  readonly #newPage = (page: Page) => {
    const shown: Shown = { page, fields: new Map(), route: undefined };
    return new View(PAGE_SUMMARY, (key) => this.#pageField(shown, key));
  };

  readonly #newRoot = (root: Root) => new View(ROOT_SUMMARY, (key) => this.#rootField(root, key));

  readonly #newList = (pages: readonly Page[]) => Object.freeze(pages.map((page) => this.page(page)));

  #once<Model extends Page | Root | readonly Page[], T>(model: Model, make: (model: Model) => T): T {
    let view = this.#views.get(model);
    if (!view) this.#views.set(model, (view = make(model)));
    return view as T;
  }

  /** An answer as a template sees it. */
  show(answer: FieldAnswer): unknown {
    if (answer instanceof Page) return this.page(answer);
    if (answer instanceof LinkTo) return new Link(this.job.linker.to(answer.target));
    if (!Array.isArray(answer) || !(answer[0] instanceof Page)) return answer;
    return this.#once(answer as unknown as readonly Page[], this.#newList);
  }

  #pageField(shown: Shown, key: string): unknown {
    const { rendering } = this.#current;
    const { job } = rendering;
    const { page } = shown;
    if (job.linker.partialRun && OF_BODY.includes(key)) job.linker.partialRun.markUnshareable();
    switch (key) {
      case 'url':
        return new Link(job.linker.to(located(job, shown)));
      case 'absoluteUrl':
        return new Link(located(job, shown).url);
      case 'content':
        return new Html(rendering.contentOf(page));
      case 'excerpt':
        return this.#field(job, shown, key) ?? new Html(rendering.excerptOf(page));
      case 'toc':
        return this.#field(job, shown, key) === false ? [] : rendering.headingsOf(page);
      case 'titled':
        return rendering.isTitled(page);
    }
    const value = this.#field(job, shown, key);
    if (value === undefined) return undefined;
    if (RESTATED.has(key) || this.#computedKeys.has(key) || !mayHaveSpelling(value)) {
      return typeof value === 'object' ? this.show(value) : value;
    }
    const spelling = isInput(job, page)
      ? spellingInMatter(page.matter, key)
      : job.reader.ask(QUESTIONS.spelling, page.id, key);
    return asTyped({ value: value as Value, spelling });
  }

  #field(job: Job, { page, fields }: Shown, key: string): FieldAnswer {
    if (isInput(job, page) && !this.#computedKeys.has(key)) return fieldOfPage(this.#context, page, key);
    const { answers, reads } = job.reader;
    let read = fields.get(key);
    if (!read) fields.set(key, (read = answers.workOut(QUESTIONS.field, page.id, key)));
    return reads.add(read);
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
