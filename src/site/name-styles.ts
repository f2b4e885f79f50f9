import { fail } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';

const joined = (name: string, gaps: RegExp) => name.replace(gaps, '-').replace(/^-|-$/g, '');

/** Spaces become one hyphen, and none beside a hyphen or at either end. */
function plain(name: string): string {
  const kept = name.replace(/%(?![\da-f]{2})|[^\p{L}\p{Nd}\p{M}\s%._#+~@-]/giu, '');
  return kept
    .trim()
    .replace(/(?<=-)\s+|\s+(?=-)/g, '')
    .replace(/\s+/g, '-');
}

/** Ways to turn a name or a title into one part of a URL. */
export const NAME_STYLES = {
  lower: (name: string) => name.toLowerCase(),
  hyphens: (name: string) => name.replaceAll(' ', '-'),
  unaccented: (name: string) =>
    name
      .normalize('NFD')
      .replace(/\p{Mn}/gu, '')
      .normalize(),
  undated: (name: string) => name.replace(/^\d{2,4}-\d\d?-\d\d?[-_](?=.)/, ''),
  // A second number makes it a version or a date.
  unnumbered: (name: string) => name.replace(/^(?!\d+[-_.]\d)\d+\s*[-_.]+\s*(?=[^-_.\s])/, ''),
  dashed: (name: string) => joined(name, /[^\p{L}\p{M}\p{Nd}._~!$&'()+,;=@]+/gu),
  slug: (name: string) => joined(name, /[^\p{L}\p{M}\p{Nd}]+/gu).toLowerCase(),
  plain,
  words: (name: string) =>
    name
      .replace(/<\/?[^>]*>|[^\p{L}\p{N}_ -]/gu, '')
      .trim()
      .replaceAll(' ', '-')
      .toLowerCase(),
  kebab: (name: string) =>
    joined(
      name
        .replace(/[\u00c0-\u017f]/g, (letter) => letter.normalize('NFD')[0]!)
        .replace(/['’]/g, '')
        .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[a-zA-Z])(?=\d)|(?<=\d)(?=[a-zA-Z])/g, ' '),
      /[^\p{L}\p{M}\p{N}]+/gu,
    ).toLowerCase(),
};

export type NameStyle = keyof typeof NAME_STYLES;
export const STYLE_NAMES = Object.keys(NAME_STYLES) as NameStyle[];

/** A path with the styles applied, in order, to each of its parts. */
export function styled(path: string, styles: readonly string[]): string {
  for (const style of styles) {
    if (!Object.hasOwn(NAME_STYLES, style)) {
      const hint = didYouMean(style, STYLE_NAMES) ?? `The styles are ${STYLE_NAMES.join(', ')}.`;
      fail('bad-place', `no style is named "${style}"`, { hint });
    }
    const apply = NAME_STYLES[style as NameStyle];
    // These make one part of a whole title, slashes and all.
    const isWhole = ['dashed', 'slug', 'words', 'kebab'].includes(style);
    path = isWhole ? apply(path) : path.split('/').map(apply).join('/');
  }
  return path;
}
