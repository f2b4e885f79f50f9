const RAW_TEXT = '(?:script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext)\\b';
const NAME = `(?!${RAW_TEXT})[a-z][a-z\\d]*`;
const IDLE_TAG = `/?(?!h[1-6])${NAME}(?: class="[^"<>]*")?>`;
const PLAIN_TAG = `/h[1-6]>|${NAME}(?: [\\w:-]+(?:="[^"<>]*")?)*(?: ?/)?>`;

// Each "<" opens a tag that holds nothing of interest, a plainly written one, or something else, and then matches alone.
const OPENING = new RegExp(`<(?!${IDLE_TAG})(?:${PLAIN_TAG})?`, 'g');

export interface Abridgement {
  text: string;
  /** Takes an offset in `text`, up to the end of a tag, to the offset in the whole. */
  offsetOf: (offset: number) => number;
}

/**
 * Just the headings' tags and those with attributes, which is all that the tokenizer need see of most rendered Markdown.
 * There is none for HTML with comments, scripts or anything else that only the tokenizer can judge.
 */
export function abridge(html: string): Abridgement | undefined {
  let text = '';
  const starts: number[] = [];
  const shifts: number[] = [];
  OPENING.lastIndex = 0;
  for (let match; (match = OPENING.exec(html));) {
    if (match[0].length === 1) return undefined;
    starts.push(text.length);
    shifts.push(match.index - text.length);
    text += `${match[0]} `;
  }
  return {
    text,
    offsetOf(offset) {
      let [low, high] = [0, starts.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (starts[middle]! <= offset) low = middle;
        else high = middle - 1;
      }
      return offset + shifts[low]!;
    },
  };
}
