import type { ImportSpecifier } from 'es-module-lexer';
import { lazy } from '../runtime/libraries.js';
import { type Edit, type LinkMapper, type LinkUse, withEdits } from './css-links.js';

const lexer = lazy(() => {
  const loaded: typeof import('es-module-lexer') = require('es-module-lexer');
  loaded.initSync();
  return loaded;
});

/** Any other specifier is a name, for an import map to look up. */
const URL_LIKE = /^(\.{0,2}\/|https?:)/i;

export function mapSpecifier(specifier: string, map: LinkMapper, use?: LinkUse): string {
  if (!URL_LIKE.test(specifier)) return specifier;
  const mapped = map(specifier, use);
  return URL_LIKE.test(mapped) ? mapped : `./${mapped}`;
}

function importsOf(script: string): readonly ImportSpecifier[] {
  if (!/\bimport\b|\bexport\s*[*{]/.test(script)) return [];
  const { parse } = lexer();
  try {
    return parse(script)[0];
  } catch {
    // A browser could not run it either, so it is published for reading.
    return [];
  }
}

const [STATIC, IMPORT_META] = [-1, -2];
const BEFORE_META = /\bnew\s+URL\(\s*(["'`])([^"'`\\$\n]+)\1\s*,\s*$/d;
const LONGEST_CALL = 500;

/** Maps what a script imports by a literal name, and each `new URL('…', import.meta.url)`. */
export function mapScriptLinks(script: string, map: LinkMapper): string {
  const edits: Edit[] = [];
  const edit = (start: number, end: number, link: string, mapped: string) => {
    if (mapped !== link) edits.push({ start, end, text: mapped.replace(/["'`\\$]/g, '\\$&') });
  };
  for (const { n: name, s: start, e: end, d: kind } of importsOf(script)) {
    if (kind === IMPORT_META) {
      const from = Math.max(0, start - LONGEST_CALL);
      const call = script.startsWith('.url', end) ? BEFORE_META.exec(script.slice(from, start)) : null;
      if (!call) continue;
      const [link, [linkStart, linkEnd]] = [call[2]!, call.indices![2]!];
      const isFolder = /(^|\/)\.{0,2}$/.test(link);
      if (!isFolder) edit(from + linkStart, from + linkEnd, link, map(link));
    } else if (name !== undefined) {
      // The range of a dynamic import takes in its quotes.
      const quote = kind === STATIC ? 0 : 1;
      edit(start + quote, end - quote, name, mapSpecifier(name, map));
    }
  }
  return withEdits(script, edits);
}

/** Maps the comment that names the source map of a script or a stylesheet. Only one that ends the file counts. */
export function mapSourceMapComment(text: string, map: LinkMapper): string {
  const at = text.lastIndexOf('sourceMappingURL=');
  if (at === -1 || !/\/[/*][#@] ?$/.test(text.slice(Math.max(0, at - 4), at))) return text;
  const start = at + 'sourceMappingURL='.length;
  const link = /^[^\s"'`*]+(?=\s*(?:\*\/\s*)?(?:\/\/.*\s*)?$)/y.exec(text.slice(start, start + LONGEST_CALL * 4))?.[0];
  if (!link || link.startsWith('data:')) return text;
  return withEdits(text, [{ start, end: start + link.length, text: map(link, { role: 'source-map' }) }]);
}
