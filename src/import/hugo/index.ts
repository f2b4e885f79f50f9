import { orNothing } from '../../runtime/or-nothing.js';
import { matcher } from '../../sources/globs.js';
import { offsetAt } from '../../text/zones.js';
import { commented, type ConfigFields, imported, moduleText, unlessEmpty } from '../config-text.js';
import type { Generator } from '../generator.js';
import { count, type Move, some } from '../move.js';
import { asText, asTexts } from '../project.js';
import { looseness } from '../source-folder.js';
import { moveFiles, placer } from './files.js';
import { cascadeDefaults, excluded, ignoredKeys, scheduleOf } from './hidden.js';
import { addLanguages, hasOwnHost, translationsOf } from './languages.js';
import { listingKeys, taxonomyKeys } from './listings.js';
import { linksNameSources, looksPathsUp, markdownKeys, moveHooks } from './markdown.js';
import { mainMenu, type MenuItem } from './menus.js';
import { type Mount, type OldPage, OldSite } from './old-site.js';
import { redirectOtherVersions } from './other-versions.js';
import { at, findConfig, isOn } from './settings.js';
import { moveShortcodes } from './shortcodes.js';
import { urlKeys } from './urls.js';

export const hugo: Generator = {
  name: 'hugo',
  title: 'Hugo',
  detect: findConfig,
  read(project, move) {
    const site = new OldSite(project);
    const { settings } = site;
    move.oldOutput = asText(settings.publishdir) ?? 'public';
    const url = move.siteUrl(asText(settings.baseurl));
    const place = placer(move, url);
    const hasPrefix = isOn(settings.defaultcontentlanguageinsubdir) && !hasOwnHost(site);
    const prefix = hasPrefix ? `${site.language}/` : '';
    const translations = translationsOf(site);
    const own = contentOf(site, [site, ...translations], 'nav', move);
    const others = translations.map((each) => contentOf(each, [site, ...translations], `nav-${each.language}`, move));
    const { pages, menu } = own;
    const allPages = [own, ...others].flatMap((each) => each.pages);
    move.carry(`${count(allPages.length, 'page source')}, with their URLs, aliases and bundles. Drafts stay hidden`);
    const roots = own.parts.map(({ mount, keys }): ConfigFields => ({ ...place(mount, prefix), ...keys }));
    move.roots.push(...roots);
    if (hasSearch(site)) move.addSearch();

    const logo = firstText(
      site,
      'params.logo',
      'params.logo.image',
      'params.logo.src',
      'params.logo.url',
      'params.label.icon',
    );
    const files = moveFiles(site, allPages, asTexts(logo), place, move);
    if (move.roots.length === 0) move.roots.push(place({ source: 'content', below: '', exclude: [] }));
    move.config.site = siteKeys(
      site,
      pages,
      menu,
      logo && files.has(logo.replace(/^\//, '')) ? logo.replace(/^\/?/, '/') : undefined,
    );
    const zone = asText(settings.timezone);
    move.config.timezone = zone && orNothing(() => offsetAt(0, zone)) !== undefined ? zone : undefined;
    move.config.markdown = markdownKeys(site, allPages, move);
    move.config.collisions = commented('Where two things claim one URL, the first keeps it.', 'warn');
    if (!hasOwnHost(site)) redirectLanguage(site, url, prefix, move);
    if (own.parts[0]?.mount.below === '') redirectOtherVersions(site, own.parts[0].pages, url + prefix, move);
    if (others.length > 0 || site.namesLanguage) addLanguages(own, others, roots, url, move);
    moveShortcodes(site, allPages, move);
    moveHooks(site, move);
    reportTheRest(site, move);
  },
};

const isHtmlWithBraces = ({ path, body }: OldPage) => /\.html$/i.test(path) && /\{[{%]/.test(body);

/** One language's pages and menu, and the keys for each of its content folders, the main one first. */
function contentOf(site: OldSite, languages: OldSite[], navName: string, move: Move) {
  const folders = site.content.map((mount) => {
    const sharing = languages.filter(({ content }) => content.some(({ source }) => source === mount.source));
    const exclude = excluded(
      site,
      mount,
      move,
      sharing.map(({ language }) => language),
    );
    const isOut = matcher(exclude);
    return { mount, exclude, pages: site.pages.filter((page) => page.mount === mount && !isOut(page.path)) };
  });
  const main = folders.find(({ mount }) => mount.below === '');
  const menu = mainMenu(site, main?.pages ?? [], move);
  const parts = folders
    .toSorted((a, b) => Number(b === main) - Number(a === main))
    .map((part) => {
      const nav = part === main && menu.some(({ items }) => items) ? navOf(menu, navName, move) : undefined;
      return { ...part, keys: { ...contentKeys(site, part, part === main, move), nav } as ConfigFields };
    });
  const pages = folders.flatMap((part) => part.pages);
  return { site, parts, menu, pages, values: siteKeys(site, pages, menu, undefined) };
}

function contentKeys(
  site: OldSite,
  part: { mount: Mount; exclude: string[]; pages: OldPage[] },
  isMain: boolean,
  move: Move,
): ConfigFields {
  const { pages } = part;
  const has = (key: string) => pages.some(({ matter }) => matter[key]) || undefined;
  const defaults = isMain ? cascadeDefaults(site, pages, taxonomyKeys(site)) : {};
  // To Hugo, braces in a page are text.
  if (pages.some(isHtmlWithBraces)) defaults['**/*.html'] = { liquid: false };
  const listings = isMain ? listingKeys(site, pages, defaults, move) : { sections: ['.'] };
  return {
    exclude: unlessEmpty(part.exclude),
    ...urlKeys(site, pages, move),
    bundles: true,
    cascade: has('cascade'),
    schedule: commented('Whether future and expired pages stay out.', scheduleOf(site, pages, move)),
    images: commented('The layouts resized images. This needs: npm install sharp', resizesImages(site) || undefined),
    relativeAliases: true,
    linksFirst: linksNameSources(site) ? undefined : commented('A relative link starts at the page’s URL.', 'url'),
    looseLinks:
      hasCasedAliases(pages, move) ||
      looksPathsUp(site) ||
      pages.some(({ matter }) => /^\w[^:]*$/.test(asText(matter.image) ?? '')) ||
      undefined,
    looseFrontMatter: looseness(
      site.project,
      part.mount.source,
      pages.map((page) => ({ ...page, path: page.file })),
    ),
    ignoreKeys: commented('Front matter that Pubmap is not to act on.', unlessEmpty(ignoredKeys(site, pages))),
    ...listings,
    defaults: unlessEmpty(defaults),
  };
}

/** An alias such as /About for about.md gets no file, so links to it must find the page. */
function hasCasedAliases(pages: OldPage[], move: Move): boolean {
  const cased = pages.flatMap(({ path, matter }) => {
    const name = path.replace(/(\/_?index)?\.\w+$/, '').toLowerCase();
    return asTexts(matter.aliases).filter(
      (alias) => alias !== alias.toLowerCase() && alias.toLowerCase().replace(/^\/|\/$/g, '') === name,
    );
  });
  if (cased.length === 0) return false;
  move.leave(
    `The aliases that differ from their pages only in case: ${some(cased, 3)}`,
    'The two cannot share a disk on macOS or Windows. If your host tells them apart, give it a rule for each.',
  );
  return true;
}

const resizesImages = ({ project, themes }: OldSite): boolean =>
  ['layouts', ...themes.map((theme) => `${theme}/layouts`)]
    .flatMap((folder) => project.files(folder).map((file) => `${folder}/${file}`))
    .some((file) => file.endsWith('.html') && /\.(Resize|Fit|Fill|Process)\b/.test(project.text(file) ?? ''));

/** Hugo leads the top to the default language's folder, or that folder to the top. */
function redirectLanguage({ settings, language }: OldSite, url: string, prefix: string, move: Move): void {
  if (isOn(settings.disabledefaultlanguageredirect) || isOn(settings.disabledefaultsiteredirect)) return;
  if (!prefix && settings.languages) move.config.redirects = { [`${url}${language}/`]: url };
  else if (prefix && move.roots.some((root) => root.url === url)) move.config.redirects = { [url]: url + prefix };
  else if (prefix) {
    move.leave(`The redirect from ${url} to ${prefix}`, 'Add a root at that URL, and name it under "redirects".');
  }
}

const navOf = (menu: MenuItem[], name: string, move: Move) =>
  imported(name.replace(/\W/g, '_'), move.addFile(`${name}.ts`, moduleText('The menu.', menu)));

/** Hugo has no search. Its themes turn theirs on with a parameter, or read a JSON index of the home page. */
function hasSearch({ settings }: OldSite): boolean {
  const keys = ['search', 'algolia', 'booksearch', 'enablesearch', 'offlinesearch', 'fuseopts', 'gcs_engine_id'];
  const given = keys.flatMap((key) => at(settings, `params.${key}.enable`) ?? at(settings, `params.${key}`) ?? []);
  if (given.length > 0) return given.some((value) => value && value !== 'false');
  return asTexts(at(settings, 'outputs.home')).some((format) => /^json$|search/i.test(format));
}

const firstText = ({ settings }: OldSite, ...paths: string[]) =>
  paths.map((path) => asText(at(settings, path))).find(Boolean);

function siteKeys(site: OldSite, pages: OldPage[], menu: MenuItem[], logo: string | undefined): ConfigFields {
  const firstLink = ({ link, items }: MenuItem): string | undefined => link ?? items?.map(firstLink).find(Boolean);
  const links = menu.map((item) => ({ title: item.title, link: firstLink(item) }));
  const asked = pages.flatMap(({ body }) =>
    [...body.matchAll(/\{\{[<%]\s*param\s+"?([\w.-]+)/g)].map((found) => found[1]!),
  );
  const params: ConfigFields = {};
  // The pages' own spelling of each key is kept.
  for (const path of asked) {
    const value = at(site.settings.params, path.toLowerCase());
    if (value === undefined || typeof value === 'object' || path.includes('__proto__')) continue;
    const keys = path.split('.');
    const holder = keys
      .slice(0, -1)
      .reduce((fields, key) => (fields[key] = Object.hasOwn(fields, key) ? fields[key] : {}) as ConfigFields, params);
    holder[keys.at(-1)!] = value;
  }
  return {
    title: firstText(site, 'title'),
    description: firstText(site, 'params.description'),
    author: firstText(site, 'params.author.name', 'params.author', 'author.name', 'author'),
    lang: firstText(site, 'locale', 'languagecode') ?? site.language,
    header: unlessEmpty({ logo, links: unlessEmpty(links) }),
    params: unlessEmpty(params),
  };
}

function reportTheRest(site: OldSite, move: Move): void {
  const { themes, missingThemes, mountedFiles } = site;
  const names = ['the layouts', ...themes.map((theme) => `the theme in ${theme}`)];
  move.leave(
    `The look: ${names.join(' and ')}, with their styles and scripts`,
    'The built-in theme takes their place. For your own, write Liquid layouts.',
  );
  if (missingThemes.length > 0) {
    const advice =
      'Its static files and shortcodes are unknown, and paging is a guess. Run "git submodule update --init" or "hugo mod vendor", and import again.';
    move.leave(`What ${some(missingThemes)} adds, since it is not in the project`, advice);
  }
  if (mountedFiles.size > 0) {
    move.leave(
      `The mounts of single files: ${some([...mountedFiles])}`,
      'Copy any that is to be published into a root’s source.',
    );
  }
}
