import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isFile, unlessMissing } from '../disk/probe.js';
import { assertString } from '../error.js';

export interface FindOptions {
  /** Folders to search in order; by default, the working folder. */
  readonly paths?: readonly string[] | undefined;
  /** Extensions to try in order, without the dot. `''` is the name as it stands, and `*` is that or any type. */
  readonly types?: readonly string[] | undefined;
}

/** The absolute path of the first matching file. A `*` in the last name stands for any text. */
export function find(name: string, options: FindOptions = {}): string | undefined {
  for (const candidate of candidates(name, options)) if (isFile(candidate)) return candidate;
  return undefined;
}

/** Every matching file: by folder, then by type, then by name. */
export function findAll(name: string, options: FindOptions = {}): string[] {
  return [...new Set(candidates(name, options))].filter(isFile);
}

function* candidates(name: string, { paths, types }: FindOptions): Generator<string> {
  assertString(name, 'a file name');
  if (name === '') return;
  const patterns = (types?.length ? types : ['']).flatMap((type) => withType(basename(name), type));
  for (const path of paths?.length ? paths : ['.']) {
    const folder = resolve(path, dirname(name));
    for (const pattern of patterns) {
      for (const entry of expand(pattern, folder)) yield join(folder, entry);
    }
  }
}

function withType(name: string, type: string): string[] {
  if (type === '*') return [name, `${name}.*`];
  return [type === '' || name.toLowerCase().endsWith(`.${type.toLowerCase()}`) ? name : `${name}.${type}`];
}

function expand(pattern: string, folder: string): string[] {
  if (!pattern.includes('*')) return [pattern];
  const entries = unlessMissing(() => readdirSync(folder)) ?? [];
  return entries.filter((entry) => matches(entry, pattern)).toSorted();
}

// Taking the earliest place for each piece is enough, and cannot backtrack as a regular expression would.
function matches(entry: string, pattern: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop() ?? '';
  if (!entry.startsWith(first) || !entry.endsWith(last)) return false;
  let position = first.length;
  for (const piece of middle) {
    const found = entry.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return position <= entry.length - last.length;
}
