import { styled } from '../../site/name-styles.js';
import { datePart, isDatePart, type ValueOf } from '../../site/patterns.js';
import type { PageToPlace } from '../../site/source-rules.js';
import { fieldIgnoringCase } from '../../sources/page-fields.js';
import type { Value } from '../../text/values.js';
import type { Match } from './rules.js';

const PAGE_PARTS = ['path', 'folder', 'name', 'section', 'slug', 'title', 'categories'];

/** Days as Go numbers them: Sunday is 0, and none is padded. */
const DAY_NUMBERS = new Map<string, [part: string, wrapsAt: number]>([
  ['weekday', ['w_day', 7]],
  ['i_y_day', ['y_day', Infinity]],
]);

/** The placeholders that need no braces. */
export const isBuiltIn = (name: string): boolean =>
  PAGE_PARTS.includes(name) || DAY_NUMBERS.has(name) || isDatePart(name);

const textsOf = (value: Value | undefined): string[] =>
  [value].flat().flatMap((item) => (item === undefined || typeof item === 'object' ? [] : String(item).trim() || []));

/** The values of a page's placeholders. With no `zone`, a date is taken as it was written. */
export function valuesOf(page: PageToPlace, match: Match | undefined, zone: string | undefined): ValueOf {
  const { matter, folder, stem, isFolderPage } = page;
  const whole = (isFolderPage ? folder.slice(0, -1) : folder + stem).split('/');
  const depth = match?.depth ?? 0;
  const [below, name] = [whole.slice(depth), whole.at(-1)!];
  const date = zone ? matter.date : matter.date?.replace(/(?<=:\d\d(\.\d+)?)(Z|[+-][\d:]+)$/, '');
  const field = (key: string) => fieldIgnoringCase(matter, key);
  return (key, isLastChoice) => {
    if (match?.captured.has(key)) return match.captured.get(key);
    if (isDatePart(key)) return datePart(key, date, zone ?? 'UTC');
    const [part, wrapsAt] = DAY_NUMBERS.get(key) ?? [];
    if (part) return date && String(Number(datePart(part, date, zone ?? 'UTC')) % wrapsAt!);
    switch (key) {
      case 'path':
        return below.join('/');
      case 'folder':
        return below.slice(0, -1).join('/');
      case 'name':
        return below.length > 0 ? name : '';
      case 'section':
        return folder.split('/')[0];
      case 'title':
        return page.title;
      case 'slug':
        return textsOf(field(key))[0] ?? (isLastChoice ? styled(name, ['undated']) : undefined);
      case 'categories': {
        const many = field('categories');
        const all = [...textsOf(field('category')), ...textsOf(typeof many === 'string' ? many.split(/\s+/) : many)];
        // A folder that the pattern's key names may be a category too.
        return all.filter((category) => !whole.slice(0, depth).includes(category));
      }
      default: {
        const texts = textsOf(field(key));
        return texts.length > 0 ? texts : undefined;
      }
    }
  };
}
