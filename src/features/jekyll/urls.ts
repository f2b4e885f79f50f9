import { posix } from 'node:path';
import { fail } from '../../diagnostics/diagnostic.js';
import { Uri } from '../../location/index.js';
import { NAME_STYLES } from '../../site/name-styles.js';
import { checkedNames, filePath, type OutputPath, styledPath } from '../../site/output-path.js';
import { DATE_PARTS } from '../../site/patterns.js';
import { strftime } from '../../text/strftime.js';

const ascii = (text: string) => NAME_STYLES.dashed(text.replace(/[^a-z\d]+/gi, ' '));

const SLUG_MODES = new Map<string, (text: string) => string>([
  ['raw', (text) => text.replace(/\s+/g, '-').replace(/^-|-$/g, '')],
  ['default', NAME_STYLES.slug],
  ['pretty', NAME_STYLES.dashed],
  ['ascii', ascii],
  ['latin', (text) => ascii(NAME_STYLES.unaccented(text).replaceAll('ß', 'ss'))],
]);

export const slugify = (text: string, mode = 'default'): string => (SLUG_MODES.get(mode)?.(text) ?? text).toLowerCase();

const POST_STYLES = new Map([
  ['date', '/:categories/:year/:month/:day/:title:output_ext'],
  ['pretty', '/:categories/:year/:month/:day/:title/'],
  ['ordinal', '/:categories/:year/:y_day/:title:output_ext'],
  ['weekdate', '/:categories/:year/W:week/:short_day/:title:output_ext'],
  ['none', '/:categories/:title:output_ext'],
]);

export const postPattern = (style: string): string => POST_STYLES.get(style) ?? style;

/** What the site's `permalink` puts after the name of a page, or of a collection's item. */
export const endingOf = (style: string): string => /(\/|:output_ext)$/.exec(postPattern(style))?.[0] ?? '';

export type Placeholders = Record<string, string | (() => string)>;

export const dateParts = (time: () => number, zone: string): Placeholders =>
  Object.fromEntries(Object.entries(DATE_PARTS).map(([name, format]) => [name, () => strftime(time(), format, zone)]));

const escapePath = (path: string) => encodeURI(path.replace(/\p{Cs}/gu, '\ufffd')).replace(/[?#]/g, encodeURIComponent);

/** A URL below the site's own, as templates see it. */
export function urlFrom(pattern: string, parts: Placeholders): string {
  const filled = pattern.replace(/:([a-z_]+?)(_?)(?![a-z_])/g, (written, name: string, rest: string) => {
    if (!Object.hasOwn(parts, name)) return written;
    const part = parts[name]!;
    return escapePath(typeof part === 'string' ? part : part()) + rest;
  });
  return `/${filled}`.replaceAll('..', '/').replaceAll('./', '').replace(/\/+/g, '/');
}

/** The file for a URL. `ending` is added to one that lacks it. */
export function placeOf(url: string, ending: string): OutputPath {
  const path = checkedNames(Uri.decode(url), (problem, hint) =>
    fail('bad-place', `"${url}" ${problem}`, { hint }),
  ).join('/');
  if (url.endsWith('/') || path === '') return filePath(posix.join(path, `index${ending}`));
  if (path.endsWith(ending)) return filePath(path);
  return ending === '.html' ? styledPath(path, 'extensionless') : filePath(path + ending);
}
