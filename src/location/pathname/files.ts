import { copyFileSync, mkdirSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { isFile, statIfPresent, unlessMissing } from '../disk/probe.js';
import { assertString } from '../error.js';
import { canonical } from './syntax.js';

/** When a file last changed, in milliseconds since 1970; `undefined` if it is missing. */
export function timestamp(path: string): number | undefined {
  return statIfPresent(path)?.mtimeMs;
}

/** Makes a folder and its missing parents, and returns its pathname. */
export function mkdir(dir: string): string {
  mkdirSync(dir, { recursive: true });
  return canonical(dir);
}

/** Copies a file, with its time, unless the destination is at least as new. Returns the destination. */
export function copy(source: string, destination: string): string {
  const { atimeMs, mtimeMs } = statSync(source);
  // Setting a time loses its finest digits; without the margin a copy could look older than its source.
  if ((timestamp(destination) ?? -Infinity) < mtimeMs - 1) {
    mkdir(dirname(destination));
    copyFileSync(source, destination);
    utimesSync(destination, atimeMs / 1000, mtimeMs / 1000);
  }
  return canonical(destination);
}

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

// Matching each piece at its earliest position is enough, and cannot backtrack as a regular expression would.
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

/** Asks TeX's `kpsewhich` for the first of these files; `undefined` if it knows none or is not installed. */
export function kpsewhich(...names: string[]): string | undefined {
  for (const name of names) assertString(name, 'a file name');
  // A leading dash would be read as an option.
  const files = names.filter((name) => name !== '' && !name.startsWith('-') && !name.includes('\0'));
  if (files.length === 0) return undefined;
  // `node:child_process` is loaded on first use, to keep importing the toolkit cheap.
  const { spawnSync } = createRequire(import.meta.url)('node:child_process') as typeof import('node:child_process');
  // The exit status is no guide: it reports a failure if any one of the names is missing.
  const { stdout, error } = spawnSync('kpsewhich', files, { encoding: 'utf8', windowsHide: true });
  return error ? undefined : stdout.split(/\r?\n/).find(Boolean);
}
