import { type Diagnostic, error, PubmapError } from './diagnostic.js';

const SYSTEM_ERRORS: Record<string, [cause: string, hint: string]> = {
  ENOSPC: ['the disk is full', 'Free some space and run again.'],
  EDQUOT: ['the disk quota is used up', 'Free some space and run again.'],
  EFBIG: ['the file is larger than this system allows', 'Raise the limit on file size and run again.'],
  EACCES: ['permission denied', 'Check the owner and mode of the file and its folders.'],
  EPERM: ['the operation is not permitted', 'Check the permissions, and that no other program holds the file.'],
  EROFS: ['the file system is read-only', 'Choose a place that can be written.'],
  ENOENT: ['no such file or folder', 'If it was moved during the build, run again.'],
  EISDIR: ['a folder is in the way', 'Move the folder, or give the file another place.'],
  ENOTDIR: ['a file is in the way of a folder', 'Move the file, or choose another place.'],
  ENAMETOOLONG: ['the name is too long', 'Choose a shorter name.'],
  EMFILE: ['too many files are open', 'Raise the limit, for example with "ulimit -n 4096".'],
};

export const systemCode = (thrown: unknown): string | undefined => (thrown as NodeJS.ErrnoException | null)?.code;

export const messageOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));

/** Turns anything that was thrown while working on `file` into messages. */
export function diagnosticsOf(thrown: unknown, file?: string): Diagnostic[] {
  if (thrown instanceof PubmapError) return thrown.diagnostics.map((found) => ({ ...found, file: found.file ?? file }));
  const { syscall, dest, path } = (thrown ?? {}) as NodeJS.ErrnoException & { dest?: string };
  if (syscall === undefined) return [error('unexpected', messageOf(thrown), { file })];
  const [cause, hint] = SYSTEM_ERRORS[systemCode(thrown) ?? ''] ?? [messageOf(thrown)];
  const subject = (dest ?? path) ? ` "${dest ?? path}"` : '';
  return [error('file-system', `cannot ${syscall}${subject}: ${cause}`, { file, hint })];
}
