import { onOff } from '../../config/schema.js';
import { mapProse } from '../../markup/raw-text.js';
import { lazy } from '../../runtime/libraries.js';
import type { Feature } from '../feature.js';
import { icons, withoutIcons } from './icons.js';

const gemoji = lazy<typeof import('gemoji')>(() => require('gemoji'));

/** A name is no part of a word, a path or a time, as in `a:b:c` or `12:100:5`. */
const NAME = /:(?<![\w/]:)([a-z\d_+-]+):(?!\w)/g;
const HEADING = /(<h[1-6][\s>].*?<\/h[1-6]>)/;

const withEmoji = (text: string, spell = (sign: string, _name: string) => sign) =>
  text.replace(NAME, (found, name: string) => {
    const { nameToEmoji } = gemoji();
    return Object.hasOwn(nameToEmoji, name) ? spell(nameToEmoji[name]!, name) : found;
  });

/** In a heading the name is kept, since the id is made from it. */
const named = (sign: string, name: string) => `<span data-emoji="${name}">${sign}</span>`;

/** GitHub's names for emoji, and Material's for icons. */
export const emoji: Feature = {
  config: { markdown: { emoji: onOff } },
  markdown: {
    key: 'emoji',
    rules: [icons],
    html(html) {
      if (html.search(NAME) === -1) return html;
      const inHeadings = html
        .split(HEADING)
        .map((part, at) => (at % 2 ? mapProse(part, (text) => withEmoji(text, named)) : part));
      return mapProse(inHeadings.join(''), withEmoji);
    },
    headings: () => ({ written: (html) => html.replace(/<span data-emoji="([^"]+)">[^<]*<\/span>/g, ':$1:') }),
    title: (text) => withEmoji(withoutIcons(text)),
    hint: { name: 'emoji', signs: [' :', '\n:'], pattern: /:(?<!\S:)(?:[a-z][a-z\d_]+|[+-]1):(?![^\s.,!])/ },
  },
};
