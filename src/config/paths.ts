import { basename, dirname, join, relative, sep } from 'node:path';
import { pathname, symlink } from '../location/index.js';

/** `path` as messages and stored files name it: relative to `dir`, with `/`. */
export const portablePath = (dir: string, path: string): string => relative(dir, path).replaceAll(sep, '/') || '.';

/** Whether `path` is `folder` or lies below it. */
export const isWithin = (path: string, folder: string): boolean => pathname.isContained(path, folder) !== undefined;

/** Resolves every symlink in a path whose last parts may not exist yet. */
export function realPath(path: string): string {
  const parent = dirname(path);
  return symlink.resolveAll(path) ?? (parent === path ? path : join(realPath(parent), basename(path)));
}

/** Equal for paths that mean one place. The file systems of macOS and Windows take "Public" and "public" for one. */
export const identity = (path: string): string =>
  process.platform === 'linux' ? realPath(path) : realPath(path).toLowerCase();
