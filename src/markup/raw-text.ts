const RAW_TEXT = [
  '<!--[^]*?(?:-->|$)',
  ...['script', 'style', 'textarea'].map((name) => `<${name}[\\s>][^]*?(?:</${name}|$)`),
];

/** Also matches each comment and script, whole and with no groups, so that what only looks like markup is passed over. */
export const outsideRawText = (pattern: RegExp): RegExp => new RegExp([pattern.source, ...RAW_TEXT].join('|'), 'gi');

const NOT_PROSE =
  /(<!--[^]*?(?:-->|$)|<(pre|code|kbd|script|style|textarea|svg|math)\b[^]*?(?:<\/\2>|$)|<[a-z/](?:"[^"]*"|[^<>"])*>)|[^<]+/gi;

/** Maps each stretch of text that is not code. Its entities stay as they are. */
export const mapProse = (html: string, map: (text: string) => string): string =>
  html.replace(NOT_PROSE, (text, markup?: string) => markup ?? map(text));

/** The end of the element whose opening tag is at `start`, as the offsets around its closing tag. */
export function closingTag(
  html: string,
  name: string,
  start: number,
  isHidden?: (offset: number) => unknown,
): [number, number] | undefined {
  const tags = new RegExp(`<(/?)${name}(?:\\s[^<>]*)?>`, 'gi');
  tags.lastIndex = start + 1;
  for (let depth = 1, tag; (tag = tags.exec(html));) {
    if (!isHidden?.(tag.index) && (depth += tag[1] ? -1 : 1) === 0) return [tag.index, tags.lastIndex];
  }
  return undefined;
}
