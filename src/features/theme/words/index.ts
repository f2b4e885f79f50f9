import { siteValues } from '../../../config/resolve.js';
import { question } from '../../../render/context.js';
import type { Root } from '../../../site/root.js';
import type { Site } from '../../../site/site.js';
import { directionOf } from '../../../text/scripts.js';
import { isFields } from '../../../text/values.js';
import { ar } from './ar.js';
import { de } from './de.js';
import { en, type Words } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { he } from './he.js';
import { it } from './it.js';
import { ja } from './ja.js';
import { ko } from './ko.js';
import { nl } from './nl.js';
import { pt } from './pt.js';
import { ru } from './ru.js';
import { zh } from './zh.js';
import { zhHant } from './zh-hant.js';

const TABLES: Record<string, Words> = { ar, de, en, es, fr, he, it, ja, ko, nl, pt, ru, zh, 'zh-hant': zhHant };

/** A language with no table gets English words, and dates that anyone can read. */
const OTHER: Words = { ...en, date: '{iso}' };

/** The words that theme.js needs. */
const OF_SCRIPT = ['copy', 'copied', 'copyCode', 'done', 'toDo', 'morePages'] as const;

export interface ThemeWords extends Words {
  /** For the page's `dir`, if the script runs from right to left. */
  rtl: boolean;
  /** JSON of the script's words, unless they are its own English ones. */
  script: string | undefined;
}

const fold = (lang: string) => lang.toLowerCase().replaceAll('_', '-');

/** `pt` and then `pt-br`, for `pt-BR`. */
function codesFor(lang: string): string[] {
  const parts = fold(lang)
    .replace(/^zh-(?=(tw|hk|mo)\b)/, 'zh-hant-')
    .split('-');
  return [...parts.map((_, at) => parts.slice(0, at + 1).join('-')), fold(lang)];
}

/** The theme's words in a language, by default the root's, with those of `site.words` over them. */
export function wordsFor(site: Site, root: Root, language = ''): ThemeWords {
  const values = siteValues(site.settings, root.config);
  const ofRoot = String(values.lang || 'en');
  const lang = language || ofRoot;
  const codes = codesFor(lang);
  const table = codes.findLast((code) => Object.hasOwn(TABLES, code));
  const written = Object.entries(isFields(values.words) ? values.words : {});
  const own = codes.flatMap((code) =>
    written.flatMap(([key, words]) => (fold(key) === code && isFields(words) ? Object.entries(words) : [])),
  );
  const words: Words = {
    ...(table ? TABLES[table]! : OTHER),
    ...Object.fromEntries(own.map(([key, word]) => [key, String(word)])),
  };
  const changed = OF_SCRIPT.filter((key) => words[key] !== en[key]);
  return {
    ...words,
    rtl: ((lang === ofRoot && values.dir) || directionOf(lang)) === 'rtl',
    script: changed.length > 0 ? JSON.stringify(words, changed) : undefined,
  };
}

export const themeWords = question({
  name: 'words',
  answer({ site }, lang, rootName) {
    const root = site.rootNamed(rootName);
    return root && wordsFor(site, root, lang);
  },
  change: () => 'the words of the theme changed',
});

/** `pieces` are the text of a date and the names of its parts, in turn. */
const spellings = new WeakMap<Words, { months: string[]; pieces: string[] }>();

/** `date` starts like `2026-03-01`. `Intl` is not used, as its spellings differ between releases of Node. */
export function spelledDate(date: string, words: Words): string {
  const [iso, year = '', month, day] = /^(\d{4})-(\d\d)-(\d\d)/.exec(date) ?? [];
  if (!iso) return date;
  if (!spellings.has(words)) {
    const months = words.months.split(',').map((name) => name.trim());
    spellings.set(words, { months, pieces: words.date.split(/\{(iso|year|month|day)\}/) });
  }
  const { months, pieces } = spellings.get(words)!;
  const parts: Record<string, string> = {
    iso,
    year,
    month: months[Number(month) - 1] ?? month!,
    day: String(Number(day)),
  };
  return pieces.reduce((text, piece, at) => text + (at % 2 === 1 ? parts[piece] : piece));
}
