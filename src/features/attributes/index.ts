import * as v from 'valibot';
import { text } from '../../config/schema.js';
import { pageAssets } from '../../render/page-assets.js';
import type { Feature } from '../feature.js';
import { codeOptions, CODE_STYLES, decorateCode } from './code-blocks.js';
import { applyLists, attributeList, withoutList } from './lists.js';
import { markdownInHtml } from './markdown-in-html.js';

/** Attributes on what Markdown makes, Markdown inside HTML, and the options of code blocks. */
export const attributes: Feature = {
  config: { markdown: { attributes: v.optional(v.union([v.boolean(), v.strictTuple([text, text])])) } },
  markdown: {
    key: 'attributes',
    rules: [codeOptions, markdownInHtml],
    rulesFor: (setting) => [attributeList(setting)],
    html: (html, expansion) => applyLists(decorateCode(html, expansion)),
    title: withoutList,
    hint: {
      name: 'attributes and the options of code blocks',
      signs: ['{:', '{.', '{ .', 'markdown=', 'title=', 'hl_lines', 'linenos', 'linenums', 'showLineNumbers'],
      pattern:
        /\{(?<![\w{$]\{)(?:: ?[.#\w]| ?\.[a-z])[^{},\n\0]*\}|<\w[^<>\n]* markdown=|^ {0,3}```.*(?:title=|hl_lines|linen[ou]|showLineNumbers)/m,
    },
  },
  ...pageAssets({
    name: 'code',
    key: 'attributes',
    sign: '<figure class="code-block',
    files: () => ({ 'code.css': CODE_STYLES }),
  }),
};
