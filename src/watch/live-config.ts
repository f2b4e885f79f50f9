import { basename, dirname, resolve } from 'node:path';
import fs from 'fs-extra';
import { type ConfigInput, findConfig, isConfigName } from '../config/load.js';
import type { Config } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { loadConfig } from '../pipeline/features.js';

/** A config that may be edited, broken and fixed while it is in use. */
export class LiveConfig {
  /** The last one that loaded. */
  config: Config | undefined;
  /** Why the file does not load now. */
  faults: Diagnostic[] = [];
  #file: string | undefined;
  #loadedAt = Date.now();

  private constructor(file: string | undefined, config?: Config) {
    this.#file = file;
    this.config = config;
  }

  /** A broken file may yet be fixed. A missing one, or a wrong object, is a wrong call and rejects. */
  static async open(input: ConfigInput, cwd = '.'): Promise<LiveConfig> {
    if (typeof input !== 'string') {
      const config = await loadConfig(input, cwd);
      return new LiveConfig(config.file, config);
    }
    const live = new LiveConfig(findConfig(resolve(cwd, input)));
    await live.reload();
    return live;
  }

  async reload(): Promise<void> {
    if (!this.#file) return;
    this.#loadedAt = Date.now();
    try {
      // It may have been given another of its endings.
      if (isConfigName(basename(this.#file)) && !fs.existsSync(this.#file)) {
        this.#file = findConfig(dirname(this.#file));
      }
      this.config = await loadConfig(this.#file);
      this.faults = [];
    } catch (thrown) {
      this.faults = diagnosticsOf(thrown);
    }
  }

  /** While it is broken: its folder, and the files that are known to be part of it. */
  get broken(): { dir: string; files: string[] } | undefined {
    if (this.faults.length === 0) return undefined;
    const dir = dirname(this.#file!);
    return { dir, files: [this.#file!, ...this.faults.flatMap(({ file }) => (file ? resolve(dir, file) : []))] };
  }

  /** Whether a file of it has changed since it was loaded, perhaps while nothing watched it. */
  get isOutdated(): boolean {
    const now = Date.now();
    return (this.broken?.files ?? this.config!.code.files).some((file) => {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      // The file system's clock is coarser than ours, and on a network it may be far ahead.
      return stats ? stats.ctimeMs > this.#loadedAt - 20 && stats.ctimeMs <= now : this.faults.length === 0;
    });
  }
}
