import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { HeadingRules } from './body.js';
import type { Expansion } from './expansion.js';
import type { ParserOptions } from './markdown.js';
import type { Part, Passage } from './passage.js';

/** What stands in the place of some syntax, up to `end` or else to the end of the match. It is Markdown. */
export interface Rewrite {
  text: string;
  end?: number;
}

/** Syntax that is rewritten before the parser sees it. */
export interface Rule<Host> {
  /** Text that holds none of these is not searched. */
  signs: readonly string[];
  /** With the flag `g`. One that starts with `LINE_START` counts as found after that prefix. */
  pattern: RegExp;
  /** By default it is read anywhere but in code. `prose` leaves out tags and URLs too. */
  within?: 'prose' | 'code-too';
  read(found: RegExpExecArray, passage: Passage<Host>): Rewrite | undefined;
}

/** An addition to Markdown. `Host` is what its rules may ask about the site. */
export interface MarkdownExtension<Host = unknown> {
  /** The key of `markdown` in the config that turns it on. */
  key: string;
  parser?: ParserOptions;
  rules?: readonly Rule<Host>[];
  /** More rules, which depend on the value of its key. */
  rulesFor?(setting: unknown): readonly Rule<Host>[];
  /** Works on the converted page, before its code is highlighted. */
  html?(html: string, expansion: Expansion<Host>, setting: unknown): string;
  /** `setting` is the value of its key. */
  headings?(setting: unknown): Partial<HeadingRules>;
  /** Reads its syntax in a body that is HTML, which holds one of `signs`. */
  inHtml?: { signs: readonly string[]; read(passage: Passage<Host>): Part[] };
  /** Corrects a title that was taken from a heading without it. */
  title?(text: string, setting: unknown): string;
  /** Liquid runs first, and must not take this syntax for its own. The two undo each other. */
  liquid?: { hide(text: string): string; reveal(text: string): string };
  /** How to tell that a page uses it while it is off, and what to call it then. */
  hint?: { signs: readonly string[]; pattern: RegExp; name: string };
}

/** A message about some syntax, and the text by which its place is found. */
export interface Finding {
  written: string;
  diagnostic: Diagnostic;
}

/** The marks of the quotes and list items that a line is in. */
export const PREFIX = '(?:[ \\t]*(?:>|[-*+:][ \\t]|\\d{1,9}[.)][ \\t]))*[ \\t]*';
export const LINE_START = `^(?<prefix>${PREFIX})`;

export const holdsAny = (text: string, signs: readonly string[]): boolean => signs.some((sign) => holds(text, sign));

const rareEnds = new Map<string, string>();

/** A search stops at each first letter of what it seeks. So this seeks a sign from its first mark, which prose has few of. */
function holds(text: string, sign: string): boolean {
  let end = rareEnds.get(sign);
  if (!end) rareEnds.set(sign, (end = /[^a-z\s][^]*/.exec(sign)?.[0] ?? sign));
  const lead = sign.length - end.length;
  for (let at = text.indexOf(end, lead); at !== -1; at = text.indexOf(end, at + 1)) {
    if (text.startsWith(sign, at - lead)) return true;
  }
  return false;
}

/** Takes the indentation that all lines share from each. */
export function dedent(text: string): string {
  let least = Infinity;
  for (const [indent] of text.matchAll(/^[ \t]*(?=\S)/gm)) least = Math.min(least, indent.length);
  return least > 0 && least < Infinity ? text.replace(new RegExp(`^[ \\t]{1,${least}}`, 'gm'), '') : text;
}

/** Carries data through the parser, to an extension's `html`, as one word. */
export const packed = (value: unknown): string => Buffer.from(JSON.stringify(value)).toString('hex');
export const unpacked = <T>(word: string): T => JSON.parse(Buffer.from(word, 'hex').toString());

/** The start of each mark that carries such data. No author writes it. */
export const MARK = 'zq0pubmap';
