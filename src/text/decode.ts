import { isUtf8 } from 'node:buffer';
import { type Diagnostic, fail, warning } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { orNothing } from '../runtime/or-nothing.js';

// Bytes 0x80 to 0x9f. Some releases of Node decode "windows-1252" as Latin-1, which has control codes there.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * The one way in for all text: pages, templates and data. The result has no byte-order mark and only `\n`.
 * Warnings go to `diagnostics`, without a file. `encoding` is that of bytes that are not Unicode.
 */
export function decodeText(bytes: Buffer, diagnostics: Diagnostic[] = [], encoding?: string): string {
  let text =
    decodeWide(bytes) ??
    decodeAs(encoding, bytes, diagnostics) ??
    (isUtf8(bytes) ? bytes.toString() : decodeLegacy(bytes, diagnostics));
  while (text.startsWith('\ufeff')) text = text.slice(1);
  // Editors of DOS descent end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
}

/** Whether a name is that of an encoding from before Unicode, or of UTF-8. */
export const isEncoding = (name: string): boolean =>
  /^(?!utf-16)./.test(orNothing(() => new TextDecoder(name).encoding) ?? '');

/** ISO-2022-JP is made of ASCII bytes and escapes, so it passes for UTF-8. */
export const isPlainUtf8 = (bytes: Buffer, encoding: string | undefined): boolean =>
  isUtf8(bytes) && !(encoding && /2022/.test(encoding) && bytes.includes('\x1b$'));

function decodeAs(encoding: string | undefined, bytes: Buffer, diagnostics: Diagnostic[]): string | undefined {
  if (!encoding || isPlainUtf8(bytes, encoding) || bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf') return undefined;
  const decoder = new TextDecoder(encoding);
  if (decoder.encoding === 'utf-8') return undefined;
  const text = decoder.encoding === 'windows-1252' ? fromWindows1252(bytes.toString('latin1')) : decoder.decode(bytes);
  if (text.includes('\ufffd')) {
    diagnostics.push(
      warning('encoding', `the file is neither UTF-8 nor valid ${encoding}, so some letters are lost`, {
        ...positionAt(text, text.indexOf('\ufffd')),
        hint: 'Check the "encoding" of its root, or save it as UTF-8.',
      }),
    );
  }
  return text;
}

function decodeWide(bytes: Buffer): string | undefined {
  const head = bytes.length >= 4 ? bytes.readUInt32BE() : 0;
  if (head === 0xfffe0000 || head === 0x0000feff) {
    fail('encoding', 'the file is UTF-32, which Pubmap does not read', { line: 1, hint: 'Save it as UTF-8.' });
  }
  const order = utf16Order(bytes);
  if (order === undefined) return undefined;
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (order === 'big' ? units.swap16() : units).toString('utf16le');
}

function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  // With no mark, UTF-16 shows by the zero half of each ASCII character.
  if (bytes.length % 2 === 1 || bytes.length < 4) return undefined;
  const head = bytes.subarray(0, 1024);
  if (!head.includes(0)) return undefined;
  const zerosAt = (half: number) => head.filter((byte, index) => byte === 0 && index % 2 === half).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) < head.length / 16) return undefined;
  return odd > even ? 'little' : 'big';
}

const fromWindows1252 = (latin1: string) =>
  latin1.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!);

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** A line that is mostly UTF-8 keeps that part. In any other, a pair such as É” only looks like UTF-8. */
function decodeMixed(latin1: string): string {
  const sequences = latin1.match(UTF8_SEQUENCE) ?? [];
  const between = latin1.split(UTF8_SEQUENCE);
  const strays = between.join('').match(/[\x80-\xff]/g)?.length ?? 0;
  if (sequences.length <= strays) return fromWindows1252(latin1);
  return between
    .map((part, at) => fromWindows1252(part) + Buffer.from(sequences[at] ?? '', 'latin1').toString())
    .join('');
}

/** Line by line, so that one pasted line of a legacy code page does not garble the UTF-8 around it. */
function decodeLegacy(bytes: Buffer, diagnostics: Diagnostic[]): string {
  let firstLegacyLine = 0;
  const lines = bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .split('\n')
    .map((latin1, index) => {
      const raw = Buffer.from(latin1, 'latin1');
      if (isUtf8(raw)) return raw.toString();
      firstLegacyLine ||= index + 1;
      return decodeMixed(latin1);
    });
  const line = lines[firstLegacyLine - 1]!;
  diagnostics.push(
    warning('encoding', 'the file is not valid UTF-8, so it was read as Windows-1252', {
      ...positionAt(line, line.search(/\P{ASCII}/u)),
      line: firstLegacyLine,
      hint: 'If any letters came out wrong, it is in another code page. Saving it as UTF-8 settles it.',
    }),
  );
  return lines.join('\n');
}
