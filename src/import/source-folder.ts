import { posix } from 'node:path';
import { Uri } from '../location/index.js';
import { FRONT_MATTER_KEYS } from '../pipeline/features.js';
import { orNothing } from '../runtime/or-nothing.js';
import { findBlock, findJsonBlock, parseBlock } from '../sources/front-matter.js';
import type { Fields } from '../text/values.js';
import { commented, imported, moduleText } from './config-text.js';
import { type Move, some } from './move.js';
import { asText, asTexts, type Project } from './project.js';

export interface OldPage {
  /** Below its source folder. */
  path: string;
  matter: Fields;
  body: string;
}

/** An entry of a root's `nav`. */
export type MenuItem =
  string | { title?: string | undefined; link?: string | undefined; items?: MenuItem[] | undefined };

/** Front matter with which Pubmap moves, hides or multiplies a page. */
const ACTIVE_KEYS = (
  'permalink url path slug layout draft published unlisted headless build render cascade ' +
  'aliases redirect_from each liquid paginate feed'
).split(' ');

const MEDIA = /\.(png|jpe?g|gif|svg|webp|avif|ico|mp[34]|webm|ogg|mov|wav|woff2?)$/i;
const LONG_MENU = 800;

/** A glob that matches just this path. */
export const exactGlob = (path: string): string => path.replace(/[*?[\]{}()!+@|]/g, '\\$&');

/** A source path as a link, which is how `nav` and `redirects` take it. */
export const linkTo = (path: string): string => path.replace(/[%?#]|^@/g, Uri.encode);

export const pagesIn = (project: Project, folder: string, isPage: (path: string) => boolean): OldPage[] =>
  project
    .files(folder)
    .filter((path) => !/(^|\/)\./.test(path) && isPage(path))
    .map((path) => ({ path, ...project.page(posix.join(folder, path)) }));

/** Its front matter's title, or the `# Heading` that it has. */
export const titleOf = ({ matter, body }: OldPage): string | undefined =>
  asText(matter.title) ??
  /^(?:# +(.+?)[ #]*|(.+)\n=+ *)$/m
    .exec(body.replace(/^(```|~~~)[^]*?^\1/gm, ''))
    ?.slice(1)
    .find(Boolean);

/** `ignoreKeys`, for the keys that pages have and that meant nothing to the old generator, or something else. */
export function ignoredKeys(pages: readonly OldPage[], honoured: readonly string[] = []): unknown {
  const used = new Set(pages.flatMap(({ matter }) => Object.keys(matter).map((key) => key.toLowerCase())));
  const keys = ACTIVE_KEYS.filter((key) => used.has(key) && !honoured.includes(key));
  return keys.length > 0
    ? commented('Front matter that Pubmap would act on, unlike the old generator.', keys)
    : undefined;
}

/** Globs for the files that a bundler would not have published: all but pages, media and what a page links to. */
export function unlinkedFiles(files: readonly string[], pages: readonly OldPage[]): string[] {
  const links = pages.flatMap(
    ({ body }) => body.match(/(?<=\]\(<?|\]: |(?:href|src)=["']|require\(["'])[^\n"'#?)>]+/g) ?? [],
  );
  const linked = new Set(links.map((link) => posix.basename(Uri.decode(link.trim()))));
  const paths = new Set(pages.map(({ path }) => path));
  const isKept = (path: string) => paths.has(path) || MEDIA.test(path) || linked.has(posix.basename(path));
  const visible = files.filter((path) => !/(^|\/)\./.test(path));
  // A glob that names a folder would take all that is in it.
  const keptEndings = new Set(
    visible.filter(isKept).flatMap((path) => path.split('/').map((name) => posix.extname(name))),
  );
  const isWholeKind = (path: string) => /^\.\w+$/.test(posix.extname(path)) && !keptEndings.has(posix.extname(path));
  const others = visible.filter((path) => !isKept(path));
  const endings = [...new Set(others.filter(isWholeKind).map((path) => posix.extname(path).slice(1)))].sort();
  return [
    ...(endings.length === 0 ? [] : [endings.length === 1 ? `**/*.${endings[0]}` : `**/*.{${endings.join()}}`]),
    ...others.filter((path) => !isWholeKind(path)).map(exactGlob),
  ];
}

/** A root's `nav`. A long one goes into a file of its own, so that the config stays short. */
export function menuValue(move: Move, items: MenuItem[], name = 'nav'): unknown {
  if (JSON.stringify(items).length < LONG_MENU) return items;
  const file = move.addFile(`${name}.ts`, moduleText('The menu, in reading order. Add each new page here.', items));
  return imported(name.replace(/\W/g, '_'), file);
}

/** `looseFrontMatter`, if a page has front matter that Pubmap would refuse. */
export function looseness(project: Project, folder: string, pages: readonly OldPage[]): unknown {
  const isRefused = ({ path }: OldPage) =>
    !orNothing(() => {
      const text = project.text(posix.join(folder, path));
      const block = findBlock(text) ?? findJsonBlock(text);
      return !block || parseBlock(text, block, FRONT_MATTER_KEYS);
    });
  return pages.some(isRefused) ? commented('Some pages repeat a key, or give one an odd value.', true) : undefined;
}

const INCLUDED =
  /(?:^\s*<<< +|<!--\s*@include:\s*|-8<-+ +["']|\{%-?\s*include(?:-markdown)?\s+["']|\{![>+-]* *|\bfrom ["'](?:!*raw-loader!)?)([^\s"'#{[:>]+\.\w+)/gm;

/** The places where a build looks for what a file in `beside` takes in, the likeliest first. */
function placesOf(written: string, beside: string, folder: string): string[] {
  if (written.startsWith('@..')) return [posix.join(folder, written.replace('@../', ''))];
  const starts = written.startsWith('@/') ? [folder] : written.startsWith('@site/') ? ['.'] : [beside, '.', folder];
  return starts.map((start) => posix.join(start, written.replace(/^@(site)?\//, '')));
}

/** Adds to `readable` the files outside the project that pages take in by a relative path, at any depth. */
export function allowIncludes(project: Project, move: Move, folder: string, pages: readonly OldPage[]): void {
  const bodies = new Map(pages.map(({ path, body }) => [posix.join(folder, path), body]));
  const outside: string[] = [];
  for (const [file, body] of bodies) {
    const prose = body.replace(/^([ \t]*`{3,})[^]*?^\1/gm, '');
    for (const { 0: line, 1: written = '' } of body.matchAll(INCLUDED)) {
      const places = placesOf(written, posix.dirname(file), folder);
      const found = project.firstFile(...places);
      if (found && /\.mdx?$/.test(found) && !bodies.has(found)) bodies.set(found, project.page(found).body);
      // A missing file, such as one that a script makes, is then a warning and not an error.
      const isMeant = prose.includes(line.trim()) && (!line.startsWith('from') || /\.mdx?$/.test(written));
      const meant = found ?? (isMeant ? places[0] : undefined);
      if (meant?.startsWith('../') && !meant.startsWith(`${folder}/`)) outside.push(meant);
    }
  }
  if (outside.length === 0) return;
  move.config.readable = [...new Set([...asTexts(move.config.readable), ...outside])].sort();
  move.carry('The files outside this folder that pages take in. Check the list in "readable" before you publish');
}

export function leaveDiagrams(move: Move, pages: readonly OldPage[]): void {
  if (!pages.some(({ body }) => /^\s*(```|~~~) ?mermaid\b/m.test(body))) return;
  move.leave('Mermaid diagrams, which show as code', 'Install mermaid, and set "diagrams: true" in "markdown".');
}

/** The old generator followed symlinks out of its folder, as to a README above it. Call it once all roots are known. */
export function followLinks(project: Project, move: Move): void {
  for (const root of move.roots) {
    const { source } = root;
    if (typeof source !== 'string') continue;
    const paths = project.files(source).filter((path) => !/(^|\/)\./.test(path));
    const linked = paths.map((path) => posix.join(source, path)).filter((path) => project.leadsOut(path));
    if (linked.length === 0) continue;
    root.symlinks = 'follow';
    move.carry(
      `Files that symlinks bring in from outside this folder: ${some(linked, 3)}. Check them before you publish`,
    );
  }
}
