import fs from 'fs-extra';
import type { Plugin, Settings } from '../config/types.js';
import { type Details, type Diagnostic, note, warning } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { Uri } from '../location/index.js';
import type { Staged } from '../runtime/lockstep.js';
import { EXTERNAL_HINT } from '../site/link-hints.js';
import { hasScheme } from '../site/output-path.js';
import { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import type { Source } from '../sources/source.js';
import type { Template } from '../sources/templates.js';
import { sha256 } from '../text/digest.js';
import type { Value } from '../text/values.js';
import type { ConvertedBody } from './ahead.js';
import type { SourceText } from './bodies.js';
import type { RenderContext, SiteReader } from './context.js';
import { type BrokenLink, Linker, type PendingLink } from './linker.js';
import { Places } from './places.js';
import { QUESTIONS, siteKeyOf } from './questions.js';

/** A link that is checked after the jobs, with the places where it is written. */
export interface PendingFragment extends PendingLink {
  /** Left out when it is in the job's own source, where it is looked up only if it proves wrong. */
  places?: Details[];
}

/** What a job found in its output's links. */
export interface LinkReport {
  diagnostics: Diagnostic[];
  fragments: PendingFragment[];
}

export const hasId = (ids: ReadonlySet<string>, link: string): boolean => {
  const fragment = link.trim().slice(link.trim().indexOf('#') + 1);
  return ids.has(fragment) || ids.has(Uri.decode(fragment));
};

/** The bodies of pages, with links that work from the job's own output. */
export interface PageRenderer {
  /** The job's own page in its layouts. */
  render(): Staged<{ content: string; ids?: string[] }>;
  contentOf(page: Page): string;
  excerptOf(page: Page): string;
  markdownToHtml(markdown: string): string;
}

export interface JobSetup {
  converted?: ConvertedBody | undefined;
  startPages?: ((job: Job) => PageRenderer) | undefined;
  /** What earlier runs of the job waited for. */
  awaited?: ReadonlyMap<string, unknown> | undefined;
}

/** The making of one output: what it has read so far, and the messages about its links. */
export class Job {
  readonly linker: Linker;
  readonly templates = new Set<Template>();
  /** The HTML of its own Markdown, if that was made ahead. */
  readonly converted: ConvertedBody | undefined;
  readonly places: Places;
  /** The keys of the cached results that its output is made of, which must stay in the cache. */
  readonly cacheKeys = new Set<string>();
  /** What it is waiting for, each as a key and a value. See `awaited`. */
  readonly pending = new Map<string, Promise<unknown>>();
  readonly #awaited: ReadonlyMap<string, unknown> | undefined;
  readonly #context: RenderContext;
  readonly #texts = new Map<Source, SourceText>();
  readonly #pages: PageRenderer | undefined;

  constructor(
    readonly route: Route,
    readonly reader: SiteReader,
    context: RenderContext,
    { converted, startPages, awaited }: JobSetup,
  ) {
    this.#awaited = awaited;
    this.places = new Places(this, context.site);
    this.#context = context;
    this.converted = converted;
    this.linker = new Linker(reader, route, context.site.settings);
    this.#pages = startPages?.(this);
  }

  get pages(): PageRenderer {
    if (!this.#pages) throw new Error(`the producer "${this.route.producer}" must set "showsPages"`);
    return this.#pages;
  }

  /** Reading these needs no record. `site` and `data` do: see `valueAt`. */
  get settings(): Omit<Settings, 'site' | 'data'> {
    return this.#context.site.settings;
  }

  /** The config's plugins, whose code the job then depends on. */
  get plugins(): readonly Plugin[] {
    this.reader.ask(QUESTIONS.code, 'all');
    return this.#context.plugins.all;
  }

  /** A value below `site` or `data`. Of an object, only that it is one is recorded, so ask for each key in it too. */
  valueAt(top: string, ...keys: string[]): Value | undefined {
    return this.reader.ask(
      QUESTIONS.value,
      JSON.stringify([top === 'site' ? siteKeyOf(this.route.root) : top, ...keys]),
    );
  }

  /** A file in the project, which the job then depends on, whether or not it exists. */
  readFile(path: string): Buffer | undefined {
    const { files } = this.#context;
    const name = files.nameOf(path);
    const recorded = this.reader.ask(QUESTIONS.file, name);
    const bytes = files.read(name);
    // The file has changed since this build first saw it, so the record is not of what was read.
    if ((bytes && sha256(bytes)) !== recorded) this.reader.ask(QUESTIONS.clock);
    return bytes;
  }

  /**
   * For code that cannot wait, such as a template's. The first time, this starts the work and gives `undefined`. The job
   * then runs again once the work is done, and gets its result.
   */
  awaited<T>(key: string, start: () => Promise<T>): T | undefined {
    if (this.#awaited?.has(key)) return this.#awaited.get(key) as T;
    if (!this.pending.has(key)) this.pending.set(key, start());
    return undefined;
  }

  /** All of a source's bytes. */
  bytesOf(source: Source): Buffer {
    const bytes = fs.readFileSync(source.file);
    if (sha256(bytes) !== source.sha256) this.reader.ask(QUESTIONS.clock);
    return bytes;
  }

  /** What a feature has worked out ahead of routing. Only what the job's route stands for may be used. */
  prepared<T>(name: string): T {
    return this.#context.snapshot.prepared[name] as T;
  }

  textOf(source: Source): SourceText {
    let file = this.#texts.get(source);
    if (!file) this.#texts.set(source, (file = this.#context.bodies.read(source)));
    if (file.unsettled) this.reader.ask(QUESTIONS.clock);
    return file;
  }

  /** `ids` are those of the finished output, against which its links to itself are settled at once. */
  report(ids: readonly string[]): LinkReport {
    const { source } = this.route;
    const file = this.linker.broken.size > 0 ? source && this.#context.site.label(source) : undefined;
    const diagnostics = [...this.linker.broken.values()].flatMap((broken, index) =>
      index < LIMITS.locatedLinks
        ? this.#brokenLink(broken)
        : warning('broken-link', `no page or file at "${broken.link}"`, { file }),
    );
    for (const [written, fault] of this.linker.faults.values()) {
      diagnostics.push(
        ...this.places
          .ofLink(written, true)
          .slice(0, 1)
          .map((place) => ({ ...fault, ...place })),
      );
    }
    diagnostics.push(...this.places.diagnostics);
    const ownIds = new Set(this.linker.pending.size > 0 ? ids : []);
    const fragments: PendingFragment[] = [];
    for (const pending of this.linker.pending.values()) {
      const { target, link } = pending;
      if (target === this.route.id && hasId(ownIds, link)) continue;
      const written = pending.integrity ?? link;
      const inSource =
        source &&
        (fragments.length >= LIMITS.locatedLinks ||
          (this.places.included.size === 0 && this.textOf(source).text.includes(written)));
      fragments.push(inSource ? pending : { ...pending, places: this.places.ofLink(written, false) });
    }
    return { diagnostics, fragments };
  }

  #brokenLink({ link, path, literal, isSourceMap }: BrokenLink): Diagnostic[] {
    const places = this.places.ofLink(link, literal);
    if (isSourceMap) {
      // Libraries often come without theirs, and no reader misses it.
      const hint = 'Put it beside the file in a root, or remove the comment.';
      return places.map((place) => note('broken-link', `no source map at "${link}"`, { ...place, hint }));
    }
    let hint: string | undefined;
    if (hasScheme(path)) hint = this.#fullUrlHint(path);
    else hint = literal ? this.#literalHint(path) : this.reader.ask(QUESTIONS.hint, this.route.id, path);
    return places.map((place) => warning('broken-link', `no page or file at "${link}"`, { ...place, hint }));
  }

  #fullUrlHint(url: string): string {
    return this.reader.ask(QUESTIONS.ownUrl, url)?.isRenamed
      ? 'The file is published with a hash in its name. In a template, pass the link through the "url" filter.'
      : `The URL is within this site. ${EXTERNAL_HINT}`;
  }

  #literalHint(path: string): string {
    const works = /^[/@]/.test(path) && this.reader.ask(QUESTIONS.rooted, path, this.route.root.name);
    if (!(this.route instanceof Page)) {
      if (this.templates.size > 0 && this.route.kind === 'asset') {
        return 'Name a text file of the templates, or put the file in a root and write its path there, starting with "/".';
      }
      const why = this.route.source
        ? 'HTML with no front matter is copied as it is'
        : `The file ${this.route.path} is published as it was made`;
      return works ? `${why}. The URL is "${works.hostlessUrl}".` : `${why}, so its links must be URLs.`;
    }
    return works
      ? `Links in templates are not rewritten. Write {{ '${path}' | url }}.`
      : 'Links in templates are not rewritten. Pass a source path through the "url" filter.';
  }
}
