import type { LiquidExtension } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import { Html, Link } from '../../render/liquid/html.js';
import { QUESTIONS } from '../../render/questions.js';
import { asPage, type Page } from '../../site/page.js';
import type { Route } from '../../site/route.js';
import { escapeHtml } from '../../text/escape.js';
import { menuBlock, menuTrail } from './menu.js';

interface NavFields {
  title: string;
  url: Link;
  /** It is the page that is being rendered. */
  current: boolean;
  /** The page that is being rendered is it, or is below it. */
  active: boolean;
  /** A folder with no page of its own; `url` leads to the first page in it. */
  group: boolean;
  /** It stands for the entries of a long folder that are not shown. */
  more: boolean;
  children: NavItem[];
}

type NavItem = Html & NavFields;

const MORE = { title: '…', current: false, active: false, group: false, more: true };

/** An item prints as its own `li`, since a loop in Liquid would cost more than all the rest of a page. */
function navItem(fields: NavFields, marks = ''): NavItem {
  const { title, url, current, active, children } = fields;
  const state = current ? ' aria-current="page"' : active ? ' aria-current="true"' : '';
  const link = `<a href="${escapeHtml(url.valueOf())}"${state}${marks}>${escapeHtml(title)}</a>`;
  const inner = children.length > 0 ? `<ul>${children.join('')}</ul>` : '';
  return Object.assign(new Html(`<li>${link}${inner}</li>`), fields);
}

/**
 * An entry that is closed, and not on the way to the page, is the same for all pages that spell its link alike.
 * It is frozen, so that they can share a partial that is given it.
 */
const plainItems = new WeakMap<object, NavItem>();

const folderNames = new WeakMap<Route, string>();

/** Kept, since a key that is made anew for each entry of each page's menu is slow to look up. */
function folderNamedBy(target: Route | undefined): string {
  if (!target) return '/';
  if (!folderNames.has(target)) folderNames.set(target, `${asPage(target)?.name}/`);
  return folderNames.get(target)!;
}

/** The attributes of a link to a page in another language. A title from the config may be in either. */
function languageMarks(from: Route, target: Route | undefined, title: string): string {
  const [own, { lang, dir } = {}] = [from.root.config.site?.lang, target?.root.config.site];
  if (!own || !lang || lang === own) return '';
  const text =
    asPage(target)?.title === title ? ` lang="${escapeHtml(String(lang))}" dir="${escapeHtml(String(dir))}"` : '';
  return ` hreflang="${escapeHtml(String(lang))}"${text}`;
}

/** The menu of a page: a small site's whole tree, or else the top level and the folders on the way to the page. */
function navOf({ reader, linker, route }: Job, page: Page): NavItem[] {
  const { name } = page.root;
  const { isSmall, blocks, first } = reader.ask(menuTrail, page.id)!;

  function more(target: Route | undefined): NavItem[] {
    if (!target) return [];
    const url = linker.to(target);
    if (plainItems.get(target)?.url.valueOf() !== url) {
      plainItems.set(target, navItem({ ...MORE, url: new Link(url), children: [] }, ' aria-label="More pages"'));
    }
    return [plainItems.get(target)!];
  }

  function itemsIn(folder: string): NavItem[] {
    const { entries, before, after } = reader.ask(menuBlock, `${blocks[folder] ?? 0} ${folder}`, name)!;
    const items = entries.map((entry) => {
      const { title, page: target, suffix = '', isOwnPage, folder: inner } = entry;
      const url = (target ? linker.to(target) : '') + suffix;
      const current = isOwnPage && target === first;
      const active = current || Object.hasOwn(blocks, inner ?? folderNamedBy(target));
      const known = active ? undefined : plainItems.get(entry);
      if (known?.url.valueOf() === url) return known;
      const isOpen = inner !== undefined && (isSmall || active);
      const children = isOpen && (isSmall || Object.hasOwn(blocks, inner)) ? itemsIn(inner) : [];
      const item = navItem(
        {
          title,
          url: new Link(url),
          current,
          active,
          group: !isOwnPage && inner !== undefined,
          more: false,
          children,
        },
        languageMarks(route, target, title),
      );
      if (!active && !isOpen) plainItems.set(entry, Object.freeze(item) as NavItem);
      return item;
    });
    return [...more(before), ...items, ...more(after)];
  }
  return itemsIn('');
}

export const liquid: LiquidExtension = {
  variables: { nav: (page, { job }) => navOf(job, page) },
  rootFields: {
    nav(root, { job }) {
      const home = asPage(job.reader.ask(QUESTIONS.home, root.name));
      return home ? navOf(job, home) : [];
    },
  },
};
