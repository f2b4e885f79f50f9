import { copyFileSync, mkdirSync, statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { statIfPresent } from '../disk/probe.js';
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
