import { textOfHtml } from '../../markup/html-scan.js';
import type { HeadingRules } from '../../markup/body.js';
import { MARK, packed, type Rule, unpacked } from '../../markup/syntax.js';
import { escapeHtml } from '../../text/escape.js';

const SOURCE = new RegExp(`<!--${MARK}-source (\\w+)-->`, 'g');
const HEADING = /(<h[1-6](?:\s[^<>]*)?>)([^]{0,5000}?)(?=<\/h[1-6]>)/g;

/** Carries the source of a heading through the parser, where it may differ from the text. */
export const keepSource: Rule<unknown> = {
  signs: ['# '],
  pattern: /#(?<=^[ \t>*-]{0,20}#{1,6})[ \t]+(?=(.*))/gm,
  read({ 0: marks, 1: line = '' }, { expansion }) {
    const source = line.replace(/[ \t]#+[ \t]*$/, '').trim();
    if (!/[[<&_*`:\\]|--/.test(source) || source.includes('{')) return undefined;
    return { text: marks + expansion.slot(`<!--${MARK}-source ${packed(source)}-->`) };
  },
};

/** Puts an empty anchor into a heading for each other id that it had. The first of `styles` gives its own. */
export function withMoreIds(html: string, styles: HeadingRules['id'][], ofSource: boolean): string {
  const ways = (ofSource ? [false, true] : [false]).flatMap((readsSource) =>
    styles.map((id) => ({ id, readsSource, used: new Map<string, number>() })),
  );
  const idsOf = Array.from(html.matchAll(HEADING), ([, opening, inner]) => {
    if (/\sid=/.test(opening!) || /\{:? ?#[^{}]*\}$/.test(inner!)) return [];
    const text = textOfHtml(inner!.replace(SOURCE, '')).trim();
    const source = new RegExp(SOURCE).exec(inner!)?.[1];
    return ways.map(({ id, readsSource, used }) => id(readsSource && source ? unpacked(source) : text, used));
  });
  const written = Array.from(html.matchAll(/\sid="([^"]*)"/g), (found) => found[1]!);
  const taken = new Set([...idsOf.flatMap((ids) => ids[0] ?? []), ...written]);
  let at = 0;
  return html
    .replace(HEADING, (_, opening: string, inner: string) => {
      const anchors = idsOf[at++]!.filter((id) => !taken.has(id) && taken.add(id));
      return opening + anchors.map((id) => `<span id="${escapeHtml(id)}"></span>`).join('') + inner;
    })
    .replace(SOURCE, '');
}
