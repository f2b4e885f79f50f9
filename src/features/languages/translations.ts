import { warning } from '../../diagnostics/diagnostic.js';
import { question } from '../../render/context.js';
import { linkBetween } from '../../site/links.js';
import { filePath } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import { aim } from '../../site/redirect-page.js';
import type { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { isUnlisted } from '../../sources/hiding.js';
import { fieldIgnoringCase } from '../../sources/page-fields.js';
import { familyOf, langOf, originalsOf } from './variants.js';

/** A page and its translations, in the order of the languages. */
const versionsOf = new WeakMap<Page, Page[]>();

/** An unlisted page is offered to the readers of another language only by a page that is unlisted too. */
const isOffered = (target: Page, from: Page) =>
  target.root === from.root || !isUnlisted(target.matter) || isUnlisted(from.matter);

export const translationsOf = (page: Page): Page[] =>
  versionsOf.get(page)?.filter((other) => other !== page && isOffered(other, page)) ?? [];

const pagesOf = (site: Site, root: Root) =>
  [...site.in(root).byOutput.values()].filter(
    (route): route is Page => route instanceof Page && route.isHtml && !route.continues,
  );

const pathOf = ({ name, row }: Page) => `path ${row?.index ?? ''} ${name}`;

function ownKeyOf({ matter, row }: Page): string | undefined {
  const key = fieldIgnoringCase(matter, 'translationKey');
  if (typeof key !== 'string' && typeof key !== 'number') return undefined;
  return `key ${row?.index ?? ''} ${key}`;
}

function warnOfRival(site: Site, page: Page, rival: Page): void {
  if (!page.source || !rival.source) return;
  const message = `this page and ${site.label(rival.source)} are the same page in "${langOf(page.root)}"`;
  const hint = 'Only that one is linked as the translation. Remove one, or give it a "translationKey" of its own.';
  const found = warning('translation', message, { file: site.label(page.source), hint });
  site.diagnostics.push({ ...found, keys: ['translationKey'] });
}

function pairUp(site: Site, family: Root[]): void {
  const pages = family.flatMap((root) => pagesOf(site, root));
  // A key need be written in only one of the files that have a path.
  const keyOfPath = new Map(
    pages.toReversed().flatMap((page) => (ownKeyOf(page) ? [[pathOf(page), ownKeyOf(page)!]] : [])),
  );
  const groups = new Map<string, Page[]>();
  for (const page of pages) {
    const key = ownKeyOf(page) ?? keyOfPath.get(pathOf(page)) ?? pathOf(page);
    if (!groups.has(key)) groups.set(key, []);
    const group = groups.get(key)!;
    if (group.at(-1)?.root === page.root) warnOfRival(site, page, group.at(-1)!);
    else group.push(page);
  }
  for (const group of groups.values()) {
    for (const page of group) versionsOf.set(page, group);
    // Search engines take only full URLs, of pages that they may index.
    const open = group.filter(
      (page) => page.root.host !== '/' && !page.isNotFoundPage && !page.matter.noindex && !isUnlisted(page.matter),
    );
    if (open.length < 2) continue;
    const alternates = new Map(open.map((page) => [langOf(page.root), page]));
    if (open[0]!.root === family[0]) alternates.set('x-default', open[0]!);
    for (const page of open) page.alternates = alternates;
  }
}

export function pairTranslations(site: Site): void {
  for (const root of originalsOf(site)) if (root.config.language) pairUp(site, familyOf(site, root));
}

export function redirectUntranslated(site: Site): void {
  for (const root of site.roots.filter(({ config }) => config.language?.untranslated)) {
    const original = familyOf(site, root)[0]!;
    for (const page of original === root ? [] : pagesOf(site, original)) {
      if (page.isNotFoundPage || versionsOf.get(page)?.some((other) => other.root === root)) continue;
      const { path, url } = page;
      const address =
        url.endsWith('/') || /\.html?$/i.test(url)
          ? filePath(path).address
          : filePath(path).address === 'folder'
            ? 'slashless'
            : 'extensionless';
      const route = new Route(
        root,
        { path, address },
        { kind: 'redirect', producer: 'text', origin: `the missing translation of "${page.title}"` },
      );
      aim(route, url, linkBetween(route, page));
      site.addIfRoom(route);
    }
  }
}

export const alternatesOf = question({
  name: 'alternates',
  answer: ({ site }, id) =>
    Array.from(site.routes.get(id)?.alternates ?? [], ([lang, { url }]) => [lang, url] as const),
  change: () => 'its translations changed',
});

/** Where a language switch leads from a page: to each translation, or else to that language's first page. */
export const waysOut = question({
  name: 'languages',
  answer({ site }, id) {
    const page = site.page(id);
    if (!page) return [];
    const versions = page.isNotFoundPage ? [] : (versionsOf.get(page.continues ?? page) ?? []);
    const all = [...familyOf(site, page.root), ...site.roots.filter(({ config }) => config.language)];
    return [...new Set(all.map(langOf))].flatMap((lang) => {
      const roots = all.filter((root) => langOf(root) === lang);
      const version = versions.find((other) => langOf(other.root) === lang && isOffered(other, page));
      const target =
        version ??
        roots.map((root) => site.in(root).pageOfFolder('')).find((home) => home && isOffered(home, page)) ??
        roots.map((root) => site.in(root).sortedPages()[0]).find(Boolean);
      return target ? { target, translated: version !== undefined } : [];
    });
  },
  change: () => 'its translations changed',
});
