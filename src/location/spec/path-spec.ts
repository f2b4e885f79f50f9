import { tmpdir } from 'node:os';
import { assertString } from '../error.js';

/** A path below some folder, as names. `kind` matters only where files and folders are written differently. */
export interface Descent {
  readonly names: readonly string[];
  readonly kind: 'file' | 'folder';
}

/** The path syntax of one operating system, usable on any other. No method reads the disk. */
export interface PathSpec {
  readonly name: 'unix' | 'win32' | 'vms';
  /** What stands between two names; VMS has no such character. */
  readonly separator: string | undefined;

  /** Tidies a path. */
  canonpath(path: string): string;
  /** Joins names into the path of a folder. */
  catdir(...folders: string[]): string;
  /** Joins folders and a last name into the path of a file. */
  catfile(...names: string[]): string;
  /** The same as `catfile`. */
  join(...names: string[]): string;
  /** With `noFile`, the whole path is taken to name a folder. */
  splitpath(path: string, noFile?: boolean): [volume: string, folders: string, file: string];
  splitdir(folders: string): string[];
  /** The inverse of `splitpath`. */
  catpath(volume: string, folders: string, file: string): string;
  /** The way from `base`, by default the working folder, to `path`; absolute across volumes. */
  abs2rel(path: string, base?: string): string;
  rel2abs(path: string, base?: string): string;
  isAbsolute(path: string): boolean;
  curdir(): string;
  updir(): string;
  rootdir(): string;
  devnull(): string;
  tmpdir(): string;
  /** Drops the entries that stand for the current folder and its parent. */
  noUpwards(...names: (string | readonly string[])[]): string[];
  caseTolerant(): boolean;
  /** The folders of the search path for programs. */
  path(): string[];

  /** Whether the system can give a file this name. */
  allowsName(name: string): boolean;
  /** Appends names that the system allows, taken literally, to a canonical folder. */
  descend(base: string, descent: Descent): string;
  /** The inverse of `descend`; `undefined` for a path outside `base`. */
  descentTo(path: string, base: string): Descent | undefined;
}

/** Freezes a spec and checks its arguments: `catdir(undefined, 'a')` must not quietly give `/a`. */
export function defineSpec(spec: PathSpec): PathSpec {
  return Object.freeze<PathSpec>({
    ...spec,
    canonpath: (path) => spec.canonpath(checked(path)),
    catdir: (...folders) => spec.catdir(...folders.map(checked)),
    catfile: (...names) => spec.catfile(...names.map(checked)),
    join: (...names) => spec.join(...names.map(checked)),
    splitpath: (path, noFile) => spec.splitpath(checked(path), noFile),
    splitdir: (folders) => spec.splitdir(checked(folders)),
    catpath: (volume, folders, file) => spec.catpath(checked(volume), checked(folders), checked(file)),
    abs2rel: (path, base = '') => spec.abs2rel(checked(path), checked(base)),
    rel2abs: (path, base = '') => spec.rel2abs(checked(path), checked(base)),
    isAbsolute: (path) => spec.isAbsolute(checked(path)),
    descentTo: (path, base) => spec.descentTo(checked(path), checked(base)),
  });
}

function checked(path: unknown): string {
  assertString(path, 'a path');
  return path;
}

export const NATIVE_NAME = process.platform === 'win32' ? 'win32' : 'unix';

/** The temporary folder: the real one for the native system, and the customary one for any other. */
export function temporaryFolder(system: PathSpec['name'], customary: string): string {
  return system === NATIVE_NAME ? tmpdir() : customary;
}
