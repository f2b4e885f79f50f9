const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const SPECIAL = /[&<>"']/;

// XML has no way at all to hold these.
// oxlint-disable-next-line no-control-regex
const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

export const escapeHtml = (text: string): string =>
  SPECIAL.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character]!) : text;

const CHARACTERS = Object.fromEntries(Object.entries(ENTITIES).map(([character, entity]) => [entity, character]));

/**
 * Markdown escapes what is in code once more. So the escapes in a value that is printed into Markdown get a spelling
 * that no author uses, by which `settleEscapes` knows them afterwards.
 */
export const markEscapes = (html: string): string =>
  html.replace(/&(?:amp|lt|gt|quot|#39);/g, (entity) => `&#00000${CHARACTERS[entity]!.charCodeAt(0)};`);

export const settleEscapes = (html: string): string =>
  html.includes('#00000')
    ? html.replace(/&(?:amp;)?#00000(3[489]|6[02]);/g, (_, code: string) => ENTITIES[String.fromCharCode(+code)]!)
    : html;

export const dropNonXml = (text: string): string => text.replace(NOT_XML, '');

export const escapeXml = (text: string): string => escapeHtml(dropNonXml(text));

/** One UTF-16 unit as JSON and JavaScript spell it with an escape. */
export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
