import type Picomatch from 'picomatch';
import { lazy } from '../runtime/libraries.js';

const picomatch = lazy<typeof Picomatch>(() => require('picomatch'));

/** A test for paths with `/`. A glob that names a folder also matches all that is in it, unless `exact`. */
export function matcher(globs: readonly string[], exact?: 'exact'): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const compile = (patterns: string[]) =>
    picomatch()(
      patterns
        .map((glob) => glob.normalize().replace(/^\.?\/|\/$/g, '') || '**')
        .flatMap((glob) => (exact ? glob : [glob, `${glob}/**`])),
      { dot: true, windows: false },
    );
  const wanted = compile(globs.filter((glob) => !glob.startsWith('!')));
  const exceptions = compile(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (path) => wanted(path) && !exceptions(path);
}

/** For a map from globs to values: all the values whose globs match a path, in the order written. */
export function globTable<T>(table: Record<string, T>): (path: string) => T[] {
  const rows = Object.entries(table).map(([glob, value]) => ({ matches: matcher([glob]), value }));
  return (path) => rows.filter(({ matches }) => matches(path)).map(({ value }) => value);
}

/** A test for the names of pages and folders. The top folder's is empty, and `.` or `**` matches it. */
export function nameMatcher(globs: readonly string[]): (name: string) => boolean {
  const others = globs.filter((glob) => glob !== '.' && glob !== '!.');
  const matches = matcher(others, 'exact');
  const hasTop = (globs.includes('.') || globs.includes('**')) && !globs.includes('!.');
  return (name) => (name === '' ? hasTop : matches(name));
}
