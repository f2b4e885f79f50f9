// A segment may hold ' ( ) and the comma, but they would end a CSS url() or a srcset entry.
const UNSAFE_IN_SEGMENT = /[^\w.~!$&*+;=:@-]+/g;
const UNSAFE_IN_URI = /[^\w.~!$&'()*+,;=:@/?%-]+|%(?![\da-f]{2})/gi;
const UNRESERVED = /[\w.~-]/;
const LONE_SURROGATE = /\p{Surrogate}/gu;
const TAIL = '%[89ab][\\da-f]';
/** The escapes of one character, if its bytes have the outline of UTF-8. */
const ESCAPED_CHARACTER = new RegExp(
  `%[0-7][\\da-f]|%[cd][\\da-f]${TAIL}|%e[\\da-f]${TAIL}${TAIL}|%f[0-4]${TAIL}${TAIL}${TAIL}`,
  'gi',
);
/** ASCII, and what RFC 3987 bars from an IRI or a reader could not see: controls, bidi marks, spaces. */
const STAYS_ESCAPED_IN_IRI = /[\p{ASCII}\p{Cc}\p{Cf}\p{Co}\p{Z}\p{Noncharacter_Code_Point}\ufff0-\ufffd]/u;

/** Replaces lone surrogates with U+FFFD, as Node does when it writes UTF-8. */
export function toWellFormed(text: string): string {
  return text.replace(LONE_SURROGATE, '\ufffd');
}

function escapeRun(run: string): string {
  return encodeComponent(run).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}

/** Turns one name into one path segment. */
export function encodeSegment(name: string): string {
  return name.replace(UNSAFE_IN_SEGMENT, escapeRun);
}

/** Escapes every delimiter, so that the text can stand in any part of a URI. */
export function encodeComponent(text: string): string {
  return encodeURIComponent(toWellFormed(text));
}

/** Escapes what no part of a URI may hold, and keeps the escapes that are already there. */
export function encodeIllegal(text: string): string {
  return text.replace(UNSAFE_IN_URI, escapeRun);
}

/** Decodes escapes, or gives `undefined` unless all of them are complete and spell UTF-8. */
export function decodeStrictly(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Decodes the escapes that spell UTF-8 and leaves the others as written. */
export function decode(text: string): string {
  if (!text.includes('%')) return text;
  return decodeStrictly(text) ?? text.replace(ESCAPED_CHARACTER, (escapes) => decodeStrictly(escapes) ?? escapes);
}

/** Decodes only visible non-ASCII characters, so the URI keeps its meaning. */
export function decodeForIri(text: string): string {
  return text.replace(ESCAPED_CHARACTER, (escapes) => {
    const character = decodeStrictly(escapes);
    return character === undefined || STAYS_ESCAPED_IN_IRI.test(character) ? escapes : character;
  });
}

/** RFC 3986, 6.2.2: upper-case hex, and no escapes for unreserved characters. */
export function normalizeEscapes(text: string): string {
  return text.replace(/%([\da-f]{2})?/gi, (escape, hex: string | undefined) => {
    // Left alone, a stray % could form a new escape with the digits decoded after it.
    if (hex === undefined) return '%25';
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return UNRESERVED.test(character) ? character : escape.toUpperCase();
  });
}
