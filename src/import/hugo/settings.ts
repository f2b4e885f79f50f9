import { posix } from 'node:path';
import { orNothing } from '../../runtime/or-nothing.js';
import { fieldOf, type Fields, isFields, merged, type Value } from '../../text/values.js';
import { asFields, asText, type Project } from '../project.js';

const FORMATS = ['toml', 'yaml', 'yml', 'json'];
const named = (...stems: string[]) => stems.flatMap((stem) => FORMATS.map((format) => `${stem}.${format}`));

/** Hugo reads every key in any case. */
export function lowerKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(lowerKeys);
  if (!isFields(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toLowerCase(), lowerKeys(item)]));
}

/** The value at a path such as `markup.goldmark`. */
export const at = (fields: Value | undefined, path: string): Value | undefined =>
  path.split('.').reduce((value, key) => fieldOf(value, key) as Value | undefined, fields);

export const isOn = (value: Value | undefined): boolean => value === true || value === 'true';

export function findConfig(project: Project): string | undefined {
  const own = project.firstFile(...named('hugo', 'config/_default/hugo', 'config/_default/config'));
  const file = own ? undefined : project.firstFile(...named('config'));
  if (!file) return own;
  // Other programs have a file of this name too.
  const settings = asFields(lowerKeys(orNothing(() => project.data(file)) ?? {}));
  const hasFolders = ['archetypes', 'layouts'].some(project.isFolder) && project.isFolder('content');
  return hasFolders || ['baseurl', 'languagecode'].some((key) => key in settings) ? file : undefined;
}

/** A file of a config folder is named for its key, and may name a language too: `menus.en.toml`. */
function readPart(project: Project, path: string): Fields {
  const [stem = '', language] = posix.basename(path).toLowerCase().split('.').slice(0, -1);
  const value = lowerKeys(project.data(path) ?? {});
  const key = stem === 'menu' ? 'menus' : stem;
  const isWrapped = isFields(value) && Object.keys(value).join() === key;
  const part = key === 'hugo' || key === 'config' || isWrapped ? asFields(value) : { [key]: value };
  if (language && key === 'languages') return { languages: { [language]: part.languages! } };
  return language ? { languages: { [language]: part } } : part;
}

/** The config of the site or the theme in `folder`, as a production build sees it. */
export function readSettings(project: Project, folder = '.'): Fields {
  const file = project.firstFile(...named('hugo', 'config').map((name) => posix.join(folder, name)));
  const parts = ['_default', 'production'].flatMap((environment) => {
    const dir = posix.join(folder, 'config', environment);
    return project
      .files(dir)
      .filter((name) => FORMATS.includes(posix.extname(name).slice(1)))
      .map((name) => readPart(project, posix.join(dir, name)));
  });
  return parts.reduce(merged, file ? asFields(lowerKeys(project.data(file) ?? {})) : {});
}

/** A language's code, by default the default one's, the others', and the settings with its own put over them. */
export function inLanguage(settings: Fields, code?: string): { settings: Fields; language: string; others: string[] } {
  const languages = asFields(settings.languages);
  const codes = Object.keys(languages).filter((each) => isFields(languages[each]));
  const written = code ?? asText(settings.defaultcontentlanguage)?.toLowerCase();
  const language = written ?? (codes.includes('en') ? 'en' : (codes[0] ?? 'en'));
  const others = codes.filter((other) => other !== language);
  return { settings: merged(settings, asFields(fieldOf(languages, language))), language, others };
}
