import { onOff } from '../../config/schema.js';
import { mapProse } from '../../markup/raw-text.js';
import { MARK } from '../../markup/syntax.js';
import type { SyntaxRule } from '../../render/body-host.js';
import type { Feature } from '../feature.js';

const MARKS = '\\u3001-\\u3004\\u3008-\\u301f\\u30fb\\uff01-\\uff0f\\uff1a-\\uff20\\uff3b-\\uff40\\uff5b-\\uff65';
/** Korean has spaces between its words, so a line break there stays one. */
const UNSPACED = `\\u2e80-\\u2fdf\\u3005-\\u3007\\u3040-\\u30ff\\u3400-\\u9fff\\uf900-\\ufaff\\uff66-\\uff9f\\u{20000}-\\u{323af}${MARKS}`;
const CJK = `${UNSPACED}\\uac00-\\ud7af`;
const IS_CJK = new RegExp(`[${CJK}]`, 'u');
const LINE_BREAK = new RegExp(`\\n(?<=[${UNSPACED}]\\n)(?=[${UNSPACED}])`, 'gu');
const PUNCTUATION = /[\p{P}\p{S}]/u;

/** CommonMark sees no emphasis between a letter and a punctuation mark. An empty word beside the mark lets it. */
const emphasis: SyntaxRule = {
  signs: ['*', '~~'],
  pattern: new RegExp(`(?<=([${CJK}]))(?:\\*+|~~)(?=([^\\s*~]))|(?<=([^\\s*~\\\\]))(?:\\*+|~~)(?=([${CJK}]))`, 'gu'),
  within: 'prose',
  read(found, { expansion }) {
    const [before, after] = [found[1] ?? found[3]!, found[2] ?? found[4]!].map((side) => PUNCTUATION.test(side));
    if (before === after) return undefined;
    return { text: before ? expansion.slot('') + found[0] : found[0] + expansion.slot('') };
  },
};

const LINK_END = `<${MARK}-end>`;

/** A bare link runs to the next space or tag, and such text has no spaces. */
const bareLink: SyntaxRule = {
  signs: ['://', 'www.'],
  pattern: new RegExp(
    `(?:https?://|www\\.)(?<!(?:\\]\\(|\\]: *|[<"'=/])(?:https?://|www\\.))[^\\s<>${MARKS}]{1,2000}(?=[${MARKS}])`,
    'gu',
  ),
  read: ([link]) => ({ text: link + LINK_END }),
};

/** Markdown for scripts that put no space around their words. */
export const cjk: Feature = {
  config: { markdown: { cjk: onOff } },
  markdown: {
    key: 'cjk',
    rules: [emphasis, bareLink],
    html(html) {
      if (!IS_CJK.test(html)) return html;
      return mapProse(html.replaceAll(LINK_END, ''), (text) => text.replace(LINE_BREAK, ''));
    },
    title: (text) => (IS_CJK.test(text) ? text.replace(/\*\*(\S.*?)\*\*/g, '$1') : text),
    hint: {
      name: 'emphasis beside CJK punctuation',
      signs: ['」**', '。**', '）**', '：**'],
      pattern: /[」。）：]\*\*[\p{L}\p{N}](?<=^[^*\n]*(?:\*\*[^*\n]*\*\*[^*\n]*)*\*\*[^*\n]*\*\*.)/mu,
    },
  },
};
