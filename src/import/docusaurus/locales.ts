import { posix } from 'node:path';
import { orNothing } from '../../runtime/or-nothing.js';
import type { Fields } from '../../text/values.js';
import { type ConfigFields, unlessEmpty } from '../config-text.js';
import { asFields, asText, asTexts, type Project } from '../project.js';
import type { MenuItem } from '../source-folder.js';

export interface Locale {
  code: string;
  /** Holds its translations. */
  folder: string;
  title: string | undefined;
  /** Its `site`, which every root shares. */
  values: ConfigFields;
}

interface Localized {
  project: Project;
  url: string;
  locales: Locale[];
}

/** The default comes first. A site with one locale has none. */
export function localesOf(i18n: Fields): Locale[] {
  const codes = [...new Set([asText(i18n.defaultLocale) ?? 'en', ...asTexts(i18n.locales)])];
  return (codes.length > 1 ? codes : []).map((code) => {
    const own = asFields(asFields(i18n.localeConfigs)[code]);
    return {
      code,
      folder: posix.join(asText(i18n.path) ?? 'i18n', asText(own.path) ?? code),
      title: asText(own.label),
      values: { lang: asText(own.htmlLang), dir: own.direction === 'rtl' ? 'rtl' : undefined },
    };
  });
}

/** The name of a plugin's folder in that of a locale. */
export const pluginFolder = (kind: string, { id }: Fields): string =>
  `docusaurus-plugin-content-${kind}${(asText(id) ?? 'default') === 'default' ? '' : `-${asText(id)}`}`;

/** A root's `languages`. Docusaurus shows the original at the URL of a missing translation, so that URL redirects. */
export function languagesOf(
  { project, url, locales }: Localized,
  route: string,
  translations?: string,
): Record<string, ConfigFields> | undefined {
  const entries = locales.map(({ code, folder, title, values }, index) => {
    if (index === 0) return [code, { title, site: unlessEmpty(values) }];
    const [top, source] = [`${url}${code}/`, translations && posix.join(folder, translations)];
    const linkBase = translations && new URL(top, 'http://host').pathname;
    const own = { source: source && project.isFolder(source) ? source : undefined, url: top + route, linkBase };
    return [code, { title, ...own, untranslated: 'redirect', site: values }];
  });
  return unlessEmpty(Object.fromEntries(entries));
}

/** The messages of a file that `docusaurus write-translations` made, by their keys. */
function messagesIn(project: Project, file: string): Map<string, string> {
  const all = project.isFile(file) ? asFields(orNothing(() => project.data(file))) : {};
  return new Map(
    Object.entries(all).flatMap(([key, entry]) => asTexts(asFields(entry).message).map((text) => [key, text])),
  );
}

/** A menu with the labels of a locale's file, if that has any for it. */
export function translatedMenu(project: Project, file: string, menu: MenuItem[]): MenuItem[] | undefined {
  const labels = new Map(
    [...messagesIn(project, file)].map(([key, text]) => [
      key.replace(/^sidebar\..*?\.(category|link|doc)\./, ''),
      text,
    ]),
  );
  const translate = (items: MenuItem[]): MenuItem[] =>
    items.map((item) =>
      typeof item === 'string'
        ? item
        : { ...item, title: labels.get(item.title!) ?? item.title, items: item.items && translate(item.items) },
    );
  const own = translate(menu);
  return JSON.stringify(own) === JSON.stringify(menu) ? undefined : own;
}

export function translateNavbar({ project, locales }: Localized, links: { title: string; link: string }[]): void {
  for (const { folder, values } of locales.slice(1)) {
    const messages = messagesIn(project, `${folder}/docusaurus-theme-classic/navbar.json`);
    const own = links.map(({ title, link }) => ({ title: messages.get(`item.label.${title}`) ?? title, link }));
    values.title = messages.get('title');
    if (own.some(({ title }, at) => title !== links[at]!.title)) values.header = { links: own };
  }
}
