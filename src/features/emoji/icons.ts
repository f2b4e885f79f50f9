import type { SyntaxRule } from '../../render/body-host.js';

const ICON = ':(?:material|fontawesome(?:-(?:solid|regular|brands))?|octicons|simple|lucide)-([a-z\\d-]+):';

/** The icons that say something of their own, as in a table of features. */
const SIGNS: [name: RegExp, sign: string][] = [
  [/^(check(?!box-blank)|circle-check)/, '✓'],
  [/^(close|x|xmark|times|cancel)(-|$)/, '✗'],
  [/^(arrow|chevron)-right/, '→'],
  [/^(arrow|chevron)-left/, '←'],
  [/^(arrow|chevron)-up/, '↑'],
  [/^(arrow|chevron)-down/, '↓'],
  [/^(alert|warning|triangle-exclamation)/, '⚠'],
  [/^(link-external|open-in-new|external-link)/, '↗'],
  [/^minus/, '−'],
  [/^plus/, '+'],
  [/^star/, '★'],
  [/^heart/, '♥'],
];

/** Material for MkDocs's icons. Pubmap has no pictures of them, so each is a sign, or an empty element to style. */
export const icons: SyntaxRule = {
  signs: [':material-', ':fontawesome-', ':octicons-', ':simple-', ':lucide-'],
  pattern: new RegExp(`${ICON}(?:\\{[:\\s]*(?:[.#]|\\w+=)[^{}\\n]*\\})?`, 'g'),
  within: 'prose',
  read({ 0: written, 1: name = '', index }, { text, expansion }) {
    const around =
      text
        .slice(Math.max(0, index - 2), index)
        .trim()
        .slice(-1) +
      text
        .slice(index + written.length, index + written.length + 2)
        .trim()
        .slice(0, 1);
    // A link or a cell that holds nothing else would be empty.
    const words = around === '[]' || around === '||' ? name.replace(/-\d+$/, '').replaceAll('-', ' ') : '';
    const sign = SIGNS.find(([names]) => names.test(name))?.[1] ?? words;
    return { text: expansion.slot(`<span data-icon="${written.split(':')[1]}">${sign}</span>`) };
  },
};

export const withoutIcons = (title: string): string => title.replace(new RegExp(icons.pattern), '').trim();
