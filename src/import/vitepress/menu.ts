import { posix } from 'node:path';
import { textOfHtml } from '../../markup/html-scan.js';
import { hasScheme } from '../../site/output-path.js';
import { titleFromName } from '../../site/page.js';
import type { Fields, Value } from '../../text/values.js';
import { unlessEmpty } from '../config-text.js';
import { asFields, asList, asText } from '../project.js';
import type { MenuItem } from '../source-folder.js';

type Entry = Exclude<MenuItem, string>;

function entriesOf(items: Value | undefined, outerBase = ''): Entry[] {
  return asList(items).flatMap((item): Entry[] => {
    const { text, link: written, items: inner, base: ownBase } = asFields(item);
    const base = asText(ownBase) ?? outerBase;
    const path = typeof written === 'string' && (written || base) ? written : undefined;
    const link = path === undefined || hasScheme(path) ? path : posix.join('/', base + path);
    const title = asText(text) && textOfHtml(asText(text)!).trim();
    const children = entriesOf(inner, base);
    if (!title && !link) return children;
    return link || children.length > 0 ? [{ title: title || undefined, link, items: unlessEmpty(children) }] : [];
  });
}

const linksIn = (entries: readonly MenuItem[]): Entry[] =>
  (entries as Entry[]).flatMap((entry) => [...(entry.link ? [entry] : []), ...linksIn(entry.items ?? [])]);

/** The top bar's links. A drop-down has no place there, and goes into the menu. */
export const headerLinks = (theme: Fields): Entry[] =>
  entriesOf(theme.nav).filter(({ title, items }) => title && !items);

/** One menu of all sidebars, each under the name that the top bar has for it. */
export function menuOf(theme: Fields): MenuItem[] {
  const bar = entriesOf(theme.nav);
  const sidebars = Array.isArray(theme.sidebar)
    ? [['/', theme.sidebar] as const]
    : Object.entries(asFields(theme.sidebar));
  const seen = new Set<string>();
  const groups = sidebars.flatMap(([prefix, sidebar]) => {
    const items = entriesOf(Array.isArray(sidebar) ? sidebar : [sidebar]);
    // Several folders may show the same sidebar.
    if (items.length === 0 || seen.size === seen.add(JSON.stringify(items)).size) return [];
    const folder = posix.join('/', prefix);
    if (folder === '/' || sidebars.length === 1 || (items.length === 1 && items[0]!.items)) return items;
    const title = linksIn(bar).find(({ link }) => link!.startsWith(folder))?.title;
    return [{ title: title ?? titleFromName(posix.basename(folder)), items }];
  });
  return [...groups, ...bar.filter(({ items }) => items)];
}
