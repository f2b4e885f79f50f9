import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';
import { Body, type Heading, mapSlot } from '../markup/body.js';
import type { LinkMapper } from '../markup/css-links.js';
import { scanHtml } from '../markup/html-scan.js';
import type { Staged } from '../runtime/lockstep.js';
import type { Route } from '../site/route.js';
import { dropNonXml } from '../text/escape.js';
import { atomFeed } from './atom.js';
import { excerptOf, runsLiquid } from './bodies.js';
import type { Job } from './job.js';
import type { Engine } from './liquid/engine.js';
import { type Escaping, escapingOf, Html } from './liquid/html.js';
import type { Current, Rendering } from './liquid/rendering.js';
import { tooDeep } from './liquid/tags.js';
import type { World } from './questions.js';

/** What all the renderings of a build share. */
export interface PageTools {
  world: World;
  engine: Engine;
  current: Current;
  globalsOf(route: Route, content: Html): object;
}

const OPENS_WITH_H1 = /^\s*(?:<!--[^>]*>\s*)?<h1[\s>]/i;

/** One output's templates, and the bodies that it shows, with links that work from it. */
export class PageRendering implements Rendering {
  escaping: Escaping;
  subject: Route;
  readonly #tools: PageTools;
  readonly #bodies = new Map<Route, Body>();
  readonly #contents = new Map<Route, string>();
  readonly #restaters = new Map<Route, LinkMapper>();
  #deadline = 0;
  #depth = 0;

  constructor(
    readonly job: Job,
    tools: PageTools,
  ) {
    this.#tools = tools;
    this.subject = job.route;
    this.escaping = escapingOf(job.route.path);
  }

  /** The job's page in its layouts, and the ids in it. */
  *render(): Staged<{ content: string; ids?: string[] }> {
    const { route, linker } = this.job;
    const { world, current } = this.#tools;
    if (this.job.converted !== undefined) {
      yield this.#bodyOf(route).html.length;
      yield this.contentOf(route).length;
    }
    // There is no pause from here until the last template has run.
    current.rendering = this;
    this.#deadline = performance.now() + LIMITS.templateMs;
    if (route.task === 'feed') return { content: atomFeed(this, world.snapshot.settings.timezone) };
    if (!route.isHtml) {
      const text = this.#inLayouts(this.#written(route));
      return { content: this.escaping === 'html' ? dropNonXml(text) : text };
    }
    const body = this.contentOf(route);
    const text = this.#inLayouts(body);
    yield text.length;
    // The body has been scanned once already.
    const at = body === '' ? -1 : text.indexOf(body.slice(0, 200));
    const holdsBody = at !== -1 && text.slice(at, at + body.length) === body;
    const { slots, ids } = scanHtml(holdsBody ? text.slice(0, at) + text.slice(at + body.length) : text);
    for (const slot of slots) mapSlot(slot, (link) => linker.check(link));
    return { content: text, ids: holdsBody ? [...this.#bodyOf(route).ids, ...ids] : ids };
  }

  contentOf(route: Route): string {
    let html = this.#contents.get(route);
    if (html === undefined) this.#contents.set(route, (html = this.#linked(this.#bodyOf(route), route)));
    return html;
  }

  excerptOf(route: Route): string {
    const fixed = route === this.job.route ? undefined : this.job.reader.ask('excerpt', route.id);
    return this.#linked(new Body(fixed?.html ?? excerptOf(this.#bodyOf(route))), route);
  }

  headingsOf(route: Route): readonly Heading[] {
    return this.#bodyOf(route).headings;
  }

  isTitled(route: Route): boolean {
    const { html, headings } = this.#bodyOf(route);
    const { title } = route.page!.matter;
    return OPENS_WITH_H1.test(html) && (title === undefined || title === headings[0]?.title);
  }

  #linked(body: Body, from: Route): string {
    const { linker, reader, route } = this.job;
    if (from !== route) reader.ask('route', from.id);
    return body.withLinks(this.#restaters.get(from) ?? ((link) => linker.restate(link, from)));
  }

  #bodyOf(route: Route): Body {
    let body = this.#bodies.get(route);
    if (body) return body;
    const { source } = route;
    if (route !== this.job.route) this.job.reader.ask('source', route.id);
    // A page that lists every page's content finds its own empty.
    if (!source || runsLiquid(route)) this.#bodies.set(route, (body = new Body('')));
    if (!source) return body!;
    this.job.reader.ask('code', 'markdown');
    const converted = route === this.job.route ? this.job.converted : undefined;
    body =
      converted === undefined
        ? this.#tools.world.bodies.parse(source, this.job.textOf(source), this.#written(route, 'html'))
        : new Body(converted, true);
    if (runsLiquid(route)) this.#restaters.set(route, this.job.linker.restaterOfMixed(route));
    this.#contents.delete(route);
    this.#bodies.set(route, body);
    return body;
  }

  /** A page's body, after Liquid if it uses any. */
  #written(route: Route, escaping = this.escaping): string {
    const { engine, world, globalsOf } = this.#tools;
    const { text, bodyStart } = this.job.textOf(route.source!);
    if (!runsLiquid(route)) return text.slice(bodyStart);
    const origin = { label: world.site.label(route.source!), firstLine: positionAt(text, bodyStart).line };
    const outer = { subject: this.subject, escaping: this.escaping };
    const { linker } = this.job;
    const { running } = linker;
    try {
      if (++this.#depth > LIMITS.templateDepth) tooDeep();
      Object.assign(this, { subject: route, escaping });
      if (route.isHtml) linker.running = { from: route, text };
      return engine.render(engine.parse(text.slice(bodyStart), origin), globalsOf(route, new Html('')), this.#deadline);
    } finally {
      this.#depth--;
      Object.assign(this, outer);
      linker.running = running;
    }
  }

  #inLayouts(content: string): string {
    const { engine, globalsOf } = this.#tools;
    const { route, templates } = this.job;
    const { layout: name = 'page' } = route.page!.matter;
    let layout = name === false ? undefined : (engine.find(name) ?? engine.require('page'));
    let text = content;
    for (let depth = 0; layout; depth++) {
      if (depth > LIMITS.templateDepth) tooDeep();
      const label = [...templates].at(-1)?.label;
      text = engine.render(layout.nodes, globalsOf(route, new Html(text)), this.#deadline);
      layout = layout.layout === undefined ? undefined : engine.require(layout.layout, label);
    }
    return text;
  }
}
