import { type Details, type Diagnostic, fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { escapeHtml } from '../text/escape.js';
import type { Dialect } from './dialect.js';
import { highlightBlocks } from './highlight.js';
import { textOfHtml } from './html-scan.js';
import type { ParserOptions } from './markdown.js';
import { type Part, Passage } from './passage.js';
import { MARK, type Rule } from './syntax.js';

/** What every host offers. */
export interface BaseHost {
  /** A message at the place where some text is written. */
  report(written: string, diagnostic: Diagnostic): void;
  /** `file` is the included file that it is in, if any. */
  locate(written: string, file: string | undefined): Details;
}

/** Thrown when Markdown that is converted away from its job turns out to need it. */
export class NeedsHost extends Error {}

const SLOT = new RegExp(
  `(?:(?<! ) {1,3})?<!--${MARK}(\\d+)-->(\\n?)|<${MARK}-(\\d+)></${MARK}-\\d+>|&lt;${MARK}-(\\d+)&gt;&lt;/${MARK}-\\d+&gt;|${MARK}(\\d+)z`,
  'g',
);
const [BARE_START, BARE_END] = [`<${MARK}-bare>`, `</${MARK}-bare>`];
const REOPEN_HTML = `<div ${MARK}>`;
const SCAFFOLDING = new RegExp(`(?:<p>)?${BARE_START}|${BARE_END}(?:</p>)?|${REOPEN_HTML}`, 'g');
/** What a passage costs beyond its length, so that very many short ones reach the limit too. */
const PASSAGE_CHARS = 1000;

/**
 * One page's way through the extensions. Rules set finished HTML aside, and leave slots for it that the parser passes
 * through. So footnotes, link definitions and plugins see one document, whatever is nested in it.
 */
export class Expansion<Host> {
  readonly rules: readonly Rule<Host>[];
  readonly parser: ParserOptions;
  /** Starts a block of raw HTML, and leaves nothing of itself. */
  readonly reopenHtml = REOPEN_HTML;
  readonly #dialect: Dialect<Host>;
  readonly #host: (Host & BaseHost) | undefined;
  readonly #slots: string[] = [];
  #chars = 0;

  constructor(dialect: Dialect<Host>, host: (Host & BaseHost) | undefined) {
    this.rules = dialect.rules;
    this.parser = dialect.parser;
    this.#dialect = dialect;
    this.#host = host;
  }

  get host(): Host & BaseHost {
    if (!this.#host) throw new NeedsHost();
    return this.#host;
  }

  report(written: string, diagnostic: Diagnostic): void {
    this.host.report(written, diagnostic);
  }

  highlight(html: string): string {
    return this.#dialect.highlight ? highlightBlocks(html) : html;
  }

  expand(markdown: string): string {
    return this.rules.length === 0 ? markdown : new Passage(this, markdown, undefined, 0).expand();
  }

  charge({ text, depth }: Passage<Host>): void {
    this.#chars += text.length + PASSAGE_CHARS;
    if (depth <= LIMITS.syntaxDepth && this.#chars <= LIMITS.expandedChars) return;
    const fault =
      depth > LIMITS.syntaxDepth ? `are nested more than ${LIMITS.syntaxDepth} deep` : 'come to too much text';
    fail('limit', `the containers, snippets and shortcodes ${fault}`, {
      hint: 'Simplify this part, or split the page.',
    });
  }

  /** Markdown for HTML within a line. Plain text gets a slot that may stand in a URL or an attribute too. */
  slot(html: string): string {
    const number = this.#slots.push(html) - 1;
    // A lone tag at the start of a paragraph would make all of it raw HTML.
    return html.includes('<') ? `<${MARK}-${number}></${MARK}-${number}>` : `${MARK}${number}z`;
  }

  inline(parts: readonly Part[]): string {
    return parts.map((part) => ('html' in part ? part.html && this.slot(part.html) : part.markdown)).join('');
  }

  /** Markdown for parts on lines of their own. A comment ends the paragraph or the list before it. */
  blocks(parts: readonly Part[]): string {
    const comment = (html: string) => `<!--${MARK}${this.#slots.push(html) - 1}-->`;
    const blocks: string[] = [];
    let run: Part[] = [];
    const endRun = () => {
      if (run.every((part) => 'html' in part)) blocks.push(comment(run.map(({ html }) => html).join('')));
      else blocks.push(comment(''), BARE_START + this.inline(run) + BARE_END, comment(''));
      run = [];
    };
    for (const part of parts) {
      if ('html' in part || !part.isBlock) run.push(part);
      else {
        endRun();
        blocks.push(part.markdown);
      }
    }
    endRun();
    return blocks.join('\n\n');
  }

  /** Fills the slots of what the parser made. */
  restore(html: string): string {
    return this.#slots.length === 0 ? html : this.#fill(html, this.#slots.length).replace(SCAFFOLDING, '');
  }

  /** A slot may hold only earlier ones. */
  #fill(html: string, limit: number): string {
    return html.replace(
      SLOT,
      (found, block?: string, lineEnd?: string, tag?: string, inText?: string, word?: string) => {
        const number = Number(block ?? tag ?? inText ?? word);
        if (number >= limit) return found;
        const filled = this.#fill(this.#slots[number]!, number);
        return inText ? escapeHtml(textOfHtml(filled)) : filled && filled + (lineEnd ?? '');
      },
    );
  }
}
