import { posix } from 'node:path';
import { styled } from '../../site/name-styles.js';
import { matcher } from '../../sources/globs.js';
import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import { type Move, some } from '../move.js';
import { asText, asTexts } from '../project.js';
import { isBranch, literal, type OldPage, type OldSite } from './old-site.js';
import { ended, isUgly, patternFor, translated, undated } from './patterns.js';
import { at, isOn } from './settings.js';
import { SINCE } from './version.js';

const DATED = '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]-*';
const DATE_KEYS = ['date', 'publishdate', 'pubdate', 'published', 'lastmod', 'modified'];

/** The styles for some names. In a title a run of spaces is one hyphen, but in these each space is, in newer releases. */
export function nameStyles({ settings, versions }: OldSite, names: string[]): string[] {
  const differs =
    versions.last >= SINCE.pageTree &&
    names.some((name) => styled(name, ['plain']) !== styled(name, ['hyphens', 'plain']));
  const unaccented = isOn(settings.removepathaccents) ? ['unaccented'] : [];
  return [
    ...(differs ? ['hyphens'] : []),
    ...unaccented,
    'plain',
    ...(isOn(settings.disablepathtolower) ? [] : ['lower']),
  ];
}

/** Whether the listing at a path is a file beside its folder. */
export const isUglyListing = (site: OldSite, path: string): boolean =>
  site.versions.last < SINCE.folderListings && isUgly(site, path);

type Rules = Record<string, string>;

const USUAL = '/:folder/:{slug,name}';

/** The rules for pages that are no listings. `sections` are sorted, so that the deeper of two comes later. */
function pageRules(site: OldSite, pages: OldPage[], sections: string[], datesNames: boolean, move: Move): Rules {
  const rules: Rules = {};
  const isAllUgly = isOn(site.settings.uglyurls);
  const ownOf = (folder: string, name: string) => {
    const path = posix.join(folder, name);
    const pattern = patternFor(site, 'page', path);
    return pattern && ended(translated(site, pattern, folder, move), isUgly(site, path));
  };
  if (isAllUgly) rules['**'] = ended(USUAL, true);
  if (datesNames) rules[`**/${DATED}`] = ended('/:folder/:slug', isAllUgly);
  const top = ownOf('', 'page');
  if (top) rules['*.{md,markdown,html}'] = top;
  const ofSection = new Map([['', top]]);
  const sectionOf = (path: string) => sections.findLast((folder) => path.startsWith(`${folder}/`)) ?? '';
  for (const folder of sections) {
    const own = ownOf(folder, 'page');
    ofSection.set(folder, own);
    const isDeep = folder.includes('/');
    if (isDeep ? own === ofSection.get(sectionOf(folder)) : !own && isUgly(site, folder) === isAllUgly) continue;
    const pattern = own ?? ended(`/${encodeURI(folder)}${USUAL}`, isUgly(site, folder));
    rules[`${literal(folder)}/**`] = pattern;
    const bySlug = pattern.replace(/:\{slug,\w+\}/g, ':slug');
    if (datesNames && bySlug !== pattern) rules[`${literal(folder)}/**/${DATED}`] = bySlug;
  }
  for (const { path } of pages.filter((page) => !isBranch(page))) {
    // A target may name single pages.
    const [folder, name] = [sectionOf(path), path.replace(/(\/index)?\.\w+$/, '')];
    const own = name !== folder && ownOf(folder, posix.relative(folder, name));
    if (own && own !== ofSection.get(folder)) rules[literal(path)] = own;
    // A bundle at the top is a page of no section.
    if (name === folder && top) rules[`@(${literal(folder)})/index.*`] = top;
    // Only the top one is for a host to find.
    if (path.endsWith('/404.md')) {
      rules[literal(path)] = ended(`/${encodeURI(posix.dirname(path))}/:slug`, isUgly(site, path));
    }
  }
  return rules;
}

function permalinksOf(site: OldSite, pages: OldPage[], datesNames: boolean, move: Move): Rules {
  const tops = pages.flatMap(({ path }) => (path.includes('/') ? path.split('/')[0]! : []));
  const folders = [...new Set([...tops, ...pages.filter(isBranch).map(({ path }) => posix.dirname(path))])];
  const sections = folders.filter((folder) => folder !== '.').sort();
  const rules = pageRules(site, pages, sections, datesNames, move);
  const hasSlug = pages.some((page) => isBranch(page) && page.matter.slug);
  if (hasSlug || unlessEmpty(rules)) rules['**/_index.*'] = '/:path/';
  if (unlessEmpty(rules) && pages.some(({ path }) => /^index\.\w+$/.test(path))) rules['index.*'] = '/';
  for (const folder of sections) {
    const isFile = isUglyListing(site, folder);
    const pattern = patternFor(site, 'section', folder);
    if (!pattern && !isFile) continue;
    const own = pattern ? translated(site, pattern, folder, move) : `/${encodeURI(folder)}`;
    // Below the glob's own folder a listing has no name, so the folder is left open.
    const glob = folder.replace(/[^/]+$/, (name) => `@(${literal(name)})`);
    rules[`${own.includes('name') ? glob : literal(folder)}/_index.*`] = ended(own, isFile);
  }
  return rules;
}

/** The keys of a root that decide where its pages go. */
export function urlKeys(site: OldSite, pages: OldPage[], move: Move): ConfigFields {
  const written = asTexts(at(site.settings, 'frontmatter.date') ?? ':default').map((key) => key.toLowerCase());
  const dateKeys = written
    .flatMap((key) => (key === ':default' ? DATE_KEYS : key.startsWith(':') ? [] : key))
    .filter(
      (key, index, all) =>
        all.indexOf(key) === index && pages.some(({ matter }) => /^\d/.test(asText(matter[key]) ?? '')),
    );
  const needsKeys = pages.some(({ matter }) => (dateKeys.find((key) => matter[key]) ?? 'date') !== 'date');
  const permalinks = permalinksOf(site, pages, written.includes(':filename'), move);
  const urlNames = nameStyles(
    site,
    pages.map(({ path }) => path.replace(/\.\w+$/, '')),
  );
  for (const [glob, pattern] of urlNames.includes('hyphens') ? Object.entries(permalinks) : []) {
    permalinks[glob] = pattern.replaceAll(':title', ':{title|plain}').replaceAll(',title}', ',title|plain}');
  }
  if (site.settings.permalinks) move.carry('The permalink patterns');
  const filled = pages.filter(({ matter }) => /\/:[a-z]/.test(asText(matter.url) ?? '')).map(({ path }) => path);
  if (filled.length > 0) {
    move.leave(`The placeholders in the "url" of ${some(filled)}`, 'Write each URL out, or add it to "permalinks".');
  }
  const hasUndated = (glob: string) => {
    const matches = matcher([glob]);
    return pages.some((page) => !isBranch(page) && matches(page.path) && !dateKeys.some((key) => page.matter[key]));
  };
  const patterns = Object.entries(permalinks).map(([glob, pattern]) => [
    glob,
    undated(pattern) !== pattern && hasUndated(glob) ? [pattern, undated(pattern)] : pattern,
  ]);
  return {
    indexNames: pages.some(({ path }) => /(^|\/)readme\.\w+$/i.test(path)) ? ['_index', 'index'] : undefined,
    urlNames: commented('"My Post.md" is at /my-post/.', urlNames),
    permalinks: commented('The last glob that matches a page wins.', unlessEmpty(Object.fromEntries(patterns))),
    urlDates: Object.values(permalinks).some((pattern) => undated(pattern) !== pattern) ? 'written' : undefined,
    dateKeys: needsKeys ? dateKeys : undefined,
  };
}
