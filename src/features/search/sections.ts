// The build reads a page's body with this, and the browser the published page.

export interface Section {
  /** Empty for what comes before the first heading, and for a heading with no id. */
  id: string;
  heading: string;
  text: string;
}

const UNREAD = /<!--[^]*?(?:-->|$)|<(script|style|template|annotation|rt|rp)(?=[\s>])[^]*?(?:<\/\1>|$)/gi;
const HEADING_TAG = /<(\/?)h[1-6](\s[^<>]*)?>/i;
const INLINE_TAG = /<\/?(?:span|a|code|em|strong|b|i|u|s|mark|abbr|small|wbr|ruby)(?:\s[^<>]*)?>|\u00ad/g;
const TAG = /<[/!]?[a-zA-Z][^<>]*>/g;
const ID = /\sid=(?:"([^"]*)"|'([^']*)'|(\S+))/;

/** KaTeX writes a formula twice: as MathML, and as nested spans whose text is not in reading order. */
function withoutDrawnMath(html: string): string {
  const [before, ...formulas] = html.split('<span class="katex-html"');
  const afterFormula = (part: string) => {
    let depth = 1;
    for (const { 0: tag, 1: isEnd, index } of part.matchAll(/<span[\s>]|<(\/)span>/g)) {
      depth += isEnd ? -1 : 1;
      if (depth === 0) return part.slice(index + tag.length);
    }
    return '';
  };
  return before + formulas.map(afterFormula).join('');
}

/** Cuts HTML at its headings. `decode` turns character references into text. */
export function sectionsOf(html: string, decode: (text: string) => string): Section[] {
  const textOf = (part: string) => decode(part.replace(INLINE_TAG, '').replace(TAG, ' '));
  const parts = withoutDrawnMath(html.replace(UNREAD, '')).split(HEADING_TAG);
  const sections: Section[] = [{ id: '', heading: '', text: textOf(parts[0]!) }];
  for (let at = 1; at < parts.length; at += 3) {
    const text = textOf(parts[at + 2]!);
    if (parts[at]) sections.at(-1)!.text += text;
    else {
      const id = ID.exec(parts[at + 1] ?? '');
      sections.push({ id: decode(id?.[1] ?? id?.[2] ?? id?.[3] ?? ''), heading: text, text: '' });
    }
  }
  return sections;
}
