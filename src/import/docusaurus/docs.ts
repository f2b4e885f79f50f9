import { posix } from 'node:path';
import { titleFromName } from '../../site/page.js';
import type { Fields } from '../../text/values.js';
import { commented } from '../config-text.js';
import { count } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { readScript, reportUnknown } from '../script/read-script.js';
import { exactGlob, linkTo, menuValue, type OldPage } from '../source-folder.js';
import { contentRoot, folderOption, type OldSite, routeOf } from './content.js';
import { pluginFolder, translatedMenu } from './locales.js';
import { type Doc, isFolderDoc, Sidebars, unnumbered } from './sidebars.js';
import { tagIndex, tagsOf } from './terms.js';

interface Version {
  name: string;
  source: string;
  route: string;
  /** Its folder in that of a locale. */
  translations: string;
  sidebars: string | undefined;
  isLatest: boolean;
}

/** The latest comes first. */
function versionsOf({ project }: OldSite, options: Fields, id: string): Version[] {
  const prefix = id === 'default' ? '' : `${id}_`;
  const file = `${prefix}versions.json`;
  const released = project.isFile(file) && !options.disableVersioning ? asTexts(project.data(file)) : [];
  const only = options.onlyIncludeVersions && asTexts(options.onlyIncludeVersions);
  const names = [...released, ...(options.includeCurrentVersion === false ? [] : ['current'])].filter(
    (name) => !only || only.includes(name),
  );
  const latest = asText(options.lastVersion) ?? names[0];
  const versions = names.map((name) => {
    const own = asFields(asFields(options.versions)[name]).path;
    const isCurrent = name === 'current';
    const part = typeof own === 'string' ? own : name === latest ? '' : isCurrent ? 'next' : name;
    const base = typeof options.routeBasePath === 'string' ? options.routeBasePath : 'docs';
    return {
      name: (id === 'default' ? 'docs' : id) + (name === latest ? '' : `-${isCurrent ? 'next' : name}`),
      source: isCurrent ? folderOption(options, 'docs') : `${prefix}versioned_docs/version-${name}`,
      route: routeOf(base, part),
      translations: `${pluginFolder('docs', options)}/${isCurrent ? name : `version-${name}`}`,
      sidebars: isCurrent ? asText(options.sidebarPath) : `${prefix}versioned_sidebars/version-${name}-sidebars.json`,
      isLatest: name === latest,
    };
  });
  return versions.filter(({ source }) => project.isFolder(source)).sort((a, b) => +b.isLatest - +a.isLatest);
}

/** The place of a doc that the root's pattern would put elsewhere. */
function oddPlaceOf({ path, matter }: OldPage, plain: (path: string) => string, site: OldSite): string | undefined {
  const { dir, name } = posix.parse(path);
  const [slug, hasOwnNumbers] = [asText(matter.slug), matter.parse_number_prefixes === false];
  const folder = posix.join('/', hasOwnNumbers ? dir : plain(dir), '/');
  const ended = (place: string) => (site.urlStyle === 'extensionless' ? place.replace(/(?<=.)\/$/, '') : place);
  if (slug?.startsWith('/')) return ended(slug) === slug ? undefined : ended(slug);
  if (!isFolderDoc(path)) return hasOwnNumbers ? posix.join(folder, slug ?? asText(matter.id) ?? name) : undefined;
  if (slug) return ended(posix.join(folder, slug));
  return /^(index|readme)$/i.test(name) && !matter.id && !hasOwnNumbers && ended(folder) === folder
    ? undefined
    : ended(folder);
}

function usualPlaceOf({ path, matter, id }: Doc): string {
  const slug = asText(matter.slug);
  return slug?.startsWith('/')
    ? slug
    : posix.join(posix.dirname(id), slug ?? (isFolderDoc(path) ? '/' : posix.basename(id)));
}

const isTop = (page: OldPage) => /^\.?\/$/.test(usualPlaceOf({ ...page, id: page.path }));

/** A root for each version of one instance of the docs plugin. */
export async function addDocs(site: OldSite, options: Fields): Promise<void> {
  const { project, move } = site;
  const id = asText(options.id) ?? 'default';
  const hasNumbers = options.numberPrefixParser !== false;
  const plain = hasNumbers ? unnumbered : (path: string) => path;
  const style = hasNumbers ? '|unnumbered' : '';
  for (const version of versionsOf(site, options, id)) {
    const { name, source, route, sidebars: file, isLatest } = version;
    const hasBareTop = (all: readonly OldPage[]) =>
      site.urlStyle === 'extensionless' && all.some((page) => isTop(page));
    const { pages, keys, defaults, languages, prefix } = contentRoot(
      site,
      name,
      source,
      route,
      options,
      version.translations,
      hasBareTop,
    );
    const docs = pages.map((page) => {
      const { dir, name: stem } = posix.parse(page.path);
      const spell = page.matter.parse_number_prefixes === false ? (text: string) => text : plain;
      return { ...page, id: posix.join(spell(dir), asText(page.matter.id) ?? spell(stem)) };
    });
    for (const doc of docs) {
      const place = prefix && isTop(doc) ? '' : oddPlaceOf(doc, plain, site)?.replaceAll(':', '%3A');
      const permalink = place === undefined ? undefined : prefix + place;
      if (permalink) defaults[exactGlob(doc.path)] = { ...defaults[exactGlob(doc.path)], permalink };
      if (doc.matter.draft !== true) {
        site.pagePaths.push(place === '' ? prefix : posix.join('/', route, place ?? usualPlaceOf(doc)));
      }
      if (isLatest) site.links.set(`${id} doc ${doc.id}`, `@${name}/${linkTo(doc.path)}`);
    }

    const script = file && project.isFile(file) ? await readScript(project, file) : undefined;
    if (script) reportUnknown(move, file!, script, /./);
    const automatic = options.sidebarPath === false ? {} : { defaultSidebar: [{ type: 'autogenerated' }] };
    const sidebars = new Sidebars(site, version, docs);
    const menus = Object.entries(asFields(script?.value ?? automatic)).map(([key, items]) => ({
      key,
      items: sidebars.menuOf(items),
    }));
    for (const { key, items } of isLatest ? menus : []) {
      const link = sidebars.firstLink(items[0]);
      if (link) site.links.set(`${id} sidebar ${key}`, link);
    }
    const titleFor = (key: string) => titleFromName(key.replace(/^.*\/|(?<=.)[_-]?sidebar$/gi, ''));
    const nav = menus.length === 1 ? menus[0]!.items : menus.map(({ key, items }) => ({ title: titleFor(key), items }));
    for (const { code, folder } of site.locales.slice(1)) {
      const own = translatedMenu(project, `${folder}/${version.translations}.json`, nav);
      if (own) languages![code]!.nav = menuValue(move, own, `nav-${name}-${code}`);
    }
    const taxonomies = tagsOf(site, { source, route, prefix, pages }, options);
    move.roots.push({
      ...keys,
      permalinks: commented('A slug or an id takes the place of the name.', {
        '**': `${prefix}/:{folder${style}}/:{slug,id,name${style}}`,
      }),
      taxonomies,
      defaults: { '**': { listing: false }, ...(taxonomies && tagIndex(site)), ...defaults },
      nav: menuValue(move, nav, `nav-${name}`),
    });
    move.carry(`${count(pages.length, 'page')} in ${source}/, at /${route}, with their menu and heading ids`);
  }
}
