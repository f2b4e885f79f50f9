/** Orders by UTF-16 code unit, so that no locale can change an output. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Letters that Unicode does not take apart, as a dictionary files them. */
const FILED_AS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  þ: 'th',
  ς: 'σ',
};

const unaccented = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    // Й is a letter of its own.
    .replaceAll('и\u0306', 'й')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøđðħıłþς]/g, (letter) => FILED_AS[letter]!);

function keyOfPart(part: string): string {
  if (part === '/') return '\x01';
  if (/^[\s_-]/.test(part)) return ' ';
  if (!/^\d/.test(part)) return `!${part}`;
  const digits = part.replace(/^0+/, '');
  return `0${String.fromCharCode(Math.min(digits.length + 1, 0xffff))}${digits}`;
}

/**
 * A key whose order by code unit is a person's: 2 before 10, punctuation before digits before letters, and accents and
 * then case only to break a tie. `Intl.Collator` is slow to start, and its tables differ between releases of Node.
 */
export function naturalKey(text: string): string {
  const isAscii = /^[ -~]*$/.test(text);
  const lower = text.toLowerCase();
  const letters = (isAscii ? lower : unaccented(text)).replace(/\d+|[^\p{L}\p{M}]/gu, keyOfPart);
  return `${letters}\0${isAscii ? lower : lower.normalize('NFD')}\0${text}`;
}

export const compareNaturally = (a: string, b: string): number => compareText(naturalKey(a), naturalKey(b));
