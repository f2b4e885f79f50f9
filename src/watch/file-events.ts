import { resolve } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import fs from 'fs-extra';
import { type Diagnostic, note } from '../diagnostics/diagnostic.js';
import { systemCode } from '../diagnostics/thrown.js';
import { digest } from '../text/digest.js';
import type { WatchedPaths } from './watched-paths.js';

/** `write` is to a file that is new or stays; `removal` is of one file; `tree` is anything larger or less certain. */
export type Change = 'write' | 'removal' | 'tree';

const POLL_MS = 250;

const REMEDIES: Record<string, string> = {
  ENOSPC: 'Raise the limit with "sudo sysctl fs.inotify.max_user_watches=524288", or pass --poll.',
  EMFILE:
    'Raise the limits with "ulimit -n 8192" and "sudo sysctl fs.inotify.max_user_instances=1024", or pass --poll.',
};

/** chokidar, on the paths that it was last given. */
export class FileEvents {
  readonly #onChange: (change: Change, path?: string) => void;
  #poll: boolean;
  #watcher: FSWatcher | undefined;
  #key: string | undefined;
  #folders: string | undefined;
  #notes: Diagnostic[] = [];

  constructor(poll: boolean, onChange: (change: Change, path?: string) => void) {
    this.#poll = poll;
    this.#onChange = onChange;
  }

  /** Returns whether it had to start watching afresh, in which case changes may have been missed. */
  async cover(watched: WatchedPaths): Promise<boolean> {
    if (watched.key === this.#key) return false;
    this.#key = watched.key;
    await this.#watcher?.close();
    const watcher = (this.#watcher = watch(watched.tops, {
      ignored: (path, stats) => !watched.includes(resolve(path), stats?.isFile()),
      ignoreInitial: true,
      ignorePermissionErrors: true,
      // The paths include the targets of the symlinks that a build follows, and no others.
      followSymlinks: false,
      atomic: false,
      usePolling: this.#poll,
      interval: POLL_MS,
      binaryInterval: POLL_MS,
    }));
    watcher.on('all', (event, path, stats) => {
      if (event.endsWith('Dir')) this.#folders = '';
      const isPlainFile = event === 'unlink' || stats?.isFile() !== false;
      this.#onChange(
        event.endsWith('Dir') || !isPlainFile ? 'tree' : event === 'unlink' ? 'removal' : 'write',
        resolve(path),
      );
    });
    watcher.on('error', (thrown) => this.#failed(thrown));
    await new Promise<void>((ready) => watcher.once('ready', ready));
    return true;
  }

  /**
   * chokidar can go blind in a folder that has taken the name of another, or of a file. So once the folders are not the
   * very ones that it started with, the next `cover` starts afresh.
   */
  renewIfMoved(folders: readonly string[]): void {
    const identities = folders.map((folder) => {
      const stats = fs.existsSync(folder) ? fs.statSync(folder, { throwIfNoEntry: false }) : undefined;
      return `${folder}\0${stats?.ino}\0${stats?.birthtimeMs}`;
    });
    const now = digest(identities.join('\0'));
    if (this.#folders !== undefined && this.#folders !== now && !this.#poll) this.#key = undefined;
    this.#folders = now;
  }

  /** What the user should be told, once. */
  takeNotes(): Diagnostic[] {
    return this.#notes.splice(0);
  }

  async close(): Promise<void> {
    await this.#watcher?.close();
  }

  #failed(thrown: unknown): void {
    const hint = REMEDIES[systemCode(thrown) ?? ''];
    if (hint && !this.#poll) {
      this.#poll = true;
      this.#key = undefined;
      this.#notes.push(
        note('watch-limit', 'the system has run out of file watches, so Pubmap polls, which is slower', { hint }),
      );
    }
    // Other errors are about a path that changed while it was looked at.
    this.#onChange('tree');
  }
}
