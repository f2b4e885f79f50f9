// What a listing's Go template seems to list, and how many on a page.

import { asText, asTexts } from '../project.js';
import { literal, type OldPage, type OldSite } from './old-site.js';
import type { Kind as AnyKind } from './patterns.js';
import { at } from './settings.js';

type Kind = Exclude<AnyKind, 'page'>;

/** Only in its old places does a layout called "taxonomy" serve terms too. */
const servesTerms = (name: string) => !name.endsWith('taxonomy.html') || /^(_default|taxonomy)\//.test(name);

/** The layouts that Hugo tries for a listing, in their old places and their new. */
function layoutNames(kind: Kind, section = ''): string[] {
  const stems = {
    home: ['index', 'home'],
    section: [section, 'section'],
    taxonomy: ['terms', 'taxonomy'],
    term: ['term', 'taxonomy'],
  }[kind];
  const folders = [
    ...(section ? [`${section}/`] : []),
    ...(kind === 'home' ? [] : [`${kind === 'section' ? kind : 'taxonomy'}/`]),
    '',
    '_default/',
  ];
  const names = folders.flatMap((folder) => [...stems, 'list'].map((stem) => `${folder}${stem}.html`));
  // One that is made for terms wins over a taxonomy's, wherever each lies.
  return kind === 'term'
    ? [...names.filter((name) => name.endsWith('term.html')), ...names.filter(servesTerms)]
    : names;
}

/** The text of a listing's layout, with its base and its partials. There is none if the theme is missing. */
function layoutText(site: OldSite, kind: Kind, section?: string): string | undefined {
  const index = kind === 'home' ? '_index.' : `${section}/_index.`;
  const { type, layout } = (kind !== 'term' && site.pages.find(({ path }) => path.startsWith(index))?.matter) || {};
  const folder = asText(type) ?? section;
  const chosen = asTexts(layout).flatMap((name) => [`${folder}/`, '', '_default/'].map((top) => `${top}${name}.html`));
  const own = site.layout(...chosen, ...layoutNames(kind, folder));
  if (own === undefined) return undefined;
  const texts = new Set([own]);
  for (const text of texts) {
    for (const [, name = ''] of text.matchAll(/\bpartial(?:Cached)?\s+"([^"]+?)(?:\.html)?"/g)) {
      // A head that only links to the next page does not make one.
      if (!/\bhead\b/.test(name)) texts.add(site.layout(`partials/${name}.html`, `_partials/${name}.html`) ?? '');
    }
  }
  return [...texts].join('\n');
}

const PAGINATE = /\.Paginat(?:or|e\s+(?:\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|[^\s()}]+))[ \t]+([^}]*)/;

/** An expression with what the template `above` it gave to its dot and its variables. */
function spelledOut(written: string, above: string): string {
  const withs = [...above.matchAll(/\{\{-?\s*with\s([^}]*)/g)];
  let text = /^\.(?!\w)/.test(written) ? (withs.at(-1)?.[1] ?? '') : written;
  const values = new Map(
    [...above.matchAll(/(\$\w+)\s*:=\s*([^}]*?)[\s-]*\}/g)].map(([, name, value]) => [name, value]),
  );
  for (let depth = 0; depth < 3; depth++) text = text.replace(/\$\w+/g, (name) => values.get(name) ?? name);
  return text;
}

/** A size is a number, or a parameter with or without a default. */
function sizeIn(site: OldSite, value: string): number | undefined {
  const given = [...value.matchAll(/\.Params\.([\w.]+)|\.Param "([\w.]+)"/g)].map(([, path, name]) =>
    at(site.settings.params, (path ?? name)!.toLowerCase()),
  );
  return [...given, /(?<![\w.])\d+/.exec(value)?.[0]].map(Number).find((size) => size > 0);
}

/** How many go on a page of a listing, or 0 if it is not paged. */
export function pageSize(site: OldSite, kind: Kind, section?: string): number {
  const text = layoutText(site, kind, section) ?? (site.missingThemes.length > 0 ? '.Paginator' : '');
  if (!/\.Paginat(e|or)\b/.test(text)) return 0;
  const usual = Number(at(site.settings, 'pagination.pagersize') ?? site.settings.paginate ?? 10) || 0;
  const call = PAGINATE.exec(text);
  return sizeIn(site, call ? spelledOut(call[1]!, text.slice(0, call.index)) : '') ?? usual;
}

const PAGES_THE_SITE = /(?:\.Paginate\s|\$\w+\s*:=)[^}]*[sS]ite\.(?:Regular)?Pages/;

/** The globs of what the home page or a section pages through. A section that lists its own pages has none. */
export function listedSections(
  site: OldSite,
  pages: OldPage[],
  tops: string[],
  section?: string,
): string[] | undefined {
  const text = layoutText(site, section ? 'section' : 'home', section) ?? 'mainSections';
  if (section && (text === layoutText(site, 'section') || !PAGES_THE_SITE.test(text))) return undefined;
  const size = (top: string) => pages.filter(({ path }) => path.startsWith(`${top}/`)).length;
  const main = asTexts(site.settings.mainsections ?? at(site.settings, 'params.mainsections'));
  const named = [...text.matchAll(/"\.?(?:Type|Section)"\s+(?:"(?:==?|eq)"\s+)?"([\w-]+)"/g)].map((found) => found[1]!);
  const largest = tops.toSorted((a, b) => size(b) - size(a)).slice(0, 1);
  const wanted = /mainSections/i.test(text) ? (main.length > 0 ? main : largest) : named;
  const folders = tops.filter((top) => wanted.some((name) => name.toLowerCase() === top.toLowerCase()));
  return folders.length > 0 ? folders.map((top) => `${literal(top)}/**`) : ['**'];
}
