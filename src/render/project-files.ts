import { resolve } from 'node:path';
import fs from 'fs-extra';
import { isWithin, portablePath, realPath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { isSettled, matches, type Stamp, stampOf } from '../sources/stamp.js';
import { lazy } from '../runtime/libraries.js';
import { writtenPlaces } from '../sources/skipped.js';
import { sha256 } from '../text/digest.js';

/** Digests outlast a build, so that a watcher hashes only the files that have changed. */
const digests = new Map<string, { stamp: Stamp; sha256: string }>();

/** The files that a job may read besides its source: those in the project or in a source, but none that builds write. */
export class ProjectFiles {
  readonly #dir: string;
  readonly #bounds: () => Record<'readable' | 'written', string[]>;

  constructor(settings: Settings) {
    this.#dir = settings.dir;
    this.#bounds = lazy(() => ({
      readable: [
        settings.dir,
        ...settings.roots.map(({ source }) => source),
        ...settings.readable.map((path) => resolve(settings.dir, path)),
      ].map(realPath),
      written: writtenPlaces(settings),
    }));
  }

  /** The one spelling of a path that is absolute, or relative to the project folder. */
  nameOf(path: string): string {
    if (path.includes('\0')) fail('file', `${JSON.stringify(path)} is not a path`, { hint: 'Remove the NUL.' });
    return portablePath(this.#dir, resolve(this.#dir, path));
  }

  /** `undefined` if there is no such file. */
  digestOf(name: string): string | undefined {
    const { file, stats } = this.#find(name) ?? {};
    if (!file || !stats) return undefined;
    const known = digests.get(file);
    if (matches(known?.stamp, stats)) return known!.sha256;
    const [stamp, now] = [stampOf(stats), Date.now()];
    const found = sha256(fs.readFileSync(file));
    if (isSettled(stamp, now)) digests.set(file, { stamp, sha256: found });
    return found;
  }

  mayRead(path: string): boolean {
    const file = realPath(resolve(this.#dir, path.replaceAll('\0', '')));
    return this.#bounds().readable.some((folder) => isWithin(file, folder));
  }

  read(name: string): Buffer | undefined {
    const found = this.#find(name);
    return found && fs.readFileSync(found.file);
  }

  #find(name: string): { file: string; stats: fs.Stats } | undefined {
    const file = realPath(resolve(this.#dir, name));
    if (!this.mayRead(name)) {
      fail('file', `"${name}" is outside the project`, {
        hint: 'Move or copy the file into the project folder, or list it in the config’s "readable".',
      });
    }
    if (this.#bounds().written.some((path) => isWithin(file, path))) {
      fail('file', `"${name}" is something that Pubmap writes`, { hint: 'Read the source that it is made from.' });
    }
    const stats = fs.existsSync(file) ? fs.statSync(file) : undefined;
    if (!stats?.isFile()) return undefined;
    if (stats.size > LIMITS.dataBytes) {
      fail('limit', `"${name}" is larger than ${megabytes(LIMITS.dataBytes)}`, { hint: 'Split it.' });
    }
    return { file, stats };
  }
}
