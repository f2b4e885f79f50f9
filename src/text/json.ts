import type { ParseError } from 'jsonc-parser';
import { fail } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { lazy } from '../runtime/libraries.js';
import { lineOf, pastingHint } from './pasted.js';
import { failTooDeep, toValue, type Value } from './values.js';

const jsonc = lazy<typeof import('jsonc-parser')>(() => require('jsonc-parser'));

/** Comments and final commas are allowed, and an empty file is `null`. */
export function parseJson(text: string): Value {
  let parsed: unknown;
  try {
    parsed = JSON.parse(quoteLongIntegers(text));
  } catch {
    // The built-in parser is the quick one, but does not say where a fault is.
    parsed = parseLeniently(text);
  }
  return toValue(parsed);
}

/** A number cannot hold all the digits of a long id. */
function quoteLongIntegers(text: string): string {
  if (!/[:,[\s]-?\d{16}/.test(text)) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
}

function parseLeniently(text: string): unknown {
  const faults: ParseError[] = [];
  let parsed: unknown;
  try {
    const tree = jsonc().parseTree(text, faults, { allowTrailingComma: true, allowEmptyContent: true });
    if (faults.length === 0 && tree) parsed = jsonc().getNodeValue(tree);
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    failTooDeep();
  }
  const [fault] = faults;
  if (!fault) return parsed;
  const problem = jsonc()
    .printParseErrorCode(fault.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const at = positionAt(text, fault.offset, fault.length);
  const hint = pastingHint(lineOf(text, at.line)) ?? hintFor(problem, text.slice(fault.offset, fault.offset + 10));
  fail('json', `broken JSON: ${problem}`, { ...at, hint });
}

function hintFor(problem: string, found: string): string {
  if (/^-?(NaN|Infinity|undefined|None)/.test(found)) return 'JSON has no such value. Write null.';
  if (problem.startsWith('end of file')) return 'A file holds one value. Put several in a list: [a, b].';
  return 'Keys and text go in straight double quotes, with commas between items and every bracket closed.';
}
