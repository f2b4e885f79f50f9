import { dirname } from 'node:path';
import fs from 'fs-extra';
import { isWithin } from '../config/paths.js';
import { fail } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { statFile } from './inspect.js';

/** Errors of `rmdir` that mean the folder is in use, or not Pubmap's to remove, so a retry would not help. */
const PERMANENT_RMDIR_ERRORS = ['ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EBUSY', 'EACCES', 'EPERM'];

/** Creates the folders below outputs. Unlike `ensureDir`, it refuses symlinks, though an output itself may be one. */
export class Folders {
  readonly #outputs: Set<string>;
  /** The folders known to exist, each with whether this instance created it. */
  readonly #checked = new Map<string, boolean>();

  constructor(outputs: readonly string[]) {
    this.#outputs = new Set(outputs);
  }

  /** Whether `folder` is known to hold nothing from before this build. */
  isNew(folder: string): boolean {
    return this.#checked.get(folder) === true;
  }

  ensure(folder: string): void {
    if (this.#checked.has(folder)) return;
    if (this.#outputs.has(folder)) {
      fs.ensureDirSync(folder);
      return void this.#checked.set(folder, false);
    }
    const parent = dirname(folder);
    this.ensure(parent);
    const isCreated =
      !(!this.isNew(parent) && fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) && createFolder(folder);
    this.#checked.set(folder, isCreated);
  }

  /** The regular file, below an output, that has the name of `folder` or of one of its parents. */
  fileInTheWayOf(folder: string): string | undefined {
    for (let at = folder; !this.#outputs.has(at) && dirname(at) !== at; at = dirname(at)) {
      if (statFile(at)) return this.isInside(dirname(at)) ? at : undefined;
    }
    return undefined;
  }

  /** Whether `folder` is an output, or a real folder inside one with no symlink on the way. */
  isInside(folder: string): boolean {
    if (this.#outputs.has(folder)) return true;
    const parent = dirname(folder);
    if (parent === folder || /[\\/]\.git$/i.test(folder) || !this.isInside(parent)) return false;
    return fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() ?? false;
  }

  /**
   * Removes `folder` and its parents, as far as they are empty or missing and below an output. Returns false if a
   * transient error stopped it, so that a later build should try again.
   */
  prune(folder: string): boolean {
    const outputs = [...this.#outputs];
    for (let at = folder; outputs.some((output) => at !== output && isWithin(at, output)); at = dirname(at)) {
      try {
        if (this.isInside(at)) fs.rmdirSync(at);
      } catch (thrown) {
        const code = systemCode(thrown) ?? '';
        if (code !== 'ENOENT') return PERMANENT_RMDIR_ERRORS.includes(code);
      }
    }
    return true;
  }
}

/** Returns false if the folder already exists, as when another thread has just created it. */
function createFolder(folder: string): boolean {
  try {
    fs.mkdirSync(folder);
    return true;
  } catch (thrown) {
    if (systemCode(thrown) !== 'EEXIST') throw thrown;
  }
  const stats = fs.lstatSync(folder);
  if (stats.isDirectory()) return false;
  const what = stats.isSymbolicLink() ? 'a symlink, which Pubmap never writes through' : 'a file that is not Pubmap’s';
  fail('output', `the folder "${folder}" is needed, but there is ${what}`, { hint: 'Move it out of the output.' });
}
