import { isDeepStrictEqual } from 'node:util';
import fs from 'fs-extra';
import type { RootConfig } from '../../config/types.js';
import { type ExportsOf, question } from '../../render/context.js';
import { packageFile } from '../../runtime/installation.js';
import { lazy } from '../../runtime/libraries.js';
import { orNothing } from '../../runtime/or-nothing.js';
import { filePath, withContentHash } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { Route, textRoute } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { sha256 } from '../../text/digest.js';
import { isIndexed } from './pages.js';
import { type IndexedPage, type IndexFile, indexFile, slotsFor, WordIndex } from './word-index.js';

/** What a page's job exports. A page that is left out has its language alone, since its search box needs an index. */
export type PageExport = { lang: string; words?: string };

/** A file of an index. It holds its content, and its `params` are a digest of that. */
export class IndexRoute extends Route {
  constructor(
    root: Root,
    path: string,
    readonly file: IndexFile,
  ) {
    super(root, filePath(path), {
      kind: 'generated',
      producer: 'search',
      params: file.digest,
      origin: 'the search index',
    });
  }
}

const script = lazy(() => fs.readFileSync(packageFile('dist/search.js'), 'utf8'));
const stemmers = new Map<string, IndexFile | undefined>();

function stemmerFor(lang: string): IndexFile | undefined {
  const code = lang.split('-')[0]!.replace(/^n[bn]$/, 'no');
  if (!stemmers.has(code)) {
    stemmers.set(
      code,
      orNothing(() => indexFile(fs.readFileSync(packageFile(`dist/stemmers/${code}.js`)))),
    );
  }
  return stemmers.get(code);
}

interface Assets {
  script: Route;
  style: Route;
  /** With a language and a slash after it, the folder of an index. */
  folder: string;
}

const assetsOf = new WeakMap<Root, Assets>();

export const searchAssets = question({
  name: 'search-assets',
  answer({ site }, name) {
    const root = site.rootNamed(name);
    return root && assetsOf.get(root);
  },
  change: () => 'the script or the stylesheet of search changed',
});

export function routeAssets(site: Site): void {
  const { templates, transformDigest } = site.snapshot;
  const outputs = new Set<string>();
  for (const root of site.roots.filter(({ config }) => config.search)) {
    const add = (name: string, text: string) => {
      const path = withContentHash(`assets/${name}`, text + transformDigest);
      const route = textRoute(root, path, text, { kind: 'asset', immutable: true });
      site.addIfRoom(route);
      // Roots that share an output share these two files, but not an index.
      return site.rivalOf(route)!;
    };
    const { output } = root.config;
    assetsOf.set(root, {
      script: add('search.js', script()),
      style: add('search.css', templates.get('theme/search.css')?.text ?? ''),
      folder: `assets/search/${outputs.has(output) ? `${sha256(root.name).slice(0, 8)}.` : ''}`,
    });
    outputs.add(output);
  }
}

/** A watcher's builds share their config, and so its indexes, by language. */
const indexesOf = new WeakMap<RootConfig, Map<string, WordIndex>>();
const routesOf = new WeakMap<IndexFile, IndexRoute>();
const urlsOf = new WeakMap<Route, string>();

function pagesByLanguage(site: Site, root: Root, exportsOf: ExportsOf): Map<string, IndexedPage[]> {
  const languages = new Map<string, IndexedPage[]>();
  for (const route of site.in(root).byOutput.values()) {
    if (!(route instanceof Page)) continue;
    const exported = exportsOf(route.id)?.search as PageExport | undefined;
    if (!exported) continue;
    const { lang, words } = exported;
    if (!languages.has(lang)) languages.set(lang, []);
    // A page whose job failed still has its last words, even if it has since been marked to be left out.
    if (words === undefined || !isIndexed(route)) continue;
    if (!urlsOf.has(route)) urlsOf.set(route, route.url.slice(root.url.length));
    languages.get(lang)!.push({ url: urlsOf.get(route)!, title: route.title, words });
  }
  return languages;
}

export function routeIndexes(site: Site, exportsOf: ExportsOf): Route[] {
  const roots = site.roots.filter(({ config }) => config.search);
  const languagesOf = new Map(roots.map((root) => [root, pagesByLanguage(site, root, exportsOf)]));
  const routes: Route[] = [];
  for (const [root, languages] of languagesOf) {
    const last = indexesOf.get(root.config);
    const indexes = new Map<string, WordIndex>();
    indexesOf.set(root.config, indexes);
    for (const [lang, pages] of languages) {
      const pathIn = (owner: Root, name: string) => `${assetsOf.get(owner)!.folder}${lang}/${name}`;
      const layoutIn = (owner: Root) => owner.location.catfile(pathIn(owner, 'index.json'));
      const others = roots
        .filter((other) => other !== root && other.host === root.host && languagesOf.get(other)!.get(lang)?.length)
        .map((other) => layoutIn(other).toUri().relative(layoutIn(root).uri).toString());
      const stemmer = stemmerFor(lang);
      const layout = { slots: slotsFor(pages.length), stemmer: stemmer !== undefined, others };
      let index = last?.get(lang);
      if (!index || !isDeepStrictEqual(index.layout, layout)) {
        index = new WordIndex(layout);
        if (stemmer) index.files.set('stemmer.js', { ...stemmer });
      }
      index.update(pages);
      indexes.set(lang, index);
      for (const name of [...index.files.keys()].sort()) {
        const file = index.files.get(name)!;
        if (routesOf.get(file)?.root !== root) routesOf.set(file, new IndexRoute(root, pathIn(root, name), file));
        routes.push(routesOf.get(file)!);
      }
    }
  }
  return routes;
}
