import { posix } from 'node:path';
import { hasScheme } from '../../site/output-path.js';
import { isFields } from '../../text/values.js';
import { type ConfigFields, unlessEmpty } from '../config-text.js';
import { count, type Move, some } from '../move.js';
import { asFields, asText, asTexts } from '../project.js';
import { linkTo } from '../source-folder.js';
import { type Mount, type OldPage, OldSite } from './old-site.js';
import { isOn } from './settings.js';

/** What one language has: the keys for each of its content folders, and the values for `site`. */
interface Content {
  site: OldSite;
  parts: { mount: Mount; pages: OldPage[]; keys: ConfigFields }[];
  values: ConfigFields;
}

const ownSettings = ({ settings, language }: OldSite) => asFields(asFields(settings.languages)[language]);

/** The project as each other language that is not disabled sees it, by weight. */
export function translationsOf(site: OldSite): OldSite[] {
  const disabled = asTexts(site.settings.disablelanguages).map((code) => code.toLowerCase());
  const shared = site.content.map(({ source }) => source);
  const weightOf = (each: OldSite) => Number(ownSettings(each).weight) || Number.MAX_SAFE_INTEGER;
  return site.otherLanguages
    .filter((code) => !disabled.includes(code))
    .map((code) => new OldSite(site.project, code, shared))
    .filter((each) => !isOn(ownSettings(each).disabled))
    .sort((a, b) => weightOf(a) - weightOf(b));
}

/** The URL of the top of a language that is not the default. */
function urlOf(site: OldSite, top: string): string {
  const own = asText(ownSettings(site).baseurl);
  return own && hasScheme(own) ? own.replace(/^\/\//, 'https://').replace(/\/?$/, '/') : `${top}${site.language}/`;
}

/** With a host for each language, none has a prefix. */
export const hasOwnHost = (site: OldSite): boolean =>
  site.otherLanguages.length > 0 && ownSettings(site).baseurl !== undefined;

/** The keys of `own` whose values `usual` does not have. */
const differing = (own: ConfigFields, usual: ConfigFields): ConfigFields =>
  Object.fromEntries(
    Object.entries(own).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(usual[key])),
  );

/** A language's name, and those of its `site` values that are not the config's. */
function namingKeys(site: OldSite, values: ConfigFields, isDefault: boolean): ConfigFields {
  const own = ownSettings(site);
  const { locale, languagecode } = isDefault ? site.settings : own;
  const lang = asText(locale ?? languagecode)?.replaceAll('_', '-');
  const dir = asText(own.direction ?? own.languagedirection);
  const params = isFields(own.params) ? own.params : {};
  return {
    title: asText(own.label ?? own.languagename ?? params.languagename),
    site: unlessEmpty({
      ...values,
      lang: lang === site.language ? undefined : lang,
      dir: dir === 'rtl' ? dir : undefined,
    }),
  };
}

/** Hugo gives a "url" that starts with a slash no prefix, and here a language's pages stay below its own URL. */
function redirectUnprefixed(pages: OldPage[], root: string, top: string, move: Move): void {
  const moved = pages.filter(({ matter }) => asText(matter.url)?.startsWith('/') && !isOn(matter.draft));
  if (moved.length === 0) return;
  const redirects = moved.map(({ matter, path }) => [top + asText(matter.url)!.slice(1), `@${root}/${linkTo(path)}`]);
  move.config.redirects = { ...(move.config.redirects as object), ...Object.fromEntries(redirects) };
  move.leave(
    `The "url" of ${count(moved.length, 'translated page')}, which now starts at its language's prefix: ${some(
      moved.map(({ path }) => path),
      3,
    )}`,
    'Each old URL redirects. Where "url" holds the prefix too, take that out, and the redirect with it.',
  );
}

/** Gives each of the default language's roots its `languages`, with the keys in which they differ. */
export function addLanguages(own: Content, others: Content[], roots: ConfigFields[], url: string, move: Move): void {
  const placed = new Set<object>();
  for (const [index, { mount, keys }] of own.parts.entries()) {
    const root = roots[index]!;
    const languages: ConfigFields = { [own.site.language]: namingKeys(own.site, {}, true) };
    for (const { site, parts, values } of others) {
      const free = parts.filter((each) => !placed.has(each) && each.mount.below === mount.below);
      const part = free.find((each) => each.mount.source === mount.source) ?? free[0];
      if (!part) continue;
      placed.add(part);
      const ownUrl = urlOf(site, url) + encodeURI(mount.below);
      languages[site.language] = {
        ...namingKeys(site, differing(values, own.values), false),
        source: part.mount.source === mount.source ? undefined : part.mount.source,
        url: ownUrl === `${root.url}${site.language}/` ? undefined : ownUrl,
        ...differing({ ...part.keys, exclude: part.keys.exclude ?? [] }, { ...keys, exclude: keys.exclude ?? [] }),
      };
      const name = `${root.name ?? posix.basename(mount.source)}.${site.language}`;
      if (!hasOwnHost(site)) redirectUnprefixed(part.pages, name, url, move);
    }
    root.languages = languages;
  }
  move.carry(
    `The languages ${some(
      [own, ...others].map(({ site }) => site.language),
      12,
    )}, each with its URLs and menu`,
  );
  const lost = others.flatMap(({ parts }) => parts).filter((part) => !placed.has(part) && part.pages.length > 0);
  if (lost.length > 0) {
    move.leave(
      `The translations in ${some(lost.map(({ mount }) => mount.source))}`,
      'The default language has no such folder. Add a root for each.',
    );
  }
  if (hasOwnHost(own.site)) {
    move.leave(
      'The static files, on the hosts of the other languages',
      'Add a root with a copy of them for each host, or link to them as "@static/…".',
    );
  }
}
