import { type Diagnostic, PubmapError, warning } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt, positionOfKey } from '../diagnostics/position.js';
import type { Fields } from '../text/values.js';
import { findBlock, findJsonBlock, parseBlock } from './front-matter.js';
import type { FrontMatterKeys } from './page-fields.js';

/** Keys at the top of a file that were meant as front matter, but whose fences are not quite right. */
export interface NearBlock {
  keys: string;
  start: number;
  bodyStart: number;
  flaw: string;
}

const GAP = '[ \\t\\u00a0\\u200b-\\u200d\\u2060\\ufeff]*';
/** Too many or too few dashes, those that a word processor makes, or a language or a comment after them. */
const FENCE = `${GAP}(?:[-–—]{2,}|[–—]|\\+{2,}|;;;)(?:${GAP}(?:ya?ml|toml|json|#.*))?${GAP}(?:\\n|$)`;
const KEY = `${GAP}["']?[\\w-]+["']?[ \\t]*(?::(?=\\s)|=)`;
const OPENING = new RegExp(`^(\\s*(?:<!--[^>]*-->\\s*)*?)(?:(${FENCE})\\s*?|(---[ \\t]*))?(?=${KEY})`);
const CLOSING = new RegExp(`^${FENCE}`, 'm');
const AMONG_KEYS = new RegExp(`^(?:${KEY}|$|[\\s#[\\]]|- )`);
const KNOWN_KEY = /^\W*(?:title|date|layout|draft|published|permalink|slug|tags|description)["']?[ \t]*[:=]/m;
const SAYS_DRAFT = /^\W*(?:draft["']?[ \t]*[:=]\W*(?:true|yes)|published["']?[ \t]*[:=]\W*(?:false|no))\b/im;

export function findNearBlock(text: string): NearBlock | undefined {
  const [opening, before, fence, joinedFence] = OPENING.exec(text) ?? [];
  if (opening === undefined) return undefined;
  const rest = text.slice(opening.length, opening.length + LIMITS.frontMatterChars);
  const isOpened = (fence ?? joinedFence) !== undefined;
  // MkDocs takes keys with no fences at all, up to the first blank line.
  const blank = isOpened ? null : /\n[ \t]*\n|\n?$/.exec(rest);
  const found = CLOSING.exec(rest);
  const closing = blank && !(found && found.index <= blank.index + 1) ? blank : found;
  const keys = rest.slice(0, closing?.index);
  if (!closing || !keys.split('\n').every((line) => AMONG_KEYS.test(line))) return undefined;
  if (!KNOWN_KEY.test(isOpened ? keys.toLowerCase() : keys) && !SAYS_DRAFT.test(keys)) return undefined;
  let flaw = isOpened ? 'its first line is not just ---' : 'it has no line of --- above it';
  if (before!.includes('<!--')) flaw = 'a comment comes before it';
  return { keys, start: before!.length, bodyStart: opening.length + closing.index + closing[0].length, flaw };
}

/** Where the text of a Markdown file starts. */
export const markdownStart = (text: string): number =>
  (findBlock(text) ?? findJsonBlock(text) ?? findNearBlock(text))?.bodyStart ?? 0;

/** Its keys, as far as they can be read. Those that would move the page wait until the author has seen the warning. */
export function parseNearBlock(text: string, near: NearBlock, known: FrontMatterKeys, warnings: Diagnostic[]): Fields {
  warnings.push(
    warning('front-matter', `this looks like front matter, but ${near.flaw}`, {
      ...positionAt(text, near.start),
      hint: 'Start the file with a line of just ---, and end the keys with another. Until then they do not set its URL.',
    }),
  );
  const indent = /^[ \t]*/.exec(near.keys)![0];
  const fence = /^[^:\n]*=/.test(near.keys) ? '+++' : '---';
  const lines = near.keys.split('\n').map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  const mended = `${fence}\n${lines.join('\n')}\n${fence}\n`;
  try {
    const fields = parseBlock(mended, findBlock(mended)!, known);
    return Object.fromEntries(Object.entries(fields).filter(([key]) => !/^(permalink|url|path|slug|each)$/.test(key)));
  } catch (thrown) {
    if (!(thrown instanceof PubmapError)) throw thrown;
    return SAYS_DRAFT.test(near.keys) ? { draft: true } : {};
  }
}

const NEAR_DRAFT: Record<string, boolean> = {
  drafts: true,
  darft: true,
  isDraft: true,
  is_draft: true,
  publish: false,
};

/** A page with such a key is published, which its author would not expect. */
export function misspeltDraft(text: string, matter: Fields): Diagnostic[] {
  for (const key in NEAR_DRAFT) {
    if (matter[key] !== NEAR_DRAFT[key] || matter.draft !== undefined) continue;
    const details = { ...positionOfKey(text, key), hint: 'To leave it out, write "draft: true".' };
    return [warning('front-matter', `"${key}" in front matter does not hide a page`, details)];
  }
  return [];
}
