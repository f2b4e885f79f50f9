import { posix } from 'node:path';
import { didYouMean, nearest } from '../diagnostics/nearest.js';
import { Uri } from '../location/index.js';
import { isRooted } from './links.js';
import { folderOf } from './output-path.js';
import type { Route } from './route.js';
import { RootIndex, type Site } from './site.js';

interface NameIndex {
  byFolder: Map<string, string[]>;
  byName: Map<string, string[]>;
}

// Past this, a near name is more likely chance than a slip, and the search would be slow.
const MOST_CANDIDATES = 2000;
const indexes = new WeakMap<RootIndex, NameIndex>();

function indexOf(root: RootIndex): NameIndex {
  let index = indexes.get(root);
  if (index) return index;
  indexes.set(root, (index = { byFolder: new Map(), byName: new Map() }));
  const add = (map: Map<string, string[]>, key: string, value: string) =>
    map.get(key)?.push(value) ?? map.set(key, [value]);
  for (const path of root.bySource.keys()) {
    if (path === '' || path.endsWith('/')) continue;
    add(index.byFolder, folderOf(path), posix.basename(path));
    add(index.byName, posix.basename(path), path);
  }
  return index;
}

export const EXTERNAL_HINT = 'If something else serves it, list it under "external" in the config.';

const isPageName = (path: string) => /^(|\.(md|markdown|liquid|html?))$/i.test(posix.extname(path));

const foldedNames = new WeakMap<RootIndex, Map<string, string[]>>();

const PAGE_ENDING = /(?:\/(?:_?index|readme))?\.(?:md|markdown)$/;
const fold = (path: string) => path.normalize().toLowerCase().replace(PAGE_ENDING, '').replace(/[\s_]/g, '-');

/** The source whose path ends in `name`, in any case and with or without a page's ending. The nearest wins. */
export function findByName(site: Site, from: Route, name: string): string | undefined {
  const variants = site.placesOf(from.root, '', from.root);
  return variants.reduce<string | undefined>(
    (found, [root]) => found ?? findNameIn(site.in(root), from, name),
    undefined,
  );
}

function findNameIn(root: RootIndex, from: Route, name: string): string | undefined {
  let byName = foldedNames.get(root);
  if (!byName) {
    foldedNames.set(root, (byName = new Map()));
    for (const path of root.bySource.keys()) {
      if (path === '' || path.endsWith('/')) continue;
      for (const key of new Set([posix.basename(fold(path)), fold(posix.basename(path))])) {
        if (!byName.get(key)?.push(path)) byName.set(key, [path]);
      }
    }
  }
  const folder = folderOf(from.source?.path ?? '');
  const wanted = fold(/^\.\.?\//.test(name) ? posix.join('/', folder, name) : name).replace(/\/$/, '');
  const endsInIt = (path: string) =>
    wanted.startsWith('/') ? `/${path}` === wanted : `/${path}`.endsWith(`/${wanted}`);
  const distance = (path: string) => posix.relative(`/${folder}`, `/${path}`).split('/').length;
  const found = (byName.get(posix.basename(wanted)) ?? []).filter(
    (path) => endsInIt(fold(path)) || endsInIt(folderOf(path).toLowerCase() + fold(posix.basename(path))),
  );
  return found.sort((a, b) => distance(a) - distance(b))[0];
}

/** Advice for a link that leads nowhere. */
export function linkHint(site: Site, from: Route, written: string): string {
  const link = Uri.decode(written).normalize();
  const prefix = isRooted(link) ? link.slice(0, link.indexOf('/') + 1) : '';
  const rootName = prefix.slice(1, -1);
  const root = rootName ? site.rootNamed(rootName) : from.root;
  if (!root) {
    const names = site.roots.map(({ name }) => name);
    return `No root is named "${rootName}". ${didYouMean(rootName, names) ?? `The roots are ${names.join(', ')}.`}`;
  }
  if (link.includes('\\')) return 'Separate the parts of a link with "/".';
  const folder = prefix ? '' : folderOf(from.source?.path ?? from.path);
  const path = posix.join(folder, link.slice(prefix.length)).replace(/\/$/, '');
  const places = ['', '.md', '/index.md'].flatMap((ending) => site.placesOf(root, path + ending, from.root));
  if (places.some(([variant, own]) => site.in(variant).drafts.has(own))) {
    return isPageName(path)
      ? 'That page is a draft, so it is not published.'
      : 'That file belongs to a draft, so it is not published.';
  }

  const { byFolder, byName } = indexOf(site.in(root));
  const name = posix.basename(path);
  const beside = byFolder.get(folderOf(path)) ?? [];
  const asPage = `${name.replace(/\.html$/, '')}.md`;
  const near = beside.length > MOST_CANDIDATES ? undefined : (nearest(name, beside, 2) ?? nearest(asPage, beside, 1));
  const [moved, ...others] = byName.get(name) ?? [];
  const meant = near ? folderOf(path) + near : others.length === 0 ? moved : undefined;
  if (meant) return `Did you mean "${prefix ? prefix + meant : posix.relative(`/${folder}`, `/${meant}`)}"?`;
  return /^(www\.|[\w-]+\.(com|org|net|io)(\/|$))/.test(link)
    ? 'A link to another site starts with "https://".'
    : `Link to a source file, or write the full URL of another site. ${EXTERNAL_HINT}`;
}
