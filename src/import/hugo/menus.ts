import { type Fields, isFields } from '../../text/values.js';
import { count, type Move, some } from '../move.js';
import { asFields, asList, asText, asTexts } from '../project.js';
import type { OldPage, OldSite } from './old-site.js';
import { isOn } from './settings.js';

export interface MenuItem {
  title: string;
  link: string | undefined;
  items?: MenuItem[] | undefined;
}

/** The entries of each menu, from the config and from front matter. */
function entriesOf(site: OldSite, pages: OldPage[]): Map<string, Fields[]> {
  const menus = new Map<string, Fields[]>();
  const add = (name: string, entry: Fields) => menus.set(name, [...(menus.get(name) ?? []), entry]);
  for (const [name, entries] of Object.entries({ ...asFields(site.settings.menu), ...asFields(site.settings.menus) })) {
    for (const entry of asList(entries)) if (isFields(entry)) add(name, entry);
  }
  for (const { path, matter } of pages.filter((page) => !isOn(page.matter.draft))) {
    const written = matter.menus ?? matter.menu;
    const own = isFields(written)
      ? Object.entries(written)
      : asTexts(written).map((name) => [name.toLowerCase(), {}] as const);
    const url = `/${path.split('/').map(encodeURIComponent).join('/')}`;
    const usual = { name: matter.linktitle ?? matter.title ?? path, weight: matter.weight ?? 0, url };
    for (const [name, entry] of own) add(name, { ...usual, ...asFields(asList(entry)[0]) });
  }
  return menus;
}

function linkOf({ pageref, url }: Fields): string | undefined {
  const link = asText(pageref) ?? asText(url);
  if (link === undefined || link === '#') return undefined;
  return /^([a-z][\w+.-]*:|\/)/i.test(link) ? link : `/${link}`;
}

/** The site's main menu, as a tree. */
export function mainMenu(site: OldSite, pages: OldPage[], move: Move): MenuItem[] {
  const menus = entriesOf(site, pages);
  const names = [...menus.keys()];
  const name =
    ['main', 'header', 'nav', 'navbar', 'top', 'primary'].find((one) => menus.has(one)) ??
    names.find((one) => !/footer|social/.test(one));
  const others = names.filter((other) => other !== name);
  if (others.length > 0) {
    move.leave(`The menus ${some(others)}`, 'Add their links to "nav", or to "site.header.links".');
  }
  const weightOf = ({ weight }: Fields) => Number(weight) || Number.MAX_SAFE_INTEGER;
  const titleOf = (entry: Fields) =>
    asText(entry.name) ?? asText(entry.title) ?? asText(entry.identifier) ?? linkOf(entry) ?? '';
  const entries = (menus.get(name ?? '') ?? []).sort(
    (a, b) => weightOf(a) - weightOf(b) || titleOf(a).localeCompare(titleOf(b), 'en'),
  );
  const idOf = (entry: Fields) => asText(entry.identifier) ?? titleOf(entry);
  // Hugo makes a group for a parent that no entry is.
  for (const parent of new Set(entries.flatMap((entry) => asTexts(entry.parent)))) {
    if (!entries.some((entry) => idOf(entry) === parent)) entries.push({ name: parent });
  }
  const placed = new Set<Fields>();
  const below = (parent: string | undefined): MenuItem[] =>
    entries.flatMap((entry) => {
      if (asText(entry.parent) !== parent || placed.has(entry)) return [];
      placed.add(entry);
      const [link, items] = [linkOf(entry), below(idOf(entry))];
      const title =
        titleOf(entry)
          .replace(/<[^>]*>/g, '')
          .trim() || idOf(entry);
      return link || items.length > 0 ? { title, link, items: items.length > 0 ? items : undefined } : [];
    });
  const menu = below(undefined);
  if (menu.length > 0) move.carry(`The menu "${name}", with ${count(placed.size, 'entry', 'entries')}`);
  return menu;
}
