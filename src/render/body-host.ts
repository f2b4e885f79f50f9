import { posix } from 'node:path';
import { type Details, type Diagnostic, fail } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { Uri } from '../location/index.js';
import type { Dialect } from '../markup/dialect.js';
import type { BaseHost } from '../markup/expansion.js';
import type { Passage } from '../markup/passage.js';
import type { MarkdownExtension, Rule } from '../markup/syntax.js';
import { isRooted, splitLink } from '../site/links.js';
import type { Page } from '../site/page.js';
import { markdownStart } from '../sources/near-front-matter.js';
import { decodeText } from '../text/decode.js';
import type { RenderContext } from './context.js';
import type { Job } from './job.js';

export type Syntax = MarkdownExtension<BodyHost>;
export type SyntaxRule = Rule<BodyHost>;

/** A text file of the project that a body takes in. */
export interface IncludedFile {
  /** Relative to the project folder. */
  name: string;
  /** Without the front matter of a Markdown file. */
  text: string;
}

const WRITTEN_LINK = /(?<=\]\(|^ {0,3}\[[^^\]\n][^\]\n]*\]: *|\b(?:src|href|poster)=["'])[^\s<>"'()]+/gm;

/** What Markdown extensions can learn of the site while one job converts one page's body. */
export class BodyHost implements BaseHost {
  readonly #context: RenderContext;

  constructor(
    readonly job: Job,
    readonly page: Page,
    context: RenderContext,
    /** Runs a template of the template path for the page. `undefined` if there is none of that name. The variables in `html` print unescaped. */
    readonly runTemplate: (name: string, values: object, html: Record<string, string>) => string | undefined,
  ) {
    this.#context = context;
  }

  get dialect(): Dialect<BodyHost> {
    return this.#context.bodies.dialectOf(this.page.source!);
  }

  /** The page's own file, relative to the project folder. */
  get file(): string {
    return this.#context.site.label(this.page.source!);
  }

  /** A fault in another page's body is that page's to report. */
  report(written: string, diagnostic: Diagnostic): void {
    if (this.page === this.job.route) this.job.places.report(written, diagnostic);
  }

  locate(written: string, file = this.file): Details {
    return this.job.places.ofSyntax(written, this.page.source).find((place) => place.file === file) ?? { file };
  }

  /** The first of some paths that is a file. Each is absolute, or relative to the project folder. */
  findFile(paths: readonly string[]): IncludedFile | undefined {
    const { files } = this.#context;
    // A path that is outside the project from one folder may be inside it from another.
    const inside = paths.filter((path) => files.mayRead(path));
    for (const path of inside.length > 0 ? inside : paths) {
      const bytes = this.job.readFile(path);
      if (!bytes) continue;
      const name = files.nameOf(path);
      if (bytes.length > LIMITS.pageBytes) {
        fail('limit', `"${name}" is larger than ${megabytes(LIMITS.pageBytes)}`, { hint: 'Link to it instead.' });
      }
      const text = decodeText(bytes, [], this.page.root.config.encoding);
      this.job.places.included.set(name, text);
      return { name, text: /\.(mdx?|markdown)$/i.test(name) ? text.slice(markdownStart(text)) : text };
    }
    return undefined;
  }

  /** The folder of the file in which a passage is written. */
  folderOf({ origin }: Passage<BodyHost>): string {
    return posix.dirname(origin?.file ?? this.file);
  }

  /** The expanded Markdown of a file, to be put into a passage. */
  include({ name, text }: IncludedFile, passage: Passage<BodyHost>): string {
    const chain = [name];
    for (let origin = passage.origin; origin; origin = origin.includedBy) chain.unshift(origin.file);
    chain.unshift(this.file);
    if (chain.indexOf(name) < chain.length - 1) {
      fail('include', `"${name}" includes itself: ${chain.join(' → ')}`, { hint: 'Remove one of these includes.' });
    }
    const origin = { file: name, rules: [this.#rebasing(name)], includedBy: passage.origin };
    return passage.inner(text.replace(/\n$/, ''), origin).expand();
  }

  /** A relative link is read against its own file. If nothing is there, it is read against the page, as MkDocs does. */
  #rebasing(file: string): SyntaxRule {
    const { linker, places } = this.job;
    const way = posix.relative(posix.dirname(`/${this.file}`), posix.dirname(`/${file}`));
    return {
      signs: way ? ['](', ']:', '='] : [],
      pattern: WRITTEN_LINK,
      read: ([link]) => {
        const { path, suffix } = splitLink(link) ?? {};
        if (!path || isRooted(path)) return undefined;
        const rebased = posix.join(way.split('/').map(Uri.encode).join('/'), path);
        if (!linker.leadsSomewhere(rebased, this.page)) return undefined;
        places.spellings.set(rebased + suffix, link);
        return { text: rebased + suffix };
      },
    };
  }
}
