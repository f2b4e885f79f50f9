import fs from 'fs-extra';
import { digestFile } from '../sources/file-bytes.js';

/** The stats of whatever is at the path, without following a symlink. A file in the way of it counts as nothing. */
export function statEntry(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The stats of a regular file. Anything else at the path, or in the way of it, counts as no file. */
export function statFile(file: string): fs.Stats | undefined {
  const stats = statEntry(file);
  return stats?.isFile() ? stats : undefined;
}

export const hasDigest = (file: string, size: number, expected: string, signal?: AbortSignal): Promise<boolean> =>
  digestFile(file, size, signal).then(
    (found) => found === expected,
    () => false,
  );
