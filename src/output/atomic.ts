import { basename, dirname, sep } from 'node:path';
import fs from 'fs-extra';
import { systemCode } from '../diagnostics/thrown.js';
import { digest } from '../text/digest.js';

/**
 * Rename is atomic only within a file system, so the temporary file sits beside its target. Its name follows from the
 * target's, so that the build after a crash can find it.
 */
export const temporaryFor = (file: string): string => `${dirname(file)}${sep}.pubmap-${digest(basename(file))}.tmp`;

/** Creates and opens a temporary file. Whatever has its name is removed first, so no write goes through a symlink. */
export function openTemporary(temporary: string): number {
  try {
    return fs.openSync(temporary, 'wx');
  } catch (thrown) {
    if (systemCode(thrown) !== 'EEXIST') throw thrown;
    removeFile(temporary);
    return fs.openSync(temporary, 'wx');
  }
}

export function discard(temporary: string): void {
  try {
    removeFile(temporary);
  } catch {
    // The file was never created, or cannot be removed now. The journal lets the next build try again.
  }
}

/** Retries on Windows, which refuses to touch a file for the moment that a virus scanner or a server has it open. */
export function whenNotBusy<T>(change: () => T): T {
  for (let tries = 1; ; tries++) {
    try {
      return change();
    } catch (thrown) {
      const isBusy = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(thrown) ?? '');
      if (!isBusy || tries === 20) throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 * tries);
    }
  }
}

/** Renames atomically, which fs-extra's `move` does not when it overwrites. */
export const moveIntoPlace = (temporary: string, file: string): void =>
  whenNotBusy(() => fs.renameSync(temporary, file));

export const removeFile = (file: string): void => whenNotBusy(() => fs.unlinkSync(file));

/** Makes a system error name `file`, where it would name the temporary file or no file at all. */
export const blame = (thrown: unknown, file: string): unknown =>
  systemCode(thrown) ? Object.assign(thrown as Error, { dest: file, syscall: 'write' }) : thrown;

/** Leaves `file` all old or all new, whatever fails. fs-extra's `outputFile` writes in place, and can leave a part. */
export function writeAtomically(file: string, content: string | Uint8Array | Uint8Array[]): void {
  const temporary = temporaryFor(file);
  try {
    const descriptor = openTemporary(temporary);
    try {
      for (const piece of Array.isArray(content) ? content : [content]) fs.writeFileSync(descriptor, piece);
    } finally {
      fs.closeSync(descriptor);
    }
    moveIntoPlace(temporary, file);
  } catch (thrown) {
    discard(temporary);
    throw blame(thrown, file);
  }
}
