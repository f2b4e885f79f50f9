import type { RootConfig } from '../../config/types.js';

/** `pt-BR`, `pt-br` and `pt_BR` are one code. */
export const fold = (code: string): string => code.toLowerCase().replaceAll('_', '-');

const SUFFIX = /(?<=[^/])\.([\w-]+)(?=\.\w+$|\.\w+\.liquid$)/g;

/** Which of some codes a path names, as its top folder or before its ending, and the path without that. */
export function readName(path: string, codes: readonly string[]): { code: string | undefined; path: string } {
  const known = (written: string) => codes.find((each) => fold(each) === fold(written));
  const slash = path.indexOf('/');
  let code = slash > 0 ? known(path.slice(0, slash)) : undefined;
  const plain = (code ? path.slice(slash + 1) : path).replace(SUFFIX, (whole, written: string) => {
    if (!known(written)) return whole;
    code = known(written);
    return '';
  });
  return { code, path: plain };
}

/** `a.de.md` and `de/a.md` are both the `a.md` of the German root. */
export function sharesSource({ language }: RootConfig): ((path: string) => string | undefined) | undefined {
  if (!language) return undefined;
  return (written) => {
    const { code = language.sharing[0], path } = readName(written, language.sharing);
    return code === language.code ? path : undefined;
  };
}

const TITLES = new Map(
  `ar العربية|bg Български|bn বাংলা|ca Català|cs Čeština|da Dansk|de Deutsch|el Ελληνικά|en English|es Español|et Eesti
  fa فارسی|fi Suomi|fr Français|he עברית|hi हिन्दी|hr Hrvatski|hu Magyar|id Bahasa Indonesia|it Italiano|ja 日本語|ko 한국어
  lt Lietuvių|lv Latviešu|nb Norsk bokmål|nl Nederlands|nn Nynorsk|no Norsk|pl Polski|pt Português|pt-br Português (Brasil)
  ro Română|ru Русский|sk Slovenčina|sl Slovenščina|sr Српски|sv Svenska|th ไทย|tr Türkçe|uk Українська|ur اردو
  vi Tiếng Việt|zh 中文|zh-cn 简体中文|zh-hans 简体中文|zh-hant 繁體中文|zh-tw 繁體中文`
    .split(/\||\n */)
    .map((row) => [row.slice(0, row.indexOf(' ')), row.slice(row.indexOf(' ') + 1)]),
);

/** What a language calls itself. The names are model-labelled. Those of `Intl` differ between releases of Node. */
export function titleOf(lang: string): string {
  const [main = '', ...rest] = lang.split('-');
  return TITLES.get(fold(lang)) ?? (TITLES.has(fold(main)) ? `${TITLES.get(fold(main))} (${rest.join('-')})` : lang);
}
