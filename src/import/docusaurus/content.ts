import { posix } from 'node:path';
import { matcher } from '../../sources/globs.js';
import type { Fields } from '../../text/values.js';
import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import type { Move } from '../move.js';
import { asText, asTexts, type Project } from '../project.js';
import {
  exactGlob,
  allowIncludes,
  ignoredKeys,
  looseness,
  type OldPage,
  pagesIn,
  unlinkedFiles,
} from '../source-folder.js';
import { languagesOf, type Locale } from './locales.js';

/** What the readers of docs, blogs and pages share. */
export interface OldSite {
  project: Project;
  move: Move;
  /** Ends in a slash. */
  url: string;
  urlStyle: 'directory' | 'extensionless' | 'slashless';
  locales: Locale[];
  /** Every page so far. */
  pages: OldPage[];
  /** A link for each doc and each sidebar, by `PLUGIN-ID doc ID` or `PLUGIN-ID sidebar ID`. */
  links: Map<string, string>;
  /** The pages that are React code, each with its path from the site's top. */
  codePages: { file: string; path: string }[];
  /** The files that are published from the site's top, other than pages. */
  topFiles: Set<string>;
  /** Old paths from the site's top, and where each leads. */
  moved: [from: string, to: string][];
  /** The path of each page, from the site's top. */
  pagePaths: string[];
}

const MARKDOWN = /\.mdx?$/;

export const folderOption = (options: Fields, usual: string): string =>
  posix.join(asText(options.path) ?? usual, '.').replace(/\/$/, '');

/** Empty, or a path that ends in a slash. */
export const routeOf = (...parts: (string | undefined)[]): string =>
  posix.join('/', ...parts.map((part) => part ?? ''), '/').slice(1);

/**
 * A root at /blog/ can have no page at /blog, and no blog.html. So one that needs it is put at the site's top, with the
 * route in its patterns. Its pictures go there too, which is refused if one would take another's place.
 */
function mayLift({ topFiles, urlStyle }: OldSite, files: readonly string[]): boolean {
  if (urlStyle === 'directory' || files.some((path) => topFiles.has(path.toLowerCase()))) return false;
  for (const path of files) topFiles.add(path.toLowerCase());
  return true;
}

/**
 * The pages of a plugin's folder, and the keys that any root for one has. `translations` is its folder in that of a
 * locale. Each of the root's patterns must start with `prefix`.
 */
export function contentRoot(
  site: OldSite,
  name: string,
  source: string,
  route: string,
  options: Fields,
  translations: string,
  hasBareTop: (pages: readonly OldPage[]) => boolean = () => false,
) {
  const { project, move, url, urlStyle } = site;
  const own = options.exclude ? asTexts(options.exclude) : ['**/_*'];
  const hidden = source === '.' ? [...own, move.folder] : own;
  const isHidden = matcher(hidden);
  const isIncluded = matcher(options.include ? asTexts(options.include) : ['**']);
  const files = project.files(source).filter((path) => !isHidden(path));
  const pages = pagesIn(project, source, (path) => MARKDOWN.test(path) && !isHidden(path) && isIncluded(path));
  site.pages.push(...pages);
  allowIncludes(project, move, source, pages);
  // A partial is no page, but the pictures beside it are published.
  const isPicture = (path: string) => /\.(png|jpe?g|gif|svg|webp|avif)$/i.test(path);
  const hidesPictures = !options.exclude && project.files(source).some((path) => isHidden(path) && isPicture(path));
  const exclude = [
    ...hidden,
    ...unlinkedFiles(files, pages),
    ...(hidesPictures ? ['!**/*.{png,jpg,jpeg,gif,svg,webp,avif}'] : []),
  ];
  const defaults: Record<string, ConfigFields> = {};
  for (const { path, matter } of pages) if (matter.unlisted === true) defaults[exactGlob(path)] = { noindex: true };
  const isExcluded = matcher(exclude);
  const published = project
    .files(source)
    .filter((path) => !MARKDOWN.test(path) && !/(^|\/)\./.test(path) && !isExcluded(path));
  if (route === '') for (const path of published) site.topFiles.add(path.toLowerCase());
  const isLifted = route !== '' && pages.length > 0 && hasBareTop(pages) && mayLift(site, published);
  const [top, prefix] = isLifted ? ['', `/${route.slice(0, -1).replaceAll(':', '%3A')}`] : [route, ''];
  const languages = languagesOf(site, top, translations);
  for (const language of Object.values(languages ?? {})) {
    if (typeof language.source !== 'string') continue;
    const own = pagesIn(project, language.source, (path) => MARKDOWN.test(path) && !isHidden(path) && isIncluded(path));
    site.pages.push(...own);
    const unlinked = unlinkedFiles(
      project.files(language.source).filter((path) => !isHidden(path)),
      own,
    );
    if (unlinked.some((glob) => !exclude.includes(glob))) language.exclude = [...hidden, ...unlinked];
    language.looseFrontMatter = looseness(project, language.source, own);
  }
  const keys: ConfigFields = {
    name,
    source,
    output: posix.join(move.output, top, '.').replace(/\/$/, ''),
    url: url + top,
    urlStyle: urlStyle === 'directory' ? undefined : urlStyle,
    linkBase: new URL(url, 'http://host').pathname,
    pageExtensions: ['mdx'],
    indexNames: ['index', 'readme'],
    exclude: unlessEmpty(exclude),
    ignoreKeys: ignoredKeys(pages, ['slug', 'draft', 'unlisted']),
    looseFrontMatter: looseness(project, source, pages),
    languages,
  };
  return { pages, files, keys, defaults, languages, prefix };
}

const STAND_INS = 'stand-ins';

/** Writes a plain page for one that Docusaurus made itself, at a path from the site's top. Returns a link to it. */
export function addStandIn({ move, pagePaths }: OldSite, path: string, matter: Fields, body: string): string {
  const name = `${path.replace(/^\/|\/$/g, '') || 'index'}.md`;
  pagePaths.push(`/${name}`.replace(/((?<=\/)index)?\.md$/, ''));
  const lines = Object.entries(matter).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`);
  move.addFile(`${STAND_INS}/${name}`, `---\n${lines.join('')}---\n\n${body}\n`);
  return `@${STAND_INS}/${name}`;
}

/** Call it after the last `addStandIn`. */
export function addStandInRoot(site: OldSite): void {
  const { move, url, urlStyle } = site;
  const source = `${move.folder}/${STAND_INS}`;
  if (![...move.files.keys()].some((path) => path.startsWith(`${source}/`))) return;
  const keys = {
    source,
    output: move.output,
    url,
    urlStyle,
    linkBase: new URL(url, 'http://host').pathname,
    indexNames: ['index'],
    defaults: { '**': { listing: false } },
    nav: [],
  };
  move.roots.push({
    ...keys,
    source: commented('Plain pages for those that Docusaurus made itself.', source),
    languages: languagesOf(site, ''),
  });
}

export const markdownLink = (title: string, link: string): string =>
  `[${title.replace(/[[\]<\\]/g, '\\$&')}](<${link}>)`;
