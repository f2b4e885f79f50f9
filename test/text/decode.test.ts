import { expect, test } from 'vitest';
import { decodeText } from '../../src/text/decode.js';
import { escapeXml } from '../../src/text/escape.js';

const TEXT = '日本語 “thèse” 😀\nsecond line 語';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['two byte-order marks', Buffer.from(`\ufeff\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replace('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replace('\n', '\r'))],
  ['CRLF converted twice', Buffer.from(TEXT.replace('\n', '\r\r\n'))],
  ['a final Ctrl-Z', Buffer.from(`${TEXT}\x1a`)],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE with no mark', utf16(TEXT)],
  ['UTF-16BE with no mark', utf16(TEXT).swap16()],
])('%s gives the same text, silently', (_, bytes) => {
  const warnings = [];
  expect(decodeText(bytes, warnings)).toBe(TEXT);
  expect(warnings).toEqual([]);
});

test('one legacy line is read as Windows-1252, and the UTF-8 around it is kept', () => {
  const warnings = [];
  const bytes = Buffer.concat([Buffer.from('日本\n'), Buffer.from('a \x93caf\xe9\x94 \x80', 'latin1')]);
  expect(decodeText(bytes, warnings)).toBe('日本\na “café” €');
  expect(warnings).toMatchObject([{ code: 'encoding', line: 2, column: 3 }]);
});

test('a stray NUL does not make UTF-8 pass for UTF-16', () => {
  const text = 'a\0 long enough line of plain text.\0\0';
  expect(decodeText(Buffer.from(text))).toBe(text);
});

test('XML gets no character that it cannot hold', () => {
  expect(escapeXml('a\x01<&>"')).toBe('a&lt;&amp;&gt;&quot;');
});

test('a stray byte does not garble the UTF-8 in its line, nor a chance pair a legacy line', () => {
  expect(decodeText(Buffer.concat([Buffer.from('Zo\xeb ', 'latin1'), Buffer.from('Gärtner café')]))).toBe(
    'Zoë Gärtner café',
  );
  expect(decodeText(Buffer.from('\x93CAF\xc9\x94', 'latin1'))).toBe('“CAFÉ”');
});
