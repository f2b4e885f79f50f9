import { fail } from '../diagnostics/diagnostic.js';
import { positionAt, positionOfKey } from '../diagnostics/position.js';
import { LIMITS } from '../limits.js';
import { parseToml, parseYaml, parseYamlAsText } from '../text/structured.js';
import { fieldOf, type Fields, isFields } from '../text/values.js';
import { normalizeFields, TEXT_KEYS } from './page-fields.js';

const OPENING = /^\s*?^(---|\+\+\+)[ \t]*(?:\n|$)/my;
const CLOSING = { '---': /^(?:---|\.\.\.)[ \t]*(?:\n|$)/gm, '+++': /^\+\+\+[ \t]*(?:\n|$)/gm };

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
  const closing = CLOSING[fence].exec(text);
  if (closing && closing.index - start <= LIMITS.frontMatterChars) {
    return { fence, start, end: closing.index, bodyStart: closing.index + closing[0].length };
  }
  const at = positionAt(text, text.indexOf(fence), fence.length);
  if (!closing)
    fail('front-matter', 'the front matter is never closed', { ...at, hint: `End it with a line of ${fence}.` });
  fail('limit', `the front matter is longer than ${LIMITS.frontMatterChars / 1024} kB`, {
    ...at,
    hint: 'Move bulky values to a file in data/.',
  });
}

export function parseBlock(text: string, { fence, start, end }: Block): Fields {
  const block = text.slice(start, end);
  const { line } = positionAt(text, start);
  const raw = (fence === '+++' ? parseToml(block, line) : parseYaml(block, line)) ?? {};
  if (!isFields(raw)) {
    fail('front-matter', 'the front matter is not a list of keys and values', {
      line,
      column: 1,
      hint: 'Write "key: value", with a space after the colon. To start a page with a rule, use ***.',
    });
  }
  if (fence === '---') restoreSpelling(raw, block, line);
  return normalizeFields(raw, (key) => positionOfKey(text.slice(0, end), key));
}

/** `title: 1.10` means "1.10", not 1.1. */
function restoreSpelling(raw: Fields, block: string, line: number): void {
  const isNumeric = (value: unknown) => typeof value === 'number' || typeof value === 'boolean';
  const keys = Object.keys(raw).filter((key) => TEXT_KEYS.test(key) && [raw[key]].flat().some(isNumeric));
  if (keys.length === 0) return;
  const spelled = parseYamlAsText(block, line);
  for (const key of keys) raw[key] = fieldOf(spelled, key) ?? raw[key]!;
}
