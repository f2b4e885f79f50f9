import { fail, warning } from '../../diagnostics/diagnostic.js';
import { styled } from '../../site/name-styles.js';
import { filePath, hasScheme, type OutputPath } from '../../site/output-path.js';
import { fillPattern, placeAt, PLACEHOLDER } from '../../site/patterns.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import type { PageToPlace, SourceRules } from '../../site/source-rules.js';
import { PLACE_KEYS } from '../../site/unrouted-page.js';
import { hasKnownType } from '../../text/content-type.js';
import { type Match, ruleFinder } from './rules.js';
import { isBuiltIn, valuesOf } from './values.js';

export function placer(site: Site, { config }: Root): NonNullable<SourceRules['placePage']> {
  const { permalinks, placeholders = {}, urlNames = [], urlStyle } = config;
  const findRule = ruleFinder(permalinks ?? {});
  const zone = config.urlDates === 'written' ? undefined : site.settings.timezone;

  function fill(pattern: string, page: PageToPlace, match: Match | undefined): string | undefined {
    const spelledOut = pattern.replace(PLACEHOLDER, (written, _, name: string | undefined) => {
      if (name === undefined || match?.captured.has(name)) return written;
      if (Object.hasOwn(placeholders, name)) return `:{${placeholders[name]}}`;
      if (isBuiltIn(name)) return written;
      const hint = `For a key of front matter, write ":{${name}}". A plain ":" is written %3A.`;
      return fail('bad-place', `"${pattern}" holds the unknown placeholder ":${name}"`, { hint });
    });
    // The page of a folder stays in it.
    const forPage = page.isFolderPage ? spelledOut.replace(/(:path|:\{path[^,}]*\})\.html$/, '$1/') : spelledOut;
    return fillPattern(forPage, valuesOf(page, match, zone));
  }

  function named(place: OutputPath): OutputPath {
    if (urlNames.length === 0) return place;
    const [, stem, ending] = /^(.*?)((?:^|\/)index\.html|\.\w+|)$/s.exec(place.path)!;
    const names = stem!.split('/').map((name) => styled(name, urlNames));
    return { ...place, path: placeAt(`${names.join('/')}/`, urlStyle).path.replace(/\/?index\.html$/, '') + ending };
  }

  function warnUnfilled({ source }: PageToPlace, pattern: string): void {
    const hint = 'Give it the date or key that the pattern needs, or list a second pattern after that one.';
    const details = { file: source ? site.label(source) : site.configLabel, hint };
    site.diagnostics.push(warning('odd-place', `this page has no value for a part of "${pattern}"`, details));
  }

  return (page, usual) => {
    const { matter, namesFile, isFolderPage } = page;
    const key = PLACE_KEYS.find((name) => typeof matter[name] === 'string' && !hasScheme(matter[name]));
    if (key && (!permalinks || page.row)) return undefined;
    const match = findRule(page.path);
    if (!key && (namesFile || (page.stem === '404' && !match?.key.includes('404')))) return undefined;
    if (key) {
      const written = matter[key]!;
      const path = fill(key === 'permalink' ? written : written.replaceAll(':', '%3A'), page, match);
      if (path === undefined) return void warnUnfilled(page, written);
      const place = placeAt(path, urlStyle);
      const namesOtherFile = namesFile && hasKnownType(path) && !path.endsWith('/');
      return namesOtherFile ? filePath(placeAt(path, 'file').path.replace(/(?<=\.\w+)\.html$/, '')) : place;
    }
    for (const pattern of match?.patterns ?? []) {
      const path = fill(pattern, page, match);
      if (path === undefined) continue;
      // With a slug of its own, a folder's page is placed as any other.
      const isFolder = isFolderPage && !path.endsWith('.html') && !(matter.slug && pattern.includes('slug'));
      return named(placeAt(isFolder ? `${path}/` : path, urlStyle));
    }
    if (match) warnUnfilled(page, match.patterns.at(-1)!);
    return named(usual());
  };
}
