import { isPlainNumber, Rewrite } from './parsed.js';
import { isIndex, ORDER, SPELLING } from './spelling.js';

const TOKEN = /"""|'''|["']|#[^\n]*|[\w+:.-]+(?: \d\d:[\w+:.-]+)?|[=[\]{},\n]/g;

/** The offset after the string that `quote` opens just before `from`. */
function endOfString(text: string, quote: string, from: number): number {
  let at = from;
  while (at < text.length && !text.startsWith(quote, at)) at += quote[0] === '"' && text[at] === '\\' ? 2 : 1;
  at += quote.length;
  // A string of several lines may end in quotes of its own.
  if (quote.length === 3) while (text[at] === quote[0]) at++;
  return at;
}

/** Rewrites valid TOML so that parsing it loses no spelling: such scalars become marked text, and keys of digits get a mark. */
export function markToml(text: string): string {
  const marked = new Rewrite(text);
  const open: string[] = [];
  let isValue = false;
  TOKEN.lastIndex = 0;
  for (let found; (found = TOKEN.exec(text));) {
    const { 0: token, index } = found;
    const end = TOKEN.lastIndex;
    if (token[0] === '"' || token[0] === "'") {
      TOKEN.lastIndex = endOfString(text, token, end);
      if (!isValue && isIndex(text.slice(end, TOKEN.lastIndex - 1))) marked.replace(end, end, ORDER);
    } else if (token === '=') isValue = true;
    else if (token === '\n') isValue &&= open.length > 0;
    else if (token === ',') isValue = open.at(-1) === '[';
    else if (token === '[' || token === '{') {
      if (isValue) open.push(token);
      if (token === '{') isValue = false;
    } else if (token === ']' || token === '}') isValue = open.pop() !== undefined;
    else if (token[0] === '#') continue;
    else if (!isValue) {
      const keys = token.split('.');
      if (keys.some(isIndex)) marked.replace(index, end, keys.map(markKey).join('.'));
    } else if (token !== 'true' && token !== 'false' && !isPlainNumber(token)) {
      marked.replace(index, end, `"${SPELLING}${token}"`);
    }
  }
  return marked.toString();
}

const markKey = (key: string) => (isIndex(key) ? `"${ORDER}${key}"` : key);
