import { settleEscapes } from '../text/escape.js';
import { GITHUB_HEADINGS, type HeadingRules } from './body.js';
import { type BaseHost, Expansion } from './expansion.js';
import { type ParserOptions, renderMarkdown } from './markdown.js';
import { refuseCostlyMarkdown } from './markdown-limits.js';
import { Passage } from './passage.js';
import { holdsAny, type MarkdownExtension, type Rule } from './syntax.js';

/** The keys of `markdown` in the config, for one root. */
export type MarkdownSettings = { highlight: boolean } & Record<string, unknown>;

/** Some syntax that a page uses while it is off. */
export interface UnreadSyntax {
  key: string;
  name: string;
  offset: number;
  length: number;
}

/** Fenced blocks but for their first line, other code, comments and the values of attributes. A guess will do for a note. */
const LIKELY_CODE =
  /^([ \t>]*(`{3,}|~{3,})[^`\n]*\n)[^]*?(?:^[ \t>]*\2|(?![^]))|(?<!`)(``?)[^`\n].*?\3|^(?: {4}|\t).*|<!--(?!@)[^]*?(?:-->|(?![^]))|<(code|pre|script|style)\b[^]*?(?:<\/\4|(?![^]))|(?<==)"[^"\n]*"/gm;

const blankedOut = (code: string, kept = '') =>
  kept + code.slice(kept.length).replace(/[^\n]+/g, (line) => '\0'.repeat(line.length));

/** Markdown as one root reads it. */
export class Dialect<Host> {
  readonly highlight: boolean;
  readonly extensions: readonly MarkdownExtension<Host>[];
  readonly rules: readonly Rule<Host>[];
  readonly parser: ParserOptions;
  readonly headings: HeadingRules;
  readonly #settings: MarkdownSettings;
  /** Those that are not set at all. One that is set to `false` is off on purpose. */
  readonly #unset: readonly MarkdownExtension<Host>[];

  constructor(settings: MarkdownSettings, all: readonly MarkdownExtension<Host>[]) {
    this.#settings = settings;
    this.highlight = settings.highlight;
    this.extensions = all.filter(({ key }) => settings[key]);
    this.#unset = all.filter(({ key }) => settings[key] === undefined);
    this.rules = this.extensions.flatMap(({ key, rules = [], rulesFor }) => [
      ...rules,
      ...(rulesFor?.(settings[key]) ?? []),
    ]);
    this.parser = Object.assign({}, ...this.extensions.map(({ parser }) => parser));
    this.headings = Object.assign(
      {},
      GITHUB_HEADINGS,
      ...this.extensions.map(({ key, headings }) => headings?.(settings[key])),
    );
  }

  /** Code is left for `highlightBlocks`. Without a `host`, syntax that needs the site throws `NeedsHost`. */
  toHtml(markdown: string, visitors: readonly object[], host?: Host & BaseHost): string {
    if (this.extensions.length === 0) return settleEscapes(renderMarkdown(markdown, visitors));
    // Rules have the text parsed too.
    refuseCostlyMarkdown(markdown);
    const expansion = new Expansion(this, host);
    return this.#finish(expansion.expand(markdown), expansion, visitors);
  }

  /** A body that is HTML, with the syntax that is read there too. */
  expandHtml(html: string, visitors: readonly object[], host?: Host & BaseHost): string {
    const reader = this.extensions.find(({ inHtml }) => inHtml && holdsAny(html, inHtml.signs))?.inHtml;
    if (!reader) return html;
    const expansion = new Expansion(this, host);
    return this.#finish(expansion.blocks(reader.read(new Passage(expansion, html, undefined, 0))), expansion, visitors);
  }

  #finish(expanded: string, expansion: Expansion<Host>, visitors: readonly object[]): string {
    let html = settleEscapes(expansion.restore(renderMarkdown(expanded, visitors, this.parser)));
    for (const extension of this.extensions) {
      html = extension.html?.(html, expansion, this.#settings[extension.key]) ?? html;
    }
    return html;
  }

  /** The first use of each kind. */
  unreadIn(markdown: string): UnreadSyntax[] {
    let prose: string | undefined;
    return this.#unset.flatMap(({ key, hint }) => {
      if (!hint || !holdsAny(markdown, hint.signs) || !hint.pattern.test(markdown)) return [];
      prose ??= markdown.replace(LIKELY_CODE, blankedOut);
      const found = hint.pattern.exec(prose);
      return found ? { key, name: hint.name, offset: found.index, length: found[0].length } : [];
    });
  }
}
