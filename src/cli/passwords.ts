import type { Diagnostic } from '../diagnostics/diagnostic.js';

const IN_AUTHORITY = /(:\/\/[^\s:/@]{0,256}:)(?!\d+\/)\S{1,256}(?=@)/g;
const IN_QUERY = /([?&;](?:\w{0,8}password|passwd|pwd|pass)=)[^\s&;'"]+/gi;
const CODE_FILE = /\.([cm]?[jt]s|json)$/i;
const MAY_HOLD_SECRET = /database|passw|secret|\bdb:|:\/\/[^\s:/]{0,256}:(?!\d+[/'"`])/i;

const mask = (text: string) => text.replace(IN_AUTHORITY, '$1***').replace(IN_QUERY, '$1***');

export const withoutPasswords = (diagnostic: Diagnostic): Diagnostic => ({
  ...diagnostic,
  message: mask(diagnostic.message),
  hint: diagnostic.hint && mask(diagnostic.hint),
});

/**
 * The part of a file that may be quoted, with its lines in place. Code can put a password together from any of its
 * lines, so code with a sign of one is not quoted at all.
 */
export function quotable(file: string, text: string): string | undefined {
  if (CODE_FILE.test(file) && MAY_HOLD_SECRET.test(`${file.split('/').at(-1)}\n${text}`)) return undefined;
  return text.replace(/[^\n]+/g, (line) => (mask(line) === line ? line : ''));
}
