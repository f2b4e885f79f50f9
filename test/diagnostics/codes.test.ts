import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const src = new URL('../../src/', import.meta.url);

// The location toolkit throws errors with codes of its own, which docs/location.md lists.
const source = readdirSync(src, { recursive: true, encoding: 'utf8' })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => name.endsWith('.ts') && !name.startsWith('location/'))
  .map((name) => readFileSync(new URL(name, src), 'utf8'))
  .join('\n');

const SEVERITY_OF_CALL: Record<string, string> = { error: 'error', fail: 'error', warning: 'warning', note: 'note' };

/**
 * Finds a code where it is a literal: after `code:` or `code =`, or as the first argument of a function that makes a
 * diagnostic or that names its first parameter `code`, or as the second of `passage.warn`.
 */
function codesIn(text: string): { code: string; severity?: string }[] {
  const wrappers = [...text.matchAll(/(\w+)(?: = )?\(\s*code: string\b/g)].map(([, name]) => name!);
  const callees = [...Object.keys(SEVERITY_OF_CALL), ...wrappers].join('|');
  const pattern = new RegExp(
    `\\b(?:(${callees})\\(\\s*|passage\\.warn\\(\\s*\\w+,\\s*|code(?::| =) )'([a-z][a-z\\d-]*)'`,
    'g',
  );
  return [...text.matchAll(pattern)].map(([, callee = '', code]) => ({
    code: code!,
    severity: SEVERITY_OF_CALL[callee],
  }));
}

const used = codesIn(source);
const page = readFileSync(new URL('../../docs/messages.md', import.meta.url), 'utf8');
const rows = [...page.matchAll(/^\| `([^`]+)` \| ([^|]+) \|/gm)];
const listed = new Map(rows.map(([, code, severities]) => [code!, severities!.split(', ')]));

test('the search finds each way of writing a code', () => {
  const sample = `
    fail(
      'a-1', 'message');
    const warn = (code: string, text: string) => warning(code, text);
    warn('b', 'message');
    const made = { severity, code: 'c' };
    function refuse(text: string, code = 'd') {}
    if (found.code === 'compared') other('called');`;
  expect(codesIn(sample)).toEqual([{ code: 'a-1', severity: 'error' }, { code: 'b' }, { code: 'c' }, { code: 'd' }]);
});

test('docs/messages.md lists every code in src/', () => {
  expect([...new Set(used.map(({ code }) => code))].filter((code) => !listed.has(code))).toEqual([]);
});

test('docs/messages.md lists no code that src/ lacks, and none twice', () => {
  expect([...listed.keys()].filter((code) => !used.some((one) => one.code === code))).toEqual([]);
  expect(rows.map(([, code]) => code)).toEqual([...listed.keys()]);
});

test('docs/messages.md gives each severity that a code is made with', () => {
  expect(used.filter(({ code, severity }) => severity && listed.get(code)?.includes(severity) === false)).toEqual([]);
});
