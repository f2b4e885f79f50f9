import { onOff } from '../../config/schema.js';
import { mapProse } from '../../markup/raw-text.js';
import { MARK, packed, unpacked } from '../../markup/syntax.js';
import { escapeHtml } from '../../text/escape.js';
import type { Feature } from '../feature.js';

const ABBREVIATION = new RegExp(`<!--${MARK}-abbr:(\\w+)-->\\n?`, 'g');

function markAbbreviations(html: string): string {
  if (!html.includes(`${MARK}-abbr`)) return html;
  const meanings = new Map<string, string>();
  const rest = html.replace(ABBREVIATION, (_, word: string) => {
    const [short, meaning] = unpacked<[string, string]>(word);
    meanings.set(escapeHtml(short).replaceAll('&#39;', "'"), escapeHtml(meaning));
    return '';
  });
  const longestFirst = [...meanings.keys()].sort((a, b) => b.length - a.length);
  const choices = longestFirst.map((short) => short.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_&/])(?:${choices})(?![\\p{L}\\p{N}_])`, 'gu');
  return mapProse(rest, (text) =>
    text.replace(pattern, (short) => `<abbr title="${meanings.get(short)}">${short}</abbr>`),
  );
}

/** Definition lists, and abbreviations such as `*[HTML]: Hypertext Markup Language`. */
export const definitions: Feature = {
  config: { markdown: { definitions: onOff } },
  markdown: {
    key: 'definitions',
    parser: { definitionList: true },
    rules: [
      {
        signs: ['*['],
        pattern: /^\*\[([^\s[\]][^[\]\n]{0,100})\] ?:[ \t]*(.*)$/gm,
        read: ([, short, meaning]) => ({ text: `<!--${MARK}-abbr:${packed([short!.trim(), meaning!.trim()])}-->` }),
      },
    ],
    html: markAbbreviations,
    hint: { name: 'definitions', signs: ['\n: ', '*['], pattern: /^: +\S(?<=\S\n\n?: +\S)|^\*\[[^[\]\n]+\]:/m },
  },
};
