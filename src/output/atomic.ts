import { basename, dirname, sep } from 'node:path';
import fs from 'fs-extra';
import { systemCode } from '../diagnostics/thrown.js';
import { digest } from '../text/digest.js';

/**
 * Rename is atomic only within a file system, so the temporary file sits beside its target. Its name follows from the
 * target's, so that the build after a crash can find it.
 */
export const temporaryFor = (file: string): string => `${dirname(file)}${sep}.pubmap-${digest(basename(file))}.tmp`;

/** Opens a new file. Whatever has its name is removed first, so that no write goes through a symlink. */
export function openTemporary(temporary: string): number {
  try {
    return fs.openSync(temporary, 'wx');
  } catch (thrown) {
    if (systemCode(thrown) !== 'EEXIST') throw thrown;
    fs.unlinkSync(temporary);
    return fs.openSync(temporary, 'wx');
  }
}

export function discard(temporary: string): void {
  try {
    fs.unlinkSync(temporary);
  } catch {
    // It was never made, or what stopped the write stops this too. The journal names it for the next build.
  }
}

/** Windows refuses to replace a file while a virus scanner or a server has it open, which is soon over. */
export function moveIntoPlace(temporary: string, file: string): void {
  for (let tries = 1; ; tries++) {
    try {
      return fs.renameSync(temporary, file);
    } catch (thrown) {
      const isBusy = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(thrown) ?? '');
      if (!isBusy || tries === 10) throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 * tries);
    }
  }
}

/** Names the target in a system error, rather than the temporary file or nothing. */
export const blame = (thrown: unknown, file: string): unknown =>
  systemCode(thrown) ? Object.assign(thrown as Error, { dest: file, syscall: 'write' }) : thrown;

/** After this, or any failure in it, `file` is whole: all old or all new. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const temporary = temporaryFor(file);
  try {
    const descriptor = openTemporary(temporary);
    try {
      fs.writeFileSync(descriptor, content);
    } finally {
      fs.closeSync(descriptor);
    }
    moveIntoPlace(temporary, file);
  } catch (thrown) {
    discard(temporary);
    throw blame(thrown, file);
  }
}
