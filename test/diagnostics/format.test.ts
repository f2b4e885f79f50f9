import { expect, test } from 'vitest';
import { error, tidy, warning } from '../../src/diagnostics/diagnostic.js';
import { formatDiagnostic } from '../../src/diagnostics/format.js';
import { didYouMean } from '../../src/diagnostics/nearest.js';
import { positionOfKey } from '../../src/diagnostics/position.js';
import { diagnosticsOf } from '../../src/diagnostics/thrown.js';

test('a message is one line, the underlined source and a hint', () => {
  const at = { file: 'a.md', line: 2, column: 18, length: 10, hint: 'Did you mean "../guide.md"?' };
  const text = formatDiagnostic(warning('broken-link', 'no page', at), {
    textOf: () => '\nRead [the guide](../guid.md) first.\n',
  });
  expect(text.split('\n')).toEqual([
    'a.md:2:18 warning: no page [broken-link]',
    '',
    '  2 | Read [the guide](../guid.md) first.',
    '    |                  ^^^^^^^^^^',
    '  Did you mean "../guide.md"?',
  ]);
});

test('a long line is cut around the fault', () => {
  const text = formatDiagnostic(error('x', 'm', { file: 'a', line: 1, column: 501, length: 3 }), {
    textOf: () => `${'a'.repeat(500)}BAD${'a'.repeat(500)}`,
  });
  const [source, underline] = text.split('\n').slice(2);
  expect(source.length).toBeLessThan(120);
  expect(underline.indexOf('^^^')).toBe(source.indexOf('BAD'));
});

test('escape sequences in a file do not reach the terminal', () => {
  const evil = '\x1b[2J';
  const text = formatDiagnostic(error('x', evil, { file: evil, line: 1, hint: evil }), { textOf: () => evil });
  expect(text).not.toContain('\x1b');
});

test('messages come in file order, once each', () => {
  const at = (file: string, line: number) => error('x', 'm', { file, line });
  expect(tidy([at('b', 1), at('a', 10), at('a', 9), at('b', 1)])).toEqual([at('a', 9), at('a', 10), at('b', 1)]);
});

test('a system error gets a cause and a hint', () => {
  const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
  expect(diagnosticsOf(full, 'a.md')).toMatchObject([
    { message: 'cannot write: the disk is full', file: 'a.md', hint: expect.stringContaining('space') },
  ]);
});

test('only a near name is suggested', () => {
  expect(didYouMean('psot', ['page', 'posts', 'post'])).toBe('Did you mean "post"?');
  expect(didYouMean('archive', ['page', 'post'])).toBeUndefined();
});

test('a key is found where it is set, not where it is mentioned', () => {
  expect(positionOfKey('title: "Save the date: May"\ndate: soon', 'date')).toEqual({ line: 2, column: 1, length: 4 });
});
