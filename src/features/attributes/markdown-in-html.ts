import type { Part } from '../../markup/passage.js';
import { closingTag } from '../../markup/raw-text.js';
import { dedent } from '../../markup/syntax.js';
import type { SyntaxRule } from '../../render/body-host.js';

/** These cannot hold paragraphs. */
const HOLDS_TEXT = /^(p|h[1-6]|span|a|em|strong|small|summary|legend|label|dt|figcaption|caption)$/i;
const ATTRIBUTE = `\\s+[\\w:-]+(?:=(?:"[^"]*"|'[^']*'|[^\\s"'<>]+))?`;

/** `<div markdown="1">`, as kramdown and MkDocs have it. */
export const markdownInHtml: SyntaxRule = {
  signs: [' markdown'],
  pattern: new RegExp(
    `(<(\\w+)(?:${ATTRIBUTE})*?)\\s+markdown(?:=["']?(1|block|span)["']?)?((?:${ATTRIBUTE})*\\s*>)`,
    'g',
  ),
  read(found, passage) {
    const [tag, start, name = '', mode, rest] = found;
    const isShown = (offset: number) => /^[`~]/.test(passage.text[passage.regions.codeAt(offset)?.start ?? -1] ?? '');
    const [closing, end] = closingTag(passage.text, name, found.index, isShown) ?? [];
    if (!end) {
      passage.chargeSearch();
      return void passage.warn(found, 'markdown', `<${name}> is never closed`, { hint: `End it with </${name}>.` });
    }
    const inner = dedent(passage.between(found.index + tag.length, closing!, found.index));
    const isBlock = mode === 'block' || (mode !== 'span' && !HOLDS_TEXT.test(name));
    const markdown = passage.inner(isBlock ? inner : inner.trim().replace(/\s*\n\s*/g, ' ')).expand();
    const parts: Part[] = [{ html: start! + rest! }, { markdown, isBlock }, { html: `</${name}>` }];
    return passage.replace(found.index, end, parts);
  },
};
