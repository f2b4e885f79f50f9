import fs from 'fs-extra';
import { digestFile } from '../sources/file-bytes.js';

/** The stats of a regular file. Anything else at the path, or in the way of it, counts as no file. */
export function statFile(file: string): fs.Stats | undefined {
  try {
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

export const hasDigest = (file: string, size: number, expected: string, signal?: AbortSignal): Promise<boolean> =>
  digestFile(file, size, signal).then(
    (found) => found === expected,
    () => false,
  );
