import { type Diagnostic, fail, warning } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt, positionOfKey } from '../diagnostics/position.js';
import { SPELLING, type Spelling, spellingOf, UNSPLIT } from '../text/spelling.js';
import { parseYamlAsText, readToml, readYaml } from '../text/structured.js';
import { fieldOf, type Fields, isFields } from '../text/values.js';
import { fieldIgnoringCase, type FrontMatterKeys, keyNamed, normalizeFields } from './page-fields.js';

const OPENING = /^\s*?^(---|\+\+\+)[ \t]*(?:\n|$)/my;
const CLOSING = { '---': /^(?:---|\.\.\.)[ \t]*(?:\n|$)/gm, '+++': /^\+\+\+[ \t]*(?:\n|$)/gm };
/** Hugo ends the keys at any line that starts with the fence. */
const LONG_CLOSING = /^-{4,}[ \t]*(?:\n|$)/gm;

/** Eleventy's names for the times of a file, which differ between copies of a project. */
const DATE_KEYWORD = /^(?:git )?(?:created|last modified)$/i;

export interface Block {
  fence: keyof typeof CLOSING;
  start: number;
  end: number;
  bodyStart: number;
}

/** Finds the front matter of decoded text, if it has any. */
export function findBlock(text: string): Block | undefined {
  OPENING.lastIndex = 0;
  const opening = OPENING.exec(text);
  if (!opening) return undefined;
  const fence = opening[1] as Block['fence'];
  const start = opening[0].length;
  CLOSING[fence].lastIndex = start;
  LONG_CLOSING.lastIndex = start;
  const closing = CLOSING[fence].exec(text) ?? (fence === '---' ? LONG_CLOSING.exec(text) : null);
  if (closing && closing.index - start <= LIMITS.frontMatterChars) {
    return { fence, start, end: closing.index, bodyStart: closing.index + closing[0].length };
  }
  // A file that is all nested keys has no text that could be taken for them. Node's generators read it so.
  const rest = closing || text.length > LIMITS.frontMatterChars ? '' : text.slice(start);
  if (fence === '---' && /:\n+ +\S/.test(rest) && !/^(?![\w-]+:(?: |$)|[ -] |$)/m.test(rest)) {
    return { fence, start, end: text.length, bodyStart: text.length };
  }
  const at = positionAt(text, text.indexOf(fence), fence.length);
  if (!closing) {
    fail('front-matter', 'the front matter is never closed', { ...at, hint: `End it with a line of ${fence}.` });
  }
  fail('limit', `the front matter is longer than ${LIMITS.frontMatterChars / 1024} kB`, {
    ...at,
    hint: 'Move bulky values to a file in data/.',
  });
}

const JSON_OPENING = /^\{\s*"(title|date|draft|description|slug|aliases|author|categories|tags)"\s*:/i;

/** Hugo takes a bare JSON object at the top of Markdown. YAML's parser reads it. */
export function findJsonBlock(text: string): Block | undefined {
  const closing = JSON_OPENING.test(text) && /^\}[ \t]*(?:\n|$)/m.exec(text.slice(0, LIMITS.frontMatterChars));
  return closing
    ? { fence: '---', start: 0, end: closing.index + 1, bodyStart: closing.index + closing[0].length }
    : undefined;
}

/** JSON whose end cannot be found would be published as text, and a draft with it. */
export function refuseJsonFrontMatter(text: string): void {
  if (!JSON_OPENING.test(text)) return;
  fail('front-matter', 'JSON front matter needs fences', {
    line: 1,
    column: 1,
    hint: 'Put a line of --- above and below it.',
  });
}

/** Warnings go to `diagnostics`, without a file. */
export function parseBlock(text: string, found: Block, keys: FrontMatterKeys, diagnostics: Diagnostic[] = []): Fields {
  const { fence, start, end } = found;
  const block = text.slice(start, end);
  if (block.trim() === '') refuseDoubledFence(text, found);
  const { line } = positionAt(text, start);
  const { value, spelling } = fence === '+++' ? readToml(block, line) : readYaml(block, line);
  const raw = value ?? {};
  if (!isFields(raw)) {
    fail('front-matter', 'the front matter is not a list of keys and values', {
      line,
      column: 1,
      hint: 'Write "key: value", with a space after the colon. To start a page with a rule, use ***.',
    });
  }
  if (fence === '---') {
    restoreSpelling(raw, keys, block, line);
    if (block.includes('#')) diagnostics.push(...valuesCutShort(raw, block, line));
  }
  if (typeof raw.date === 'string' && DATE_KEYWORD.test(raw.date)) {
    const hint = 'Write the date. For the last commit in the sitemap, give the root lastmod: "git".';
    const details = { ...positionOfKey(text.slice(0, end), 'date'), hint };
    diagnostics.push(warning('date', `"${raw.date}" names no day, and is passed over`, details));
    delete raw.date;
  }
  if (spelling) spellHeadings(raw, spelling);
  const fields = normalizeFields(raw, keys, (key) => positionOfKey(text.slice(0, end), key));
  return withUnsplitTags(spelling ? withSpelling(fields, raw, spelling) : fields, raw);
}

/** A taxonomy may take `tags: a, b` for one term. */
function withUnsplitTags(fields: Fields, raw: Fields): Fields {
  const written = Array.isArray(fields.tags) && fields.tags.length > 1 && fieldIgnoringCase(raw, 'tags');
  if (typeof written !== 'string') return fields;
  return { ...fields, [SPELLING]: { ...(fields[SPELLING] as Fields), tags: { [UNSPLIT]: written } } };
}

/** Of TOML's keys that hold text, these are no part of a URL, which a number's spelling must not move. */
function spellHeadings(raw: Fields, spelling: Spelling): void {
  for (const key of Object.keys(raw)) {
    const text = spellingOf(spelling, key);
    if (typeof text === 'string' && /^(title|description)$/i.test(key)) raw[key] = text;
  }
}

/** Adds the spelling of the fields that are still as they were read. */
function withSpelling(fields: Fields, raw: Fields, spelling: Spelling): Fields {
  const kept = Object.keys(fields).flatMap((key) => {
    const part = fields[key] === fieldOf(raw, key) && spellingOf(spelling, key);
    return part ? [[key, part]] : [];
  });
  return kept.length > 0 ? { ...fields, [SPELLING]: Object.fromEntries(kept) } : fields;
}

/** `title: 1.10` means "1.10", not 1.1. */
function restoreSpelling(raw: Fields, known: FrontMatterKeys, block: string, line: number): void {
  const isNumeric = (value: unknown) => typeof value === 'number' || typeof value === 'boolean';
  const holdsNumeric = (value: unknown) => (Array.isArray(value) ? value.some(isNumeric) : isNumeric(value));
  const keys = Object.keys(raw).filter((key) => holdsNumeric(raw[key]) && keyNamed(known, key.toLowerCase())?.holds);
  if (keys.length === 0) return;
  const spelled = parseYamlAsText(block, line);
  for (const key of keys) raw[key] = fieldOf(spelled, key) ?? raw[key]!;
}

const FENCE_LINE = /^(?:---|\+\+\+|\.\.\.)$/;
const KEY_LINE = /^["']?[\w-]+["']?[ \t]*(?::(?:\s|$)|=)/;
const LINE_AMONG_KEYS = /^(?:$|[\s#[\]]|- )/;

/** Keys below an empty block would be published as text, and a draft with them. */
function refuseDoubledFence(text: string, { fence, end, bodyStart }: Block): void {
  let hasKeys = false;
  for (const written of text.slice(bodyStart, bodyStart + LIMITS.frontMatterChars).split('\n')) {
    const line = written.trimEnd();
    if (KEY_LINE.test(line)) hasKeys = true;
    else if (!FENCE_LINE.test(line) && !LINE_AMONG_KEYS.test(line)) return;
    else if (hasKeys && FENCE_LINE.test(line)) {
      fail('front-matter', `a second ${fence} closes the front matter before its keys`, {
        ...positionAt(text, end, fence.length),
        hint: 'Remove this line. If what follows is meant as text, put a key such as "title" above it.',
      });
    }
  }
}

// People start a comment with "# " and a word, so "#4", "#fff" and "# 4" are more likely part of the value.
const HASH_IN_VALUE =
  /^([\w-]+):[ \t]+(?![ \t])((?:[^\s"'[{|>&*!#](?:[^\n#]|(?<=\S)#)*)?)(?<=[ \t])(#(?:[^\s#]| \d).*)/gm;

/** To YAML, the end of `title: issue #4` is a comment. */
function valuesCutShort(raw: Fields, block: string, firstLine: number): Diagnostic[] {
  return [...block.matchAll(HASH_IN_VALUE)].flatMap(({ 0: all, 1: key = '', 2: kept = '', 3: lost = '', index }) => {
    const value = fieldOf(raw, key);
    const isText = value === null || value === kept.trim();
    if (!isText) return [];
    const at = positionAt(block, index + all.length - lost.length, lost.length);
    return warning('front-matter', `"${lost.trim()}" is read as a comment, and is not part of "${key}"`, {
      ...at,
      line: at.line + firstLine - 1,
      hint: `Put the value in quotes: ${key}: ${JSON.stringify((kept + lost).trim())}. Start a comment with "# " and a word.`,
    });
  });
}
