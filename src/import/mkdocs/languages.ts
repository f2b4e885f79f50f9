import type { Fields } from '../../text/values.js';
import type { ConfigFields } from '../config-text.js';
import { type Move, some } from '../move.js';
import { asFields, asText } from '../project.js';
import { isOff, isOn } from './config.js';

/** A root's `languages`, from the `i18n` plugin. Before its version 1, they were a table by locale. */
export function languagesOf(move: Move, plugins: [string, Fields][]): ConfigFields | undefined {
  const options = plugins.find(([name]) => name === 'i18n')?.[1] ?? {};
  const listed: Fields[] = Array.isArray(options.languages)
    ? options.languages.map(asFields)
    : Object.entries(asFields(options.languages)).map(([locale, own]) => ({ name: own, ...asFields(own), locale }));
  const isDefault = (language: Fields) => isOn(language.default) || language.locale === options.default_language;
  const named = listed.filter(
    ({ locale }) => /^[a-z]{2,3}([-_]\w+)*$/i.test(asText(locale) ?? '') && locale !== 'null',
  );
  const languages = named.toSorted((a, b) => Number(isDefault(b)) - Number(isDefault(a)));
  if (languages.length === 0) return undefined;
  const shown = languages.filter((language) => isDefault(language) || !isOff(language.build));
  move.carry(
    `The languages ${some(
      shown.map(({ locale }) => String(locale)),
      12,
    )}`,
  );
  if (options.nav_translations || languages.some((language) => language.nav ?? language.nav_translations)) {
    move.leave(
      'The translated titles of the menu',
      'Give each language its own "nav", or leave the titles to the pages.',
    );
  }
  const entries = languages.map((language, at) => {
    const title = asText(language.site_name);
    const own = { title: asText(language.name), site: title && { title } };
    // A language that is not built still owns its files, which would else be pages of the first.
    if (!shown.includes(language)) return [language.locale, { ...own, exclude: ['**'] }];
    return [
      language.locale,
      { ...own, untranslated: at > 0 && !isOff(options.fallback_to_default) ? 'redirect' : undefined },
    ];
  });
  return Object.fromEntries(entries);
}
