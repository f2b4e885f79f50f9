import { type Details, type Diagnostic, warning } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { Uri } from '../location/index.js';
import { linkPositions } from '../markup/link-positions.js';
import type { Route } from '../site/route.js';
import type { Source } from '../sources/source.js';
import type { Template } from '../sources/templates.js';
import type { SourceText } from './bodies.js';
import { type BrokenLink, Linker } from './linker.js';
import type { World } from './questions.js';
import type { Reader } from './reader.js';

/** A link to a fragment of another output, with the places where it is written. */
export interface PendingFragment {
  target: string;
  link: string;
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

/** Where a link is written in a source. */
export function placesInSource(source: Source, label: string, file: SourceText, link: string): Details[] {
  const markdownFrom = source.facts.form === 'markdown' ? file.bodyStart : undefined;
  return linkPositions(file.text, link, markdownFrom).map((position) => ({ file: label, ...position }));
}

/** The making of one output: what it has read so far, and the messages about its links. */
export class Job {
  readonly linker: Linker;
  readonly templates = new Set<Template>();
  readonly #world: World;
  readonly #texts = new Map<Source, SourceText>();

  constructor(
    readonly route: Route,
    readonly reader: Reader,
    world: World,
    /** The HTML of its own Markdown, if that was made ahead. */
    readonly converted?: string,
  ) {
    this.#world = world;
    this.linker = new Linker(reader, route);
  }

  textOf(source: Source): SourceText {
    let file = this.#texts.get(source);
    if (!file) this.#texts.set(source, (file = this.#world.bodies.read(source)));
    if (file.unsettled) this.reader.ask('clock');
    return file;
  }

  /** `ids` are those of the finished output, against which its links to itself are settled at once. */
  report(ids: readonly string[]): LinkReport {
    const { source } = this.route;
    const file = this.linker.broken.size > 0 ? source && this.#world.site.label(source) : undefined;
    const diagnostics = [...this.linker.broken.values()].flatMap((broken, index) =>
      index < LIMITS.locatedLinks
        ? this.#brokenLink(broken)
        : warning('broken-link', `no page or file at "${broken.link}"`, { file }),
    );
    const ownIds = new Set(this.linker.fragments.size > 0 ? ids : []);
    const fragments: PendingFragment[] = [];
    for (const [target, link] of this.linker.fragments.values()) {
      if (target === this.route.id && hasId(ownIds, link)) continue;
      const inSource = source && (fragments.length >= LIMITS.locatedLinks || this.textOf(source).text.includes(link));
      fragments.push(inSource ? { target, link } : { target, link, places: this.#placesOf(link, false) });
    }
    return { diagnostics, fragments };
  }

  #brokenLink({ link, path, literal }: BrokenLink): Diagnostic[] {
    const hint = literal ? this.#literalHint(path) : this.reader.ask('hint', this.route.id, path);
    const message = `no page or file at "${link}"`;
    return this.#placesOf(link, literal).map((place) => warning('broken-link', message, { ...place, hint }));
  }

  #literalHint(path: string): string {
    const works = /^[/@]/.test(path) && this.reader.ask('rooted', this.route.root.name, path);
    if (this.route.task === 'checked-html') {
      return works
        ? `HTML with no front matter is copied as it is. The URL is "${works.hostlessUrl}".`
        : 'HTML with no front matter is copied as it is, so its links must be URLs.';
    }
    return works
      ? `Links in templates are not rewritten. Write {{ '${path}' | url }}.`
      : 'Links in templates are not rewritten. Pass a source path through the "url" filter.';
  }

  #placesOf(link: string, templatesFirst: boolean): Details[] {
    const { source } = this.route;
    const label = source && this.#world.site.label(source);
    const inSource = source ? placesInSource(source, label!, this.textOf(source), link) : [];
    if (inSource.length > 0 && !templatesFirst) return inSource;
    const inTemplates = [...this.templates].flatMap(({ label: file, text }) =>
      linkPositions(text, link).map((position) => ({ file, ...position })),
    );
    if (inTemplates.length > 0) return inTemplates;
    return inSource.length > 0 ? inSource : [{ file: label ?? [...this.templates][0]?.label }];
  }
}
