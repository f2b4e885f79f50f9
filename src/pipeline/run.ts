import type { Config } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Stamp } from '../sources/stamp.js';
import type { TextCache } from '../incremental/text-cache.js';
import type { Route } from '../site/route.js';
import type { Listings } from '../sources/scan.js';
import type { BuildState } from './state.js';
import type { BuildOptions, Explanation } from './types.js';
import type { Workers } from './workers.js';

/** What a watcher's builds hand on to each other, under one config. */
export interface WatchState {
  state?: BuildState | undefined;
  readonly texts: TextCache;
  /** The source folders as the last build listed them. */
  listings: Listings;
  /** The manifest as the last build left it. */
  manifest?: { stamp: Stamp; bytes: Buffer } | undefined;
  /** Where the symlinks among the sources lead. */
  linkTargets: string[];
  /** Every folder of the sources, and every symlink among them. */
  folders: string[];
  /** The files besides sources that the last build read. */
  otherInputs: string[];
  /** The files that jobs have asked for. It is replaced when it grows. */
  jobInputs: string[];
  /** The URL of each file that the last build left for the next, with that of the file that it is made from. */
  deferred?: Map<string, string | undefined>;
}

/** One build, as its phases share it. */
export interface Run {
  config: Config;
  options: BuildOptions;
  now: number;
  /** The routes whose jobs were left for the next build. */
  readonly deferred: Set<Route>;
  state: BuildState;
  watchState: WatchState;
  workers: Workers;
  /** If given, the only files that have changed since the last build. Other sources are not looked at. */
  changed: ReadonlySet<string> | undefined;
  /** The bytes of pages that this build has read, by their sources' ids, in memory that all threads share. */
  readonly heldSources: Map<string, Uint8Array>;
  /** Whether routing is as it was when the records were last checked. */
  keepsPlan: boolean;
  /** The routes whose jobs have run well, each with its line of the manifest if that was made ahead. */
  readonly made: Map<Route, string | undefined>;
  /** Whether the outputs are taken to be as the last build left them. */
  trustsOutputs: boolean;
  readonly diagnostics: Diagnostic[];
  explanations: Explanation[];
  counts: { rendered: number; written: number; unchanged: number; removed: number };
}

export const isFailing = ({ diagnostics, options }: Run): boolean =>
  diagnostics.some(({ severity }) => severity === 'error' || (severity === 'warning' && options.strict));

/** The outputs are not all that they should be, so nothing may be deleted or deployed. */
export const isIncomplete = (run: Run): boolean => run.deferred.size > 0 || isFailing(run);

/** There may be more messages than a call can take arguments. */
export function report({ diagnostics }: Run, found: readonly Diagnostic[]): void {
  for (const diagnostic of found) diagnostics.push(diagnostic);
}
