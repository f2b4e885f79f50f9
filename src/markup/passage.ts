import { type Details, PubmapError, warning } from '../diagnostics/diagnostic.js';
import { lazy } from '../runtime/libraries.js';
import type { Expansion } from './expansion.js';
import { Regions } from './regions.js';
import { holdsAny, PREFIX, type Rewrite, type Rule } from './syntax.js';

/** The file that a passage was included from. */
export interface Origin<Host> {
  /** Relative to the project folder. */
  file: string;
  /** Rules that hold only in it. */
  rules: readonly Rule<Host>[];
  includedBy: Origin<Host> | undefined;
}

/** Finished HTML, or Markdown that has been expanded. */
export type Part = { html: string } | { markdown: string; isBlock: boolean };

const OWN_PREFIX = new RegExp(PREFIX, 'y');
const LONE_INLINE_TAG = /[ \t]*\n?[ \t]*<(?:br|img|a|span)\b[^<>\n]*>[ \t]*\n/iy;
const BLOCK_TAG =
  /^\s*<(address|article|aside|blockquote|details|div|dl|figure|footer|form|h[1-6]|header|hr|nav|ol|p|pre|section|style|table|ul)\b/i;

/** A stretch of Markdown that rules read: a whole body, or what some syntax encloses. */
export class Passage<Host> {
  readonly regions: Regions;

  constructor(
    readonly expansion: Expansion<Host>,
    readonly text: string,
    readonly origin: Origin<Host> | undefined,
    readonly depth: number,
  ) {
    expansion.charge(this);
    this.regions = new Regions(text, expansion.parser);
  }

  /** A passage within this one. */
  inner(text: string, origin = this.origin): Passage<Host> {
    return new Passage(this.expansion, text, origin, this.depth + 1);
  }

  /** Its text with the syntax rewritten, from left to right. What a rule encloses is that rule's to expand. */
  expand(): string {
    const { text, regions } = this;
    const rules = [...this.expansion.rules, ...(this.origin?.rules ?? [])].filter(({ signs }) => holdsAny(text, signs));
    const find = ({ pattern }: Rule<Host>, from: number) => ((pattern.lastIndex = from), pattern.exec(text));
    const next = rules.map((rule) => find(rule, 0));
    let [expanded, done] = ['', 0];
    for (;;) {
      const first = Math.min(...next.map((match) => match?.index ?? Infinity));
      if (first === Infinity) return expanded + text.slice(done);
      const which = next.findIndex((match) => match?.index === first);
      const [rule, found] = [rules[which]!, next[which]!];
      const start = startOf(found);
      const isHidden =
        rule.within !== 'code-too' && (regions.codeAt(start) || (rule.within === 'prose' && regions.isMarkup(start)));
      const rewrite = isHidden ? undefined : this.blaming(found, () => rule.read(found, this));
      if (!rewrite) {
        next[which] = find(rule, start + 1);
        continue;
      }
      expanded += text.slice(done, start) + rewrite.text;
      done = rewrite.end ?? found.index + found[0].length;
      if (rule.within !== 'code-too') regions.passOver(start, done);
      for (const [at, match] of next.entries()) if (match && match.index < done) next[at] = find(rules[at]!, done);
    }
  }

  /** Gives an error in `work` that has no place yet that of some syntax. */
  blaming<T>(found: RegExpExecArray, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof PubmapError)) throw thrown;
      const place = lazy(() =>
        this.expansion.host.locate(found[0].slice(startOf(found) - found.index), this.origin?.file),
      );
      throw new PubmapError(...thrown.diagnostics.map((fault) => (fault.file ? fault : { ...fault, ...place() })));
    }
  }

  /** For a search that went through all the text in vain, since very many would take minutes. */
  chargeSearch(): void {
    this.expansion.charge(this);
  }

  warn(found: RegExpExecArray, code: string, message: string, details: Details): void {
    this.expansion.report(found[0].slice(startOf(found) - found.index), warning(code, message, details));
  }

  /** What each further line must start with to stay in the quotes and list items of the line at `offset`. */
  continuation(offset: number): string {
    OWN_PREFIX.lastIndex = this.#lineStart(offset);
    return OWN_PREFIX.exec(this.text)![0].replace(/[^\s>]/g, ' ');
  }

  /** The text between two offsets, less the quotes and indentation of the line at `from`. */
  between(start: number, end: number, from = start): string {
    const prefix = this.continuation(from);
    const text = this.text.slice(start, end);
    if (!prefix) return text;
    const marks = prefix.replace(/[ \t]+/g, (gap) => `[ \\t]{0,${gap.length}}`);
    return text.replace(new RegExp(`\\n${marks}`, 'g'), '\n');
  }

  /** Markdown that goes at `offset` as if it were written there. */
  spliced(offset: number, markdown: string): string {
    return markdown.includes('\n') ? markdown.replaceAll('\n', `\n${this.continuation(offset)}`) : markdown;
  }

  /** Markdown for `html` around some blocks. */
  enclosing(opening: string, markdown: string, closing: string): Part[] {
    return [{ html: opening }, { markdown: this.inner(markdown).expand(), isBlock: true }, { html: closing }];
  }

  /** Puts parts in the place of the text between two offsets. Their Markdown stays part of the one document. */
  replace(start: number, end: number, parts: readonly Part[]): Rewrite {
    const { expansion, text } = this;
    const [first] = parts;
    const isBlock =
      parts.some((part) => 'isBlock' in part && part.isBlock) ||
      (first && 'html' in first && BLOCK_TAG.test(first.html));
    if (!isBlock) return { text: expansion.inline(parts), end };
    const before = text.slice(this.#lineStart(start), start);
    const htmlStart = this.regions.htmlAround(start);
    const prefix = this.continuation(htmlStart ?? start);
    // A table's row and a heading cannot be broken, and raw HTML need not be for more of itself.
    const isInLine = /^[|#]/.test(before.slice(prefix.length));
    if (isInLine || (htmlStart !== undefined && parts.every((part) => 'html' in part))) {
      return { text: expansion.inline(parts).replace(/\s*\n\s*/g, ' '), end };
    }
    let blocks = expansion.blocks(parts);
    if (htmlStart !== undefined) blocks = `\n\n${blocks}\n\n${expansion.reopenHtml}`;
    else {
      if (before.length > prefix.length) blocks = `\n${blocks}`;
      LONE_INLINE_TAG.lastIndex = end;
      // At the start of a block, such a tag would make raw HTML of the lines below it.
      if (LONE_INLINE_TAG.test(text)) blocks += `\n${expansion.slot('')}`;
      else if (end < text.length && text[end] !== '\n') blocks += '\n';
    }
    return { text: blocks.replaceAll('\n', `\n${prefix}`), end };
  }

  #lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }
}

/** Where the syntax itself starts. */
export const startOf = (found: RegExpExecArray): number => found.index + (found.groups?.prefix?.length ?? 0);
