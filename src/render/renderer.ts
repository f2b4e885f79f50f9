import { mapSlot } from '../markup/body.js';
import { mapCssLinks } from '../markup/css-links.js';
import { scanHtml } from '../markup/html-scan.js';
import { MOST_HELD, type Staged } from '../runtime/lockstep.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { Bodies } from './bodies.js';
import type { Hooks } from './hooks.js';
import { Job, type LinkReport } from './job.js';
import type { PageRendering } from './page-rendering.js';
import type { World } from './questions.js';
import { type Read, Reader } from './reader.js';

/** What a job makes. With no `content`, the output is a copy of the source. */
export interface Product extends LinkReport {
  content: string | Buffer | undefined;
  ids: string[];
  reads: Set<Read>;
}

/** A batch of very large pages would not fit in the heap. */
export const offHeapIfLarge = (content: string | Buffer): string | Buffer =>
  typeof content === 'string' && content.length > MOST_HELD ? Buffer.from(content) : content;

/** Makes outputs from a snapshot. It reads sources and writes nothing. */
export class Renderer {
  readonly world: World;
  readonly reader: Reader;
  #startPage: ((job: Job) => PageRendering) | undefined;

  constructor(site: Site, snapshot: Snapshot, hooks: Hooks) {
    this.world = { site, snapshot, hooks, bodies: new Bodies(site, hooks) };
    this.reader = new Reader(this.world);
  }

  /** Loads the template engine, which a build with no page to render does without. */
  async prepareFor(routes: readonly Route[]): Promise<void> {
    if (this.#startPage || !routes.some(({ task }) => task === 'page' || task === 'feed')) return;
    const { setUpPages } = await import('./page-setup.js');
    this.#startPage ??= setUpPages(this.world, this.reader);
  }

  /** Other jobs may run at each pause. */
  *produce(route: Route, converted?: string): Staged<Product> {
    const reads = new Set<Read>();
    const stages = this.#produce(new Job(route, this.reader, this.world, converted), reads);
    for (;;) {
      this.reader.reads = reads;
      const step = stages.next();
      if (step.done) return step.value;
      yield step.value;
    }
  }

  *#produce(job: Job, reads: Set<Read>): Staged<Product> {
    const { route } = job;
    if (route.task !== 'copy' && route.task !== 'text') this.reader.ask('config');
    const isRendered = route.task === 'page' || route.task === 'feed';
    const { content, ids = [] } = isRendered ? yield* this.#startPage!(job).render() : this.#make(job);
    const { diagnostics, fragments } = job.report(ids);
    // A transform is told the output's URL and kind.
    if (this.reader.ask('code', 'transform')) this.reader.ask('route', route.id);
    return { content: content && offHeapIfLarge(content), ids, reads, diagnostics, fragments };
  }

  #make(job: Job): { content?: string | Buffer; ids?: string[] } {
    const { route, linker } = job;
    switch (route.task) {
      case 'stylesheet': {
        const { text, bytes } = job.textOf(route.source!);
        const mended = mapCssLinks(text, (link) => linker.mend(link));
        return { content: mended === text ? bytes : mended };
      }
      case 'checked-html': {
        const { text, bytes } = job.textOf(route.source!);
        const { slots, ids } = scanHtml(text);
        for (const slot of slots) mapSlot(slot, (link) => linker.check(link));
        return { content: bytes, ids };
      }
      default:
        return { content: route.text };
    }
  }
}
