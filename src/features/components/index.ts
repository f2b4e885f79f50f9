import { onOff } from '../../config/schema.js';
import type { Feature } from '../feature.js';
import { MDX_RULES } from './mdx.js';
import { VUE_RULES } from './vue.js';

/** The Markdown of an MDX page, without its code. */
export const mdx: Feature = {
  config: { markdown: { mdx: onOff } },
  markdown: { key: 'mdx', rules: MDX_RULES, title: (text) => text.replace(/\s*\{\/\*.*?\*\/\}/g, '') },
};

/** The Markdown of a page that is a Vue component, without its code. */
export const vue: Feature = {
  config: { markdown: { vue: onOff } },
  markdown: { key: 'vue', rules: VUE_RULES },
};
