import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';
import { Body, type Heading } from '../markup/body.js';
import type { LinkMapper } from '../markup/css-links.js';
import { withUnusedIds } from '../markup/excerpt.js';
import type { Staged } from '../runtime/lockstep.js';
import { Page } from '../site/page.js';
import { dropNonXml, escapeHtml } from '../text/escape.js';
import { excerptOf, runsLiquid } from './bodies.js';
import { BodyHost } from './body-host.js';
import type { RenderContext } from './context.js';
import type { PageEngine } from './extension.js';
import type { Job, PageRenderer } from './job.js';
import { checkFile, checkHtml, checkInlineHashes } from './link-checks.js';
import { checking, rewriting, rewritingAfterLiquid } from './link-uses.js';
import { Budget } from './liquid/budget.js';
import type { Compiled, Engine } from './liquid/engine.js';
import { type Escaping, escapingOf, Html } from './liquid/html.js';
import type { Current, Rendering } from './liquid/rendering.js';
import { tooDeep } from './liquid/tags.js';
import { QUESTIONS } from './questions.js';

/** What all the renderings of a build share. */
export interface PageTools {
  context: RenderContext;
  engine: Engine;
  otherEngines: readonly PageEngine[];
  current: Current;
  globalsOf(page: Page, content: Html): object;
}

const OPENS_WITH_H1 = /^\s*(?:<!--[^>]*>\s*)?<h1[\s>]/i;

/** One output's templates, and the bodies that it shows, with links that work from it. */
export class PageRendering implements Rendering, PageRenderer {
  readonly budget = new Budget();
  escaping: Escaping;
  inMarkdown = false;
  subject: Page;
  readonly #tools: PageTools;
  readonly #bodies = new Map<Page, Body>();
  readonly #contents = new Map<Page, string>();
  readonly #excerpts = new Map<Page, string>();
  /** Those of the bodies that are shown so far, as HTML spells them. */
  readonly #ids = new Set<string>();
  readonly #linkMappers = new Map<Page, LinkMapper>();
  #depth = 0;

  constructor(
    readonly job: Job,
    tools: PageTools,
  ) {
    this.#tools = tools;
    // A job that is no page runs templates only for the bodies that it shows, each of which sets this.
    this.subject = job.route as Page;
    this.escaping = escapingOf(job.route.path);
  }

  /** The job's page in its layouts, and the ids in it. */
  *render(): Staged<{ content: string; ids?: string[] }> {
    const page = this.job.route as Page;
    if (this.job.converted !== undefined) {
      yield this.#bodyOf(page).html.length;
      yield this.contentOf(page).length;
    }
    if (!page.isHtml) {
      const text = this.#inLayouts(this.#otherEngine(page)?.bodyOf(this.job, page) ?? this.#written(page));
      checkFile(this.job, text);
      return { content: this.escaping === 'html' ? dropNonXml(text) : text };
    }
    const body = this.contentOf(page);
    const text = this.#inLayouts(body);
    yield text.length;
    checkInlineHashes(this.job, this.#bodyOf(page).html, text);
    // The body has been scanned once already. One with no tag is not looked for: its text may be in a link of the layout.
    const at = body.includes('<') && !this.#bodyOf(page).hasBase ? text.indexOf(body.slice(0, 200)) : -1;
    const holdsBody = at !== -1 && text.slice(at, at + body.length) === body;
    const ids = checkHtml(this.job, holdsBody ? text.slice(0, at) + text.slice(at + body.length) : text, text);
    return { content: text, ids: holdsBody ? [...this.#bodyOf(page).ids, ...ids] : ids };
  }

  contentOf(page: Page): string {
    let html = this.#contents.get(page);
    if (html !== undefined) return html;
    html = this.#linked(this.#bodyOf(page), page);
    if (page !== this.job.route) html = this.#besideOwnBody(html);
    this.#contents.set(page, html);
    return html;
  }

  excerptOf(page: Page): string {
    let html = this.#excerpts.get(page);
    if (html !== undefined) return html;
    const fixed = page === this.job.route ? undefined : this.job.reader.ask(QUESTIONS.excerpt, page.id);
    html = this.#besideOwnBody(this.#linked(new Body(fixed?.html ?? excerptOf(this.#bodyOf(page))), page));
    this.#excerpts.set(page, html);
    return html;
  }

  headingsOf(page: Page): readonly Heading[] {
    return this.#bodyOf(page).headings;
  }

  isTitled(page: Page): boolean {
    const { html, headings } = this.#bodyOf(page);
    const { title } = page.matter;
    return OPENS_WITH_H1.test(html) && (title === undefined || title === headings[0]?.title);
  }

  /** A copy of a body gives way where its ids are taken. Its links lead to its own page, so none of them breaks. */
  #besideOwnBody(html: string): string {
    const { route } = this.job;
    if (!(route instanceof Page) || !route.isHtml || !html.includes(' id="')) return html;
    for (const id of this.#bodyOf(route).ids) this.#ids.add(escapeHtml(id));
    return withUnusedIds(html, this.#ids);
  }

  #linked(body: Body, from: Page): string {
    const { linker, reader, route } = this.job;
    if (from !== route) reader.ask(QUESTIONS.route, from.id);
    const html = body.withLinks(this.#linkMappers.get(from) ?? rewriting(linker, from));
    return this.#tools.context.showingHooks.reduce((shown, show) => show(shown, this.job, from), html);
  }

  #otherEngine(page: Page): PageEngine | undefined {
    return this.#tools.otherEngines.find((engine) => engine.runs(page));
  }

  #bodyOf(page: Page): Body {
    let body = this.#bodies.get(page);
    if (body) return body;
    const { source } = page;
    if (page !== this.job.route) this.job.reader.ask(QUESTIONS.source, page.id);
    // A page that lists every page's content finds its own empty.
    this.#bodies.set(page, (body = new Body('')));
    const { job } = this;
    const other = this.#otherEngine(page);
    if (other) {
      this.#bodies.set(page, (body = new Body(other.bodyOf(job, page))));
      if (page === job.route) this.#linkMappers.set(page, checking(job.linker));
      return body;
    }
    if (!source) return body;
    const { context } = this.#tools;
    job.reader.ask(QUESTIONS.code, 'markdown');
    const dialect = context.bodies.dialectOf(source);
    const converted = page === job.route ? job.converted : context.bodies.remembered(page);
    let ranTemplates = runsLiquid(page);
    if (converted) body = new Body(converted.html, dialect.headings);
    else {
      const host = new BodyHost(job, page, context, (name, values, html) => {
        ranTemplates = true;
        const marked = Object.entries(html).map(([key, text]) => [key, text && new Html(text)]);
        const variables = { ...values, ...Object.fromEntries(marked) };
        return this.#runFor(page, 'html', () => this.#tools.engine.find(name)?.nodes, variables);
      });
      body = context.bodies.parse(source, job.textOf(source), this.#written(page, 'html'), host);
    }
    if (page === job.route && source.facts.form === 'markdown') {
      const unread = converted?.unread ?? dialect.unreadIn(job.textOf(source).text.slice(job.textOf(source).bodyStart));
      job.places.noteUnread(unread);
    }
    if (ranTemplates) this.#linkMappers.set(page, rewritingAfterLiquid(job.linker, page));
    this.#contents.delete(page);
    this.#excerpts.delete(page);
    this.#bodies.set(page, body);
    return body;
  }

  /** A page's body, after Liquid if it uses any. */
  #written(page: Page, escaping = this.escaping): string {
    const { engine, context } = this.#tools;
    const source = page.source!;
    const { text, bodyStart } = this.job.textOf(source);
    if (!runsLiquid(page)) return text.slice(bodyStart);
    const origin = { label: context.site.label(source), firstLine: positionAt(text, bodyStart).line };
    const extensions = source.facts.form === 'markdown' ? context.bodies.dialectOf(source).extensions : [];
    const guards = extensions.flatMap(({ liquid }) => liquid ?? []);
    const template = guards.reduce((body, { hide }) => hide(body), text.slice(bodyStart));
    const made = this.#runFor(page, escaping, () => engine.parse(template, origin))!;
    return guards.reduce((body, { reveal }) => reveal(body), made);
  }

  /** Runs a template whose result goes into the body of `page`. */
  #runFor(page: Page, escaping: Escaping, nodesOf: () => Compiled['nodes'] | undefined, variables?: object) {
    const { engine, globalsOf, current } = this.#tools;
    current.rendering = this;
    const outer = { subject: this.subject, escaping: this.escaping, inMarkdown: this.inMarkdown };
    const { linker } = this.job;
    const { running } = linker;
    try {
      if (++this.#depth > LIMITS.templateDepth) tooDeep();
      const inMarkdown = page.isHtml && page.source!.facts.form === 'markdown';
      Object.assign(this, { subject: page, escaping, inMarkdown });
      if (page.isHtml) linker.running = { from: page, text: this.job.textOf(page.source!).text };
      const nodes = nodesOf();
      return nodes && engine.render(nodes, globalsOf(page, new Html('')), this.budget, variables);
    } finally {
      this.#depth--;
      Object.assign(this, outer);
      linker.running = running;
    }
  }

  markdownToHtml(markdown: string): string {
    const { context } = this.#tools;
    const { job, subject } = this;
    job.linker.partialRun?.markUnshareable();
    job.reader.ask(QUESTIONS.code, 'markdown');
    return new Body(context.bodies.convertText(subject.root, markdown)).withLinks(rewriting(job.linker, subject));
  }

  #inLayouts(content: string): string {
    const { engine, globalsOf, current } = this.#tools;
    const { templates } = this.job;
    const page = this.job.route as Page;
    const made = this.#otherEngine(page)?.inLayouts(this.job, content);
    if (made && !made.isPart) return made.text;
    current.rendering = this;
    const { layout: name = 'page' } = page.matter;
    let layout = name === false ? undefined : (engine.find(name) ?? engine.require('page'));
    let text = made?.text ?? content;
    for (let depth = 0; layout; depth++) {
      if (depth > LIMITS.templateDepth) tooDeep();
      const label = [...templates].at(-1)?.label;
      text = engine.render(layout.nodes, globalsOf(page, new Html(text)), this.budget);
      layout = layout.layout === undefined ? undefined : engine.require(layout.layout, label);
    }
    return text;
  }
}
