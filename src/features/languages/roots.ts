import { resolve, sep } from 'node:path';
import * as v from 'valibot';
import { folderUrl } from '../../config/resolve.js';
import { type ConfigExtension, mapOf, text } from '../../config/schema.js';
import type { RootConfig, UserRoot } from '../../config/types.js';
import { joinUrl, Uri } from '../../location/index.js';
import { directionOf } from '../../text/scripts.js';
import { type Fields, isFields, toValue } from '../../text/values.js';
import { fold } from './names.js';
import type { LanguageConfig } from './public-types.js';

const code = v.pipe(
  v.string(),
  v.regex(/^[a-z]{2,8}([-_][a-z\d]{1,8})*$/i, 'must be a language code, such as "de" or "pt-BR"'),
);

export function languagesKey(allKeys: v.ObjectEntries): v.ObjectEntries {
  const { name: _, ...rootKeys } = allKeys;
  // Without its default, a key that is left out keeps the root's value.
  const repeated = Object.entries(rootKeys).map(([key, schema]) => [
    key,
    v.optional('wrapped' in schema ? (schema.wrapped as v.GenericSchema) : schema),
  ]);
  const language = v.strictObject({
    title: v.optional(text),
    site: v.optional(mapOf(v.unknown())),
    untranslated: v.optional(v.picklist(['redirect'])),
    ...Object.fromEntries(repeated),
  });
  return { languages: v.optional(v.lazy((input) => (isFields(input) ? mapOf(language, code) : v.array(code)))) };
}

/** The output mirrors the URL, as far as the root's own does. Any other place gets a folder beside the root's. */
function outputFor(url: string, code: string, root: RootConfig): string {
  const namesAfter = (start: string, whole: string) =>
    whole
      .slice(start.length)
      .split('/')
      .filter(Boolean)
      .map((name) => Uri.decode(name));
  let [start, output] = [root.url, root.output];
  while (!url.startsWith(start)) {
    const last = /(?<=^|[^/])\/([^/]+)\/$/.exec(start)?.[1];
    if (!last || !output.endsWith(sep + Uri.decode(last))) return `${root.output}-${code}`;
    [start, output] = [start.slice(0, -last.length - 1), resolve(output, '..')];
  }
  return resolve(output, ...namesAfter(start, url));
}

function urlFor(written: string, root: RootConfig): string {
  const host = Uri.parse(root.url).with({ path: '/' }).toString();
  return folderUrl(written.startsWith('/') ? host + written.slice(1) : written);
}

/** A language is a location, so each becomes a root, with all that a root has of its own. */
export const splitRoot: NonNullable<ConfigExtension['splitRoot']> = (whole, dir, reportAt) => {
  const { languages, ...root } = whole as RootConfig & Pick<UserRoot, 'languages'>;
  if (!languages) return undefined;
  const listed: [string, LanguageConfig][] = Array.isArray(languages)
    ? languages.map((each) => [each, {}])
    : Object.entries(languages);
  if (listed.length === 0) reportAt('languages', '"languages" must list at least one');
  if (root.jekyll) reportAt('languages', 'a Jekyll project cannot have "languages"');
  const sourceOf = ({ source }: LanguageConfig) => (source ? resolve(dir, source) : root.source);
  const roots = listed.map(([code, language], index): RootConfig => {
    if (listed.findIndex(([other]) => fold(other) === fold(code)) < index) {
      reportAt('languages', `"languages" lists "${code}" twice`);
    }
    const { title, site = {}, untranslated, defaults = {}, ...keys } = language;
    const url = keys.url ? urlFor(keys.url, root) : index === 0 ? root.url : joinUrl(root.url, code, '');
    const lang = typeof site.lang === 'string' ? site.lang : code.replaceAll('_', '-');
    const sharing = listed.flatMap(([other, own]) => (sourceOf(own) === sourceOf(language) ? other : []));
    return {
      ...root,
      ...Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)),
      name: index === 0 ? root.name : `${root.name}.${code}`,
      variantOf: root.name,
      source: sourceOf(language),
      output: keys.output ? resolve(dir, keys.output) : outputFor(url, code, root),
      url,
      markdown: { ...root.markdown, ...keys.markdown },
      defaults: { ...root.defaults, ...(toValue(defaults) as Record<string, Fields>) },
      site: { dir: directionOf(lang), ...(toValue(site) as Fields), lang },
      language: { code, title, untranslated, sharing },
    };
  });
  for (const { url, language } of roots) {
    const first = roots.find((other) => other.url === url)!.language!;
    if (first !== language) {
      reportAt('languages', `the languages "${first.code}" and "${language!.code}" are both at ${url}`);
    }
  }
  return roots;
};
