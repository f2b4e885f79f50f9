import { onOff } from '../../config/schema.js';
import type { Feature } from '../feature.js';
import { nestedParts, SHORTCODE_RULES, shortcodeHint } from './calls.js';

/** Stands for the braces of a shortcode while Liquid runs. */
const BRACES = '\ufdd4\ufdd4';

/** Hugo's shortcodes, each a template in `shortcodes/`. */
export const shortcodes: Feature = {
  config: { markdown: { shortcodes: onOff } },
  markdown: {
    key: 'shortcodes',
    rules: SHORTCODE_RULES,
    inHtml: { signs: ['{{<', '{{%'], read: nestedParts },
    liquid: { hide: (text) => text.replace(/\{\{(?=[<%])/g, BRACES), reveal: (text) => text.replaceAll(BRACES, '{{') },
    title: (text) => text.replace(/\s*\{\{[<%].*?[>%]\}\}/g, '').trim(),
    hint: { name: 'shortcodes', signs: ['{{<', '{{%'], pattern: /\{\{[<%] ?[\w/][\w./-]*/ },
  },
  questions: [shortcodeHint],
  liquid: () => import('./liquid.js'),
};
