import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';

/** What can be told of a repository from its files, which saves starting git for each fact. */
export interface Repository {
  /** The top of its working tree. */
  top: string;
  /** The commits at which a shallow clone's history is cut off. */
  cutOff: Set<string>;
  /** The files, existing or not, of which one changes when the history does. */
  headFiles: string[];
}

const statOf = (path: string) => fs.statSync(path, { throwIfNoEntry: false });
const textOf = (file: string) => (statOf(file)?.isFile() ? fs.readFileSync(file, 'utf8').trim() : '');

/** The repository that holds a folder, given by its real path. */
export function findRepository(folder: string): Repository | undefined {
  const marker = join(folder, '.git');
  if (!statOf(marker)) return dirname(folder) === folder ? undefined : findRepository(dirname(folder));
  // In a submodule or a second working tree, .git is a file that names the folder.
  const own = resolve(folder, /^gitdir: (.+)/.exec(textOf(marker))?.[1] ?? marker);
  const shared = resolve(own, textOf(join(own, 'commondir')));
  const branch = /^ref: (.+)/.exec(textOf(join(own, 'HEAD')))?.[1] ?? [];
  const sharedFiles = [branch, 'packed-refs', 'reftable/tables.list', 'shallow'].flat();
  return {
    top: folder,
    cutOff: new Set(textOf(join(shared, 'shallow')).match(/\w+/g)),
    headFiles: [join(own, 'HEAD'), ...sharedFiles.map((name) => join(shared, name))],
  };
}
