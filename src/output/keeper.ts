import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import { type Diagnostic, fail, note } from '../diagnostics/diagnostic.js';
import { messageOf, systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { digestFile, SMALL_FILE_BYTES } from '../sources/file-bytes.js';
import { digest } from '../text/digest.js';
import { compareText } from '../text/order.js';
import { discard, moveIntoPlace, removeFile } from './atomic.js';
import type { Folders } from './folders.js';
import { hasDigest, statEntry } from './inspect.js';
import { besideManifest } from './journal.js';

/** In the project folder, which no output can hold. The dot keeps it out of a source that is the project folder. */
export const KEPT_FOLDER = '.pubmap-kept';

const MOST_NAMED = 5;

/**
 * Keeps a copy of each file that Pubmap did not write and is about to replace. The copies are listed on disk until a
 * note has named them, so the note covers those of other threads, and of a run that was killed.
 */
export class Keeper {
  readonly #dir: string;
  readonly #list: string;
  /** Where a copy lies until it is whole. */
  readonly #partial: string;

  constructor(dir: string, manifest: string, run: 'build' | 'deploy') {
    this.#dir = dir;
    this.#list = besideManifest(manifest, `kept-${run}`);
    this.#partial = join(dir, KEPT_FOLDER, `.partial-${digest(portablePath(dir, this.#list)).replace(/\W/g, '')}`);
  }

  /** Keeps what `fill` writes as the old content of `name`, a path or URL, unless its digest is one of `unwanted`. */
  async keep(name: string, fill: (temporary: string) => unknown, unwanted: readonly string[] = []): Promise<void> {
    const temporary = join(this.#partial, randomUUID());
    try {
      fs.ensureDirSync(this.#partial);
      await fill(temporary);
      const { size } = fs.statSync(temporary);
      const sha256 = await digestFile(temporary, size);
      if (unwanted.includes(sha256)) return;
      const copy = await this.#place(temporary, name, size, sha256);
      fs.appendFileSync(this.#list, `\n${JSON.stringify([name, portablePath(this.#dir, copy)])}`);
    } catch (thrown) {
      if (!(thrown as NodeJS.ErrnoException).syscall) throw thrown;
      fail('output', `"${name}" is not Pubmap’s and cannot be kept, so it was not replaced: ${messageOf(thrown)}`, {
        hint: `Move it away yourself, or see that it can be read and that ${KEPT_FOLDER}/ can be written.`,
      });
    } finally {
      discard(temporary);
    }
  }

  /** Of a symlink it keeps the target as text, since a relative link would lead elsewhere from its new place. */
  async keepFile(file: string): Promise<void> {
    const stats = statEntry(file);
    const name = portablePath(this.#dir, file);
    if (stats?.isSymbolicLink()) {
      return this.keep(`${name}.symlink`, (temporary) => fs.writeFileSync(temporary, `${fs.readlinkSync(file)}\n`));
    }
    if (!stats?.isFile()) return;
    await this.keep(name, async (temporary) => {
      if (stats.size <= SMALL_FILE_BYTES) fs.copyFileSync(file, temporary);
      else await fs.promises.copyFile(file, temporary, fs.constants.COPYFILE_FICLONE);
      orNothing(() => fs.utimesSync(temporary, stats.atime, stats.mtime));
    });
  }

  /** Creates `folder`, after keeping and removing any file that has its name or a parent's. */
  async makeFolder(folder: string, folders: Folders): Promise<void> {
    const file = folders.fileInTheWayOf(folder);
    try {
      if (file) await this.keepFile(file).then(() => removeFile(file));
    } catch (thrown) {
      // Another write that needs the same folder may have cleared the way meanwhile.
      if (statEntry(file!)?.isFile()) throw thrown;
    }
    folders.ensure(folder);
  }

  /** Keeps all that is in a folder which has the name of a new file, and then removes it. */
  async removeFolder(folder: string): Promise<void> {
    const entries = entriesBelow(folder);
    if (entries.some(({ path }) => /[\\/]\.(git|pubmap-deploy\.json)$/i.test(path))) {
      fail(
        'output',
        `the file "${portablePath(this.#dir, folder)}" is needed, but a folder of that name holds a Git repository or another deploy`,
        {
          hint: 'Move it out of the way.',
        },
      );
    }
    for (const { path } of entries) await this.keepFile(path);
    // Entry by entry, so that a file which came meanwhile stops the removal.
    for (const { path, isFolder } of entries) (isFolder ? fs.rmdirSync : removeFile)(path);
  }

  /** The one note for all copies that none has named yet. Call it when no write is under way. */
  report(): Diagnostic[] {
    if (fs.existsSync(this.#partial)) {
      orNothing(() => fs.removeSync(this.#partial));
      orNothing(() => fs.rmdirSync(dirname(this.#partial)));
    }
    if (!fs.existsSync(this.#list)) return [];
    const lines = new Set(orNothing(() => fs.readFileSync(this.#list, 'utf8').split('\n')));
    const kept = [...lines].sort(compareText).flatMap((line) => {
      // A line that a kill cut short names a file that was not replaced.
      const entry: unknown = orNothing(() => JSON.parse(line));
      return Array.isArray(entry) ? { name: String(entry[0]), copy: String(entry[1]) } : [];
    });
    discard(this.#list);
    return kept.length > 0 ? [noteOf(kept)] : [];
  }

  /** A copy goes in the first numbered folder where its path is free, unless an earlier one has the same bytes. */
  async #place(temporary: string, name: string, size: number, sha256: string): Promise<string> {
    const names = name.split('/').flatMap((part) => (part === '..' ? [] : part.replace(/:$/, '')));
    for (let number = 1; ; number++) {
      const copy = join(this.#dir, KEPT_FOLDER, String(number), ...names);
      try {
        fs.ensureDirSync(dirname(copy));
      } catch (thrown) {
        if (['EEXIST', 'ENOTDIR'].includes(systemCode(thrown) ?? '')) continue;
        throw thrown;
      }
      const earlier = fs.lstatSync(copy, { throwIfNoEntry: false });
      if (!earlier) moveIntoPlace(temporary, copy);
      if (!earlier || (earlier.isFile() && earlier.size === size && (await hasDigest(copy, size, sha256)))) return copy;
    }
  }
}

/** All that is below `folder`, and then the folder itself. No symlink is followed. */
function entriesBelow(folder: string): { path: string; isFolder: boolean }[] {
  const below = fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? entriesBelow(path) : { path, isFolder: false };
  });
  return [...below, { path: folder, isFolder: true }];
}

function noteOf(kept: { name: string; copy: string }[]): Diagnostic {
  const hint = 'Move what you still want into the sources. Pubmap never publishes or deletes a kept copy.';
  if (kept.length === 1) {
    const { name, copy } = kept[0]!;
    return note('kept', `replaced ${name}, which Pubmap did not write, and kept it as ${copy}`, { hint });
  }
  const [only, another] = new Set(kept.map(({ copy }) => copy.split('/', 2).join('/')));
  const named = kept.slice(0, MOST_NAMED).map(({ name }) => name);
  const more = kept.length > MOST_NAMED ? ` and ${kept.length - MOST_NAMED} more` : '';
  const message = `replaced ${kept.length} files that Pubmap did not write, and kept them in ${another ? KEPT_FOLDER : only}/`;
  return note('kept', `${message}: ${named.join(', ')}${more}`, { hint });
}
