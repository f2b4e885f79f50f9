import { type Details, type Diagnostic, note } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';
import type { UnreadSyntax } from '../markup/dialect.js';
import { linkPositions } from '../markup/link-positions.js';
import { Regions } from '../markup/regions.js';
import type { Site } from '../site/site.js';
import type { Source } from '../sources/source.js';
import type { SourceText } from './bodies.js';
import type { Job } from './job.js';

const MOST_PLACES = 100;

/** Where a link is written in a source. */
export function placesInSource(source: Source, label: string, file: SourceText, link: string): Details[] {
  const markdownFrom = source.facts.form === 'markdown' ? file.bodyStart : undefined;
  return linkPositions(file.text, link, markdownFrom).map((position) => ({ file: label, ...position }));
}

/** Finds the lines for a job's messages. Rendering loses positions, so the few that are needed are searched for. */
export class Places {
  /** The text of each file that a body took in, by its name. */
  readonly included = new Map<string, string>();
  /** What the author wrote, for each link that was made from other syntax. */
  readonly spellings = new Map<string, string>();
  /** The messages about syntax, each with its place. */
  readonly diagnostics: Diagnostic[] = [];
  readonly #reported = new Set<string>();
  readonly #regions = new Map<string, Regions>();
  readonly #job: Job;
  readonly #site: Site;

  constructor(job: Job, site: Site) {
    this.#job = job;
    this.#site = site;
  }

  report(written: string, diagnostic: Diagnostic): void {
    const key = `${diagnostic.message}\0${written}`;
    if (this.#reported.has(key)) return;
    this.#reported.add(key);
    const isLocated = this.#reported.size <= LIMITS.locatedLinks;
    const places = isLocated ? this.ofSyntax(written) : [{ file: this.#site.label(this.#job.route.source!) }];
    for (const place of places) {
      // A message's own line counts from the first of what is written.
      const below =
        place.line && diagnostic.line && diagnostic.line > 1 ? { line: place.line + diagnostic.line - 1 } : undefined;
      this.diagnostics.push({ ...diagnostic, line: undefined, file: place.file, ...(below ?? place) });
    }
  }

  /** A message about a whole file: by default, the job's own source. */
  reportOnSource(diagnostic: Diagnostic, source = this.#job.route.source!): void {
    this.diagnostics.push({ ...diagnostic, file: this.#site.label(source) });
  }

  /** The pipeline joins the notes of all pages that have the same message. */
  noteUnread(unread: readonly UnreadSyntax[]): void {
    const source = this.#job.route.source!;
    for (const { key, name, offset, length } of unread) {
      const { text, bodyStart } = this.#job.textOf(source);
      this.diagnostics.push(
        note('syntax-off', `the syntax for ${name} is off, but is used`, {
          file: this.#site.label(source),
          ...positionAt(text, bodyStart + offset, length),
          hint: `Add to the config: markdown: { ${key}: true }. With false, this note is not shown.`,
        }),
      );
    }
  }

  /** Where some text is written, in a source or in what it took in. Its lines may be indented there. Never empty. */
  ofSyntax(written: string, source = this.#job.route.source): Details[] {
    const label = this.#site.label(source!);
    const lines = written
      .trim()
      .slice(0, 500)
      .split('\n')
      .map((line) => line.replace(/^[\s>]+/, ''));
    const pattern = new RegExp(
      lines.map((line) => line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('\\n[ \\t>]*'),
      'g',
    );
    const files = new Map([[label, this.#job.textOf(source!).text], ...this.included]);
    const found = [...files].flatMap(([file, text]) => {
      const offsets: number[] = [];
      for (const { index } of text.matchAll(pattern)) if (offsets.push(index) === MOST_PLACES) break;
      const outside = offsets.length > 1 ? offsets.filter((offset) => !this.#isShownAsCode(text, offset)) : offsets;
      return (outside.length > 0 ? outside : offsets).map((offset) => ({
        file,
        ...positionAt(text, offset, lines[0]!.length),
      }));
    });
    return found.length > 0 ? found : [{ file: label }];
  }

  #isShownAsCode(text: string, offset: number): boolean {
    if (!this.#regions.has(text)) this.#regions.set(text, new Regions(text, {}));
    const code = this.#regions.get(text)!.codeAt(offset);
    return code !== undefined && /[`~]/.test(text[code.start]!);
  }

  ofLink(link: string, templatesFirst: boolean): Details[] {
    const { route, templates } = this.#job;
    const { source } = route;
    const label = source && this.#site.label(source);
    const spelled = this.spellings.get(link);
    const inSource = source ? placesInSource(source, label!, this.#job.textOf(source), link) : [];
    if (spelled && source) inSource.push(...this.ofSyntax(spelled).filter(({ line }) => line));
    for (const [file, text] of this.included) {
      inSource.push(...linkPositions(text, link, 0).map((position) => ({ file, ...position })));
    }
    if (inSource.length > 0 && !templatesFirst) return inSource;
    const inTemplates = [...templates].flatMap(({ label: file, text }) =>
      linkPositions(text, link).map((position) => ({ file, ...position })),
    );
    if (inTemplates.length > 0) return inTemplates;
    return inSource.length > 0 ? inSource : [{ file: label ?? [...templates][0]?.label }];
  }
}
