import { readlinkSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { native } from '../spec/native.js';
import { statIfPresent, unlessMissing } from './probe.js';

/** The folder that holds `path`. */
export function chopfile(path: string): string {
  return dirname(native.canonpath(path));
}

/** Reads `path` as a link at `file` would: from the folder that holds `file`. */
export function relativeToFile(path: string, file: string): string {
  return native.isAbsolute(path) ? path : native.catdir(chopfile(file), path);
}

/** Where one link points, whether or not anything is there; `undefined` if `path` is not a link. */
export function linked(path: string): string | undefined {
  // With a final slash, the system would look at the target instead of the link.
  const target = unlessMissing(() => readlinkSync(native.canonpath(path)));
  return target === undefined ? undefined : relativeToFile(target, path);
}

/** Follows links until the last name is not one; `undefined` for a cycle or a dangling link. */
export function resolve(path: string): string | undefined {
  // The system detects cycles, so a chain that passes this test has an end.
  if (!statIfPresent(path)) return undefined;
  const target = linked(path);
  return target === undefined ? path : resolve(target);
}

/** The absolute path with no link in any name; `undefined` for a cycle or a dangling link. */
export function resolveAll(path: string): string | undefined {
  // Checking for the file first is several times as fast as catching the error.
  return statIfPresent(path) && unlessMissing(() => realpathSync.native(path));
}
