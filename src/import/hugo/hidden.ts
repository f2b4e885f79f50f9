import { posix } from 'node:path';
import { orNothing } from '../../runtime/or-nothing.js';
import { matcher } from '../../sources/globs.js';
import type { Fields } from '../../text/values.js';
import type { ConfigFields } from '../config-text.js';
import { count, type Move, some } from '../move.js';
import { asFields, asList, asText, asTexts } from '../project.js';
import { isBranch, isDraft, listingName, literal, type Mount, type OldPage, type OldSite } from './old-site.js';
import { targetPath, targets } from './patterns.js';
import { at, isOn } from './settings.js';
import { SINCE } from './version.js';

const OTHER_FORMATS = /\.(adoc|asciidoc|ad|org|rst|pandoc|pdc|mdown|mmark)$/i;

/** Keys that would move or hide a page here, but not in Hugo. A `layout` names a Go template. */
const FOREIGN_KEYS = [
  'layout',
  'permalink',
  'path',
  'each',
  'redirect_from',
  'unlisted',
  'render',
  'liquid',
  'feed',
  'paginate',
];

export function ignoredKeys({ settings }: OldSite, pages: OldPage[]): string[] {
  const keys = [...FOREIGN_KEYS, ...(isOn(settings.builddrafts) ? ['draft'] : [])];
  return keys.filter((key) => pages.some(({ matter }) => key in matter));
}

/** `ignoreFiles` holds regular expressions for whole paths. One that only names an ending becomes a glob. */
function ignored(site: OldSite, mount: Mount, files: string[], move: Move): string[] {
  return asTexts(site.settings.ignorefiles).flatMap((written) => {
    const ending = /^(?:\.\*)?((?:\\\.|[\w-])+)\$$/.exec(written)?.[1];
    if (ending) return `**/*${ending.replaceAll('\\', '')}`;
    const pattern = orNothing(() => new RegExp(written.replace(/^\(\?i\)/, ''), written.startsWith('(?i)') ? 'i' : ''));
    move.leave(
      `ignoreFiles "${written}", as a rule`,
      `${pattern ? 'What it matches today is' : 'Put its files'} under "exclude". Add a glob there for new files.`,
    );
    const topmost = files.flatMap((path) => {
      const steps = path.split('/').map((_, index, names) => names.slice(0, index + 1).join('/'));
      return steps.find((step) => pattern?.test(posix.join('/', mount.source, step))) ?? [];
    });
    return [...new Set(topmost)].map(literal);
  });
}

/** In older releases a draft section hides all below it. Unless the project is known to be newer, that stays hidden. */
function draftSections(site: OldSite, mount: Mount, move: Move): string[] {
  if (site.versions.first >= SINCE.pageTree || isOn(site.settings.builddrafts)) return [];
  const pages = site.pages.filter((page) => page.mount === mount);
  const folders = pages
    .filter((page) => isBranch(page) && isDraft(page) && !page.matter.cascade)
    .map(listingName)
    .filter((folder) => pages.some((page) => page.path.startsWith(`${folder}/`) && !isDraft(page)));
  if (folders.length > 0) {
    move.leave(
      `The pages below the draft sections ${some(folders)}, which Hugo hid before 0.${SINCE.pageTree}`,
      'To publish them, take their folders out of "exclude".',
    );
  }
  return folders.map(literal);
}

/** The globs of what a content folder holds but must not publish. `sharing` are the languages that are published from it. */
export function excluded(site: OldSite, mount: Mount, move: Move, sharing: string[]): string[] {
  const all = site.filesOf(mount);
  const globs = [...mount.exclude, ...ignored(site, mount, all, move)];
  const isOut = matcher(globs);
  const files = all.filter((path) => !isOut(path));
  const leave = (found: string[], what: string, advice: string) => {
    if (found.length > 0) move.leave(`${count(found.length, 'file')} ${what}: ${some(found, 3)}`, advice);
    globs.push(...found.map(literal));
  };
  leave(
    files.filter((path) => OTHER_FORMATS.test(path)),
    'in other formats than Markdown',
    'Convert each, and take it out of "exclude".',
  );
  leave(
    files.filter((path) => path.endsWith('.gotmpl')),
    'of content adapters',
    'Make those pages from data, with "each".',
  );
  globs.push(...draftSections(site, mount, move));
  for (const code of site.otherLanguages.filter((other) => !sharing.includes(other))) {
    const folder = posix.relative(mount.source, asText(at(site.settings.languages, `${code}.contentdir`)) ?? '..');
    if (folder && !folder.startsWith('..')) globs.push(literal(folder));
    const suffixes = files.flatMap((path) => /\.([\w-]+)\.(?:md|markdown|html)$/.exec(path)?.[1] ?? []);
    const own = [...new Set(suffixes)].filter((suffix) => suffix.toLowerCase() === code);
    globs.push(...own.map((suffix) => `**/*.${suffix}.*`));
    if (own.length > 0) {
      move.leave(
        `The pages with ".${code}" in their names, in ${mount.source}/`,
        'List the language under "languages", and keep its pages in one source.',
      );
    }
  }
  return globs;
}

/** The root's `schedule`. It goes by both ends of a page's time, and Hugo can turn off either. */
export function scheduleOf({ settings }: OldSite, pages: OldPage[], move: Move): boolean | string[] {
  const [showsFuture, showsExpired] = [isOn(settings.buildfuture), isOn(settings.buildexpired)];
  if (showsFuture === showsExpired) return !showsFuture;
  const expiring = pages
    .filter(({ matter }) => matter.expirydate ?? matter.unpublishdate)
    .map(({ path }) => literal(path));
  if (expiring.length === 0) return showsExpired;
  move.leave(
    `${showsFuture ? 'buildFuture' : 'buildExpired'}, for pages that have an expiryDate`,
    'They are listed under "schedule". Add new ones there.',
  );
  return showsFuture ? expiring : ['**', ...expiring.map((glob) => `!${glob}`)];
}

/** The keys of a cascade that matter without the old layouts. */
const ACTING_KEYS = ['draft', 'build', '_build', 'headless', 'sitemap', 'weight', 'date', 'publishdate', 'expirydate'];

function globsOf(target: Fields, pages: OldPage[]): string[] {
  const path = targetPath(target);
  const kindOf = (file: string) => (file.startsWith('_index.') ? 'home' : /\/_index\./.test(file) ? 'section' : 'page');
  const nameOf = (file: string) => file.toLowerCase().replace(/(\/_?index)?\.\w+$/, '');
  const wanted = pages.map((page) => page.path).filter((file) => targets(target, kindOf(file), nameOf(file)));
  // A glob is kept only if it means the same here, page for page.
  const short = [path, `${path}/!(_index).*`, `${path}/_index.*`].find((glob) => {
    const matches = matcher([glob]);
    return (
      pages
        .filter((page) => matches(page.path))
        .map((page) => page.path)
        .join() === wanted.join()
    );
  });
  return short && wanted.length > 0 ? [short] : wanted.map(literal);
}

/** The config's own `cascade`, as `defaults`. */
export function cascadeDefaults(site: OldSite, pages: OldPage[], taxonomies: string[]): Record<string, ConfigFields> {
  const defaults: Record<string, ConfigFields> = {};
  // To Hugo the first rule wins, and here the last.
  for (const rule of asList(site.settings.cascade).map(asFields).reverse()) {
    const fields = Object.entries({ ...asFields(rule.params), ...rule }).filter(
      ([key]) => ACTING_KEYS.includes(key) || taxonomies.includes(key),
    );
    if (fields.length === 0) continue;
    for (const glob of globsOf(asFields(rule.target ?? rule._target), pages)) {
      defaults[glob] = { ...defaults[glob], ...Object.fromEntries(fields) };
    }
  }
  return defaults;
}
