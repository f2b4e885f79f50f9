import type Katex from 'katex';
import { warning } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import type { Expansion } from '../../markup/expansion.js';
import { textOfHtml } from '../../markup/html-scan.js';
import { closingTag } from '../../markup/raw-text.js';
import type { BodyHost, SyntaxRule } from '../../render/body-host.js';
import { lazy } from '../../runtime/libraries.js';
import { escapeHtml } from '../../text/escape.js';

const katex = lazy<typeof Katex>(() => {
  // It adds \ce, for chemistry.
  require('katex/contrib/mhchem');
  return require('katex');
});

/** What one formula defines with `\gdef` holds for the rest of its page. */
const macrosOf = new WeakMap<object, Record<string, string>>();

/* oxlint-disable no-console -- it is silenced here, not used */
/** `undefined` after a warning. */
function typeset(
  tex: string,
  displayMode: boolean,
  written: string,
  expansion: Expansion<BodyHost>,
): string | undefined {
  if (!macrosOf.has(expansion)) macrosOf.set(expansion, {});
  // KaTeX prints a line for each letter that its fonts lack, which the reader's fonts then supply.
  const { warn } = console;
  console.warn = () => {};
  try {
    return katex().renderToString(tex, {
      displayMode,
      macros: macrosOf.get(expansion),
      strict: 'ignore',
      maxSize: 100,
    });
  } catch (thrown) {
    const cause = (thrown as { rawMessage?: string }).rawMessage ?? messageOf(thrown);
    const line = written
      .slice(0, written.indexOf(tex) + ((thrown as { position?: number }).position ?? 0))
      .split('\n').length;
    const hint = 'Correct the TeX. For a dollar sign, write \\$.';
    return void expansion.report(written, warning('math', `the formula cannot be typeset: ${cause}`, { line, hint }));
  } finally {
    console.warn = warn;
  }
}

/** No formula runs over a blank line. */
const TEX = '(?:[^\\n]|\\n(?![ \\t>]*\\n))';

const rule = (
  sign: string,
  pattern: string,
  displayMode: boolean,
  isMath?: (found: RegExpExecArray) => boolean,
): SyntaxRule => ({
  signs: [sign],
  pattern: new RegExp(pattern, 'g'),
  within: 'prose',
  read(found, passage) {
    const { expansion, regions } = passage;
    const end = found.index + found[0].length;
    if (isMath?.(found) === false || regions.codeAt(end - 1)) return undefined;
    const written = found[0].includes('\n') ? passage.between(found.index, end) : found[0];
    const tex = written.slice(sign.length, -sign.length).trim();
    const html =
      typeset(tex, displayMode, written, expansion) ?? `<code class="math-error">${escapeHtml(written)}</code>`;
    return { text: expansion.slot(html) };
  },
});

/** `\[` is also how Markdown spells a plain bracket. */
const isDisplayed = ({ 0: text, index, input }: RegExpExecArray) =>
  /[\\^_=]/.test(text.slice(2, -2)) ||
  (/(^|\n)[ \t>]*$/.test(input.slice(Math.max(0, index - 20), index)) &&
    /^(\n|$)/.test(input.charAt(index + text.length)));

export const MATH_RULES = [
  rule('$$', `\\$(?<![\\\\$]\\$)\\$(?!\\$)${TEX}{1,20000}?\\$\\$(?!\\$)`, true),
  rule('$`', '\\$`[^`\\n]+`\\$', false),
  // An index may stand inside a word, as in `H$_2$O`.
  rule('$', '\\$(?<=\\w\\$)[_^][^\\s$]{1,50}\\$', false),
  // As in Pandoc: no space inside either sign, and no digit after the second, so that prices stay text.
  rule(
    '$',
    `\\$(?<![\\w\\\\$]\\$)(?![\\s$])(?:\\\\.|(?![$\\\\\`])${TEX}){1,2000}\\$(?<![\\s(]\\$)(?=(?:th|s)?(?![\\w$]))`,
    false,
  ),
  rule('\\(', `\\\\(?<!\\\\\\\\)\\((?:(?!\\\\\\()${TEX}){1,2000}?\\\\\\)`, false),
  rule('\\[', `\\\\(?<!\\\\\\\\)\\[(?:(?!(?<!\\\\)\\\\\\[)${TEX}){1,20000}?\\\\\\]`, true, isDisplayed),
];

export function mathBlocks(html: string, expansion: Expansion<BodyHost>): string {
  if (!html.includes('"language-math"')) return html;
  return html.replace(/<pre><code class="language-math">([^<]*)<\/code><\/pre>/g, (block, escaped: string) => {
    const tex = textOfHtml(escaped).trim();
    const formula = typeset(tex, true, tex, expansion);
    return formula ? `<p>${formula}</p>` : block;
  });
}

const LAYOUT = '<span class="katex-html"';

/** Leaves only the MathML of each formula. */
export function withoutLayout(html: string): string {
  let [kept, done] = ['', 0];
  for (let start; (start = html.indexOf(LAYOUT, done)) !== -1;) {
    kept += html.slice(done, start);
    done = closingTag(html, 'span', start)?.[1] ?? html.length;
  }
  return kept + html.slice(done);
}
