import fs from 'fs-extra';
import { Builder } from '../../../src/pipeline/build.js';
import type { BuildOptions, BuildResult } from '../../../src/index.js';
import type { TestSite } from '../../support/site.js';
import { configOf, inputsIn, treeOf } from './clean-build.js';

/** Builds as a watcher does, but with no events to wait for: it finds what has changed by comparing the files. */
export class WatchedBuilds {
  readonly #site: TestSite;
  #builder: Builder | undefined;
  #seen: Record<string, string> = {};

  constructor(site: TestSite) {
    this.#site = site;
  }

  /** With `isRoutine`, it looks at everything and saves the store, as an idle watcher does. */
  async build(options: BuildOptions = {}, isRoutine = false): Promise<BuildResult> {
    const changed = this.#changes();
    const config = await configOf(this.#site.dir);
    if (this.#builder?.config !== config) this.#builder = new Builder(config, this.#builder?.watchState.state);
    return this.#builder.build(options, isRoutine ? undefined : changed);
  }

  /** `undefined` if a folder has come or gone. */
  #changes(): Set<string> | undefined {
    const { dir, path, read } = this.#site;
    const [before, now] = [this.#seen, (this.#seen = {} as Record<string, string>)];
    for (const name of inputsIn(dir)) {
      Object.assign(now, fs.statSync(path(name)).isFile() ? { [name]: read(name) } : treeOf(path(name), `${name}/`));
    }
    const names = Object.keys({ ...before, ...now }).filter((name) => before[name] !== now[name]);
    if (names.some((name) => before[name] === '/' || now[name] === '/')) return undefined;
    return new Set(names.map((name) => path(name)));
  }
}
