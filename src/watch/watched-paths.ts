import { basename, dirname, join, resolve, sep } from 'node:path';
import fs from 'fs-extra';
import { realPath } from '../config/paths.js';
import type { Config } from '../config/types.js';
import type { WatchState } from '../pipeline/run.js';
import { isSkippedName, writtenPlaces } from '../sources/skipped.js';

const SCRIPT = /\.([cm]?[jt]s|json)$/;

/** `isWithin` for paths that are real already. It is asked of every file, and so only compares text. */
const within = (path: string, folder: string) =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep));

/** The path with every symlink above it resolved, but not one that it is itself. */
const located = (path: string) => join(realPath(dirname(path)), basename(path));

/** The files and folders whose changes matter, by their real paths. Any of them may not exist yet. */
export class WatchedPaths {
  /** Equal for sets of paths that are watched alike. */
  readonly key: string;
  readonly #places: string[];
  readonly #written: string[];
  readonly #code: Set<string>;
  readonly #linkTargets: string[];
  readonly #sources: [real: string, given: string][];
  /** While the config is broken its imports are unknown, so any script in this folder may be the one that fixes it. */
  readonly #scriptsIn: string | undefined;

  constructor(
    config: Config | undefined,
    watchState: WatchState | undefined,
    broken?: { dir: string; files: string[] },
  ) {
    const both = (paths: readonly string[]) => paths.flatMap((path) => [located(path), realPath(path)]);
    const sources = config?.roots.map(({ source }) => source) ?? [];
    const dataFiles = Object.values(config?.data ?? {}).filter((source) => typeof source === 'string');
    const folders = config ? [...sources, ...config.templates, join(config.dir, 'data')] : [];
    this.#code = new Set(both([...(config?.code.files ?? []), ...(broken?.files ?? [])]));
    this.#linkTargets = both(watchState?.linkTargets ?? []);
    this.#sources = sources.map((source) => [realPath(source), source]);
    this.#written = config ? writtenPlaces(config) : [];
    this.#scriptsIn = broken && realPath(broken.dir);
    const inputs = both([
      ...folders,
      ...dataFiles.map((file) => resolve(config!.dir, file)),
      ...(watchState?.otherInputs ?? []),
      ...(watchState?.jobInputs ?? []),
    ]);
    const all = [...new Set([...inputs, ...this.#linkTargets, ...this.#code])].sort();
    this.#places = all.reduce<string[]>((kept, path) => (this.#covers(kept, path) ? kept : [...kept, path]), []);
    this.key = JSON.stringify([this.#places, this.#written, this.#scriptsIn, this.tops]);
  }

  /** The folders to hand to the watcher. Each is above its places, so that it sees them come and go. */
  get tops(): string[] {
    const existing = (path: string): string => (fs.existsSync(path) ? path : existing(dirname(path)));
    const parents = [...this.#places.map((place) => existing(dirname(place))), this.#scriptsIn ?? []].flat();
    return [...new Set(parents)]
      .sort()
      .filter((top, _, all) => !all.some((other) => other !== top && within(top, other)));
  }

  /** Whether a path is to be watched: it is in a place, or on the way to one. */
  includes(path: string, isFile = false): boolean {
    if (this.#written.some((place) => within(path, place))) return false;
    if (this.#covers(this.#places, path) || this.#places.some((place) => within(place, path))) return true;
    return this.#scriptsIn !== undefined && this.#covers([this.#scriptsIn], path) && (!isFile || SCRIPT.test(path));
  }

  isCode(path: string): boolean {
    return this.#code.has(path) || (this.#scriptsIn !== undefined && SCRIPT.test(path));
  }

  /** The paths by which a build knows a file, or `undefined` if a symlink may give it others. */
  namesOf(path: string): string[] | undefined {
    if (this.#linkTargets.some((target) => within(path, target))) return undefined;
    const names = this.#sources.flatMap(([real, given]) => (within(path, real) ? given + path.slice(real.length) : []));
    return names.length > 0 ? [...new Set(names)] : [path];
  }

  #covers(places: readonly string[], path: string): boolean {
    return places.some((place) => within(path, place) && !path.slice(place.length).split(sep).some(isSkippedName));
  }
}
