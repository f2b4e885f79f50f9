export interface Position {
  line: number;
  column: number;
  length?: number;
}

export function positionAt(text: string, offset: number, length?: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { line, column: offset - lineStart + 1, ...(length ? { length } : {}) };
}

/** Where `key` is set in YAML, TOML or JavaScript, at or after `from`; -1 if it is not spelled out there. */
export function offsetOfKey(text: string, key: string, from = 0): number {
  const literal = key.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = new RegExp(`(?<![\\w$])${literal}(?=["']?[ \\t]*[:=])`, 'gi');
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? -1;
}

/** Where `key` is set. A match at the start of a line wins over a nested key, or the same word inside a value. */
export function positionOfKey(text: string, key: string): Position | undefined {
  const first = offsetOfKey(text, key);
  if (first === -1) return undefined;
  let offset = first;
  while (offset > 0 && text[offset - 1] !== '\n') offset = offsetOfKey(text, key, offset + 1);
  return positionAt(text, offset === -1 ? first : offset, key.length);
}
