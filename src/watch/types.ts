import type { Config } from '../config/types.js';
import type { BuildOptions, BuildResult } from '../pipeline/types.js';

export interface WatchOptions extends Omit<BuildOptions, 'force' | 'signal'> {
  /** Look for changes at intervals, for network and container mounts that send no events. */
  poll?: boolean;
  /** @internal Pages are announced first, and heavy work follows in further builds. */
  isPreviewed?: boolean;
}

export interface WatchResult extends BuildResult {
  /** How long the build took. */
  milliseconds: number;
}

export interface WatchEvents {
  /** A build begins. */
  start: [];
  /** A build has ended, well or not. A broken config is a result too. */
  build: [result: WatchResult];
}

export interface Watcher {
  /** The last config that loaded, if any has. */
  readonly config: Config | undefined;
  /** That of the latest build. */
  readonly result: WatchResult | undefined;
  /** @internal The URLs that are still to be made, each with that of a file that can stand in for it. */
  readonly deferred: ReadonlyMap<string, string | undefined> | undefined;
  on<E extends keyof WatchEvents>(event: E, listener: (...values: WatchEvents[E]) => void): this;
  once<E extends keyof WatchEvents>(event: E, listener: (...values: WatchEvents[E]) => void): this;
  off<E extends keyof WatchEvents>(event: E, listener: (...values: WatchEvents[E]) => void): this;
  /** Looks at everything again, for a change that no file shows, such as one in a database. */
  rebuild(): Promise<WatchResult>;
  /** Stops watching. A build that is running stops too, and leaves every output whole. */
  close(): Promise<void>;
}
