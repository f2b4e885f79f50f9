import { portableSettings } from '../config/resolve.js';
import { type ConfigExtension, keysHiddenFromJobs } from '../config/schema.js';
import type { Settings } from '../config/types.js';
import { Answers, Reader } from '../incremental/questions.js';
import { MOST_HELD, type Staged } from '../runtime/lockstep.js';
import { Route } from '../site/route.js';
import { Site } from '../site/site.js';
import type { Fields } from '../text/values.js';
import type { ConvertedBody } from './ahead.js';
import { Bodies } from './bodies.js';
import type { RenderContext } from './context.js';
import type { Output, Producer, RenderExtension } from './extension.js';
import { TREE_FIELDS } from './fields.js';
import { Job, type LinkReport, type PageRenderer } from './job.js';
import { Plugins } from './plugins.js';
import { CORE_PRODUCERS } from './producers.js';
import { ProjectFiles } from './project-files.js';
import { QUESTIONS } from './questions.js';

/** All that comes of a job that ran well. */
export interface JobResult extends LinkReport {
  content: Output['content'];
  /** The content is in Pubmap's own UTF-8, and not as some file was saved. */
  isMadeText: boolean;
  exports: Fields | undefined;
}

/** A batch of very large pages would not fit in the heap. */
export const offHeapIfLarge = <T>(content: T): T | Buffer =>
  typeof content === 'string' && content.length > MOST_HELD ? Buffer.from(content) : content;

type Extension = RenderExtension & ConfigExtension;

function settingsSeenByJobs(settings: Settings, extensions: readonly Extension[]): object {
  const hidden = keysHiddenFromJobs(extensions);
  const without = (keys: string[], all: object) => Object.entries(all).filter(([key]) => !keys.includes(key));
  const { roots, ...top } = portableSettings(settings);
  return [without(hidden.top, top), roots.map((root) => without(hidden.root, root))];
}

/** Runs jobs on one thread. It reads sources and writes nothing. */
export class Renderer {
  readonly context: RenderContext;
  readonly answers: Answers<RenderContext>;
  readonly extensions: readonly Extension[];
  readonly #producers: Record<string, Producer>;
  readonly #finishers: NonNullable<Extension['finish']>[];
  #startPages: ((job: Job) => PageRenderer) | undefined;

  constructor(site: Site, plugins: Plugins, extensions: readonly Extension[]) {
    const merged = <K extends 'producers' | 'pageFields' | 'rootFields'>(
      key: K,
      core: NonNullable<Extension[K]>,
    ): typeof core => Object.assign({}, core, ...extensions.map((extension) => extension[key]));
    this.context = {
      site,
      snapshot: site.snapshot,
      plugins,
      bodies: new Bodies(
        site,
        plugins,
        extensions.flatMap(({ markdown }) => markdown ?? []),
      ),
      showingHooks: extensions.flatMap(({ showBody }) => showBody ?? []),
      files: new ProjectFiles(site.settings),
      pageFields: merged('pageFields', TREE_FIELDS),
      rootFields: merged('rootFields', { pages: (root) => site.in(root).sortedPages() }),
      jobSettings: settingsSeenByJobs(site.settings, extensions),
    };
    this.answers = new Answers(this.context, [
      ...Object.values(QUESTIONS),
      ...extensions.flatMap(({ questions }) => questions ?? []),
    ]);
    this.extensions = extensions;
    this.#producers = merged('producers', CORE_PRODUCERS);
    this.#finishers = extensions.flatMap(({ finish }) => finish ?? []);
  }

  producerOf({ producer, id }: Route): Producer {
    const found = this.#producers[producer];
    if (!found) throw new Error(`${id} needs the producer "${producer}", which no feature has`);
    return found;
  }

  /** Loads the template engine, which a build with no page to show does without. */
  async prepareFor(routes: readonly Route[]): Promise<void> {
    if (this.#startPages || !routes.some((route) => this.producerOf(route).showsPages)) return;
    const { setUpPages } = await import('./page-setup.js');
    const modules = await Promise.all(this.extensions.flatMap(({ liquid }) => liquid?.() ?? []));
    const engines = await Promise.all(this.extensions.flatMap(({ engine }) => engine?.(this.context) ?? []));
    this.#startPages ??= setUpPages(
      this.context,
      modules.map(({ liquid }) => liquid),
      engines,
    );
  }

  /** `converted` is the HTML of the route's own Markdown, if that was made ahead. */
  jobFor(route: Route, converted?: ConvertedBody): Job {
    if (converted) this.context.bodies.remember(route.source!, converted);
    const startPages = this.producerOf(route).showsPages && this.#startPages;
    return new Job(route, new Reader(this.answers), this.context, { converted, startPages });
  }

  /** Other jobs may run at each pause. Only a producer that is async costs a promise. */
  *run(job: Job, awaited?: Map<string, unknown>): Staged<JobResult | Promise<JobResult>> {
    const producer = this.producerOf(job.route);
    job.reader.ask(QUESTIONS.config);
    job.reader.ask(QUESTIONS.code, 'transform');
    for (const name of producer.libraries ?? []) job.reader.ask(QUESTIONS.library, name);
    const made = producer.produce(job);
    const settle = (output: Output) =>
      job.pending.size > 0 ? this.#runAgain(job, awaited) : this.#finish(job, output);
    if (made instanceof Promise) return made.then(settle);
    return settle('content' in made ? made : yield* made);
  }

  async #runAgain(
    { route, reader, converted, pending }: Job,
    awaited = new Map<string, unknown>(),
  ): Promise<JobResult> {
    await Promise.all([...pending].map(async ([key, work]) => awaited.set(key, await work)));
    const startPages = this.producerOf(route).showsPages && this.#startPages;
    const stages = this.run(new Job(route, reader, this.context, { converted, startPages, awaited }), awaited);
    for (let stage = stages.next(); ; stage = stages.next()) if (stage.done) return stage.value;
  }

  #finish(job: Job, made: Output): JobResult {
    const output = this.#finishers.reduce((last, finish) => finish(job, last) ?? last, made);
    const { content, ids = [] } = output;
    let { exports } = output;
    if (ids.length > 0) exports = { ...exports, ids: ids.join('\n') };
    if (job.linker.demands.size > 0) exports = { ...exports, demands: [...job.linker.demands] };
    if (job.cacheKeys.size > 0) exports = { ...exports, cacheKeys: [...job.cacheKeys] };
    const { diagnostics, fragments } = job.report(ids);
    return {
      content: offHeapIfLarge(content),
      isMadeText: typeof content === 'string',
      exports,
      diagnostics,
      fragments,
    };
  }
}
