import type { ParseError } from 'jsonc-parser';
import { fail } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { lazy, requireLibrary } from '../lazy.js';
import { failTooDeep, toValue, type Value } from './values.js';

const jsonc = lazy(() => requireLibrary<typeof import('jsonc-parser')>('jsonc-parser'));

/** Comments and final commas are allowed, and an empty file is `null`. */
export function parseJson(text: string): Value {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    // The built-in parser is the quick one, but does not say where a fault is.
    parsed = parseLeniently(text);
  }
  return toValue(parsed);
}

function parseLeniently(text: string): unknown {
  const faults: ParseError[] = [];
  let parsed: unknown;
  try {
    const tree = jsonc().parseTree(text, faults, { allowTrailingComma: true, allowEmptyContent: true });
    parsed = tree && jsonc().getNodeValue(tree);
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
  fail('json', `broken JSON: ${problem}`, {
    ...positionAt(text, fault.offset, fault.length),
    hint: problem.startsWith('end of file')
      ? 'A file holds one value. Put several in a list: [a, b].'
      : 'Keys and text go in straight double quotes, with commas between items and every bracket closed.',
  });
}
