import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { positionAt } from '../diagnostics/position.js';
import { lazy } from '../runtime/libraries.js';
import { exactly, isPlainNumber, Rewrite, splitParsed } from './parsed.js';
import { lineOf, pastingHint } from './pasted.js';
import { isIndex, ORDER, SPELLING, type Typed } from './spelling.js';
import { failTooDeep, type Value } from './values.js';

const jsonc = lazy<typeof import('jsonc-parser')>(() => require('jsonc-parser'));

export const parseJson = (text: string): Value => readJson(text).value;

/** Comments and final commas are allowed, and an empty file is `null`. */
export function readJson(text: string): Typed {
  const { strict, hasMarks } = prepare(text);
  let parsed: Value;
  try {
    parsed = strict.trim() === '' ? null : JSON.parse(strict);
  } catch {
    // The built-in parser is the quick one, but does not say where a fault is.
    failAtFault(text);
  }
  return hasMarks
    ? splitParsed(parsed, { readMarked: (number) => exactly(Number(number), number) })
    : { value: parsed };
}

const TOKEN = /["[\]{},]|\/[/*]|[\w.+-]+/g;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const GAP = String.raw`\s*(?:(?://[^\n]*\n|/\*(?:[^*]|\*(?!/))*\*/)\s*)*`;
const COLON = new RegExp(`${GAP}:`, 'y');
const CLOSER = new RegExp(`${GAP}[\\]}]`, 'y');

function endOfString(text: string, from: number): number {
  let at = from;
  for (let code; at < text.length && (code = text.charCodeAt(at)) !== 0x22;) at += code === 0x5c ? 2 : 1;
  return at + 1;
}

/** Drops comments and final commas, marks what parsing would respell, and checks the limits before any value is made. */
function prepare(text: string): { strict: string; hasMarks: boolean } {
  const strict = new Rewrite(text);
  const follows = (pattern: RegExp) => ((pattern.lastIndex = TOKEN.lastIndex), pattern.test(text));
  let [hasMarks, depth, values, previous] = [false, 0, 0, ''];
  TOKEN.lastIndex = 0;
  for (let found; (found = TOKEN.exec(text));) {
    const { 0: token, index } = found;
    const end = TOKEN.lastIndex;
    if (token[0] === '/') {
      const close = text.indexOf(token === '//' ? '\n' : '*/', end);
      if (close === -1 && token === '/*') break;
      TOKEN.lastIndex = close === -1 ? text.length : token === '//' ? close : close + 2;
      strict.replace(index, TOKEN.lastIndex, ' ');
      continue;
    }
    if (token === ']' || token === '}') depth--;
    else if (depth > LIMITS.valueDepth) failTooDeep(positionAt(text, index).line);
    else if (token === '"') {
      TOKEN.lastIndex = endOfString(text, end);
      if (isIndex(text.slice(end, TOKEN.lastIndex - 1)) && follows(COLON)) {
        strict.replace(end, end, ORDER);
        hasMarks = true;
      }
    } else if (token === ',' || token === '[' || token === '{') {
      if (token !== ',') depth++;
      else if (!'[{,'.includes(previous) && follows(CLOSER)) strict.replace(index, end, '');
      if (++values > LIMITS.jsonValues) {
        const details = { line: positionAt(text, index).line, hint: 'Split it.' };
        fail('limit', `the JSON holds more than ${LIMITS.jsonValues / 1_000_000} million values`, details);
      }
    } else if (!isPlainNumber(token) && NUMBER.test(token) && !follows(COLON)) {
      strict.replace(index, end, `"${SPELLING}${token}"`);
      hasMarks = true;
    }
    previous = token;
  }
  return { strict: strict.toString(), hasMarks };
}

function failAtFault(text: string): never {
  const report = (problem: string, offset: number, length: number): never => {
    const at = positionAt(text, offset, length);
    const hint = pastingHint(lineOf(text, at.line)) ?? hintFor(problem, text.slice(offset, offset + 10));
    fail('json', `broken JSON: ${problem}`, { ...at, hint });
  };
  const { visit, printParseErrorCode } = jsonc();
  const words = (name: string) => name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  visit(
    text,
    { onError: (code, offset, length) => report(words(printParseErrorCode(code)), offset, length) },
    { allowTrailingComma: true },
  );
  return report('invalid symbol', 0, 1);
}

function hintFor(problem: string, found: string): string {
  if (/^-?(NaN|Infinity|undefined|None)/.test(found)) return 'JSON has no such value. Write null.';
  if (problem.startsWith('end of file')) return 'A file holds one value. Put several in a list: [a, b].';
  return 'Keys and text go in straight double quotes, with commas between items and every bracket closed.';
}
