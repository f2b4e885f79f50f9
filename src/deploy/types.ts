import type { Settings } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { LocatedManifest } from '../manifest/locate.js';
import type { Store } from './store.js';

/** A build to deploy. A bare target needs no config. */
export interface Project {
  located: LocatedManifest;
  config: Settings | undefined;
}

/** A store, and the URL at which its top is served. */
export interface Place {
  url: string;
  store: Store;
}

export interface Target {
  places: Place[];
  /** Whether the config says what URL each place has. */
  isNamed: boolean;
  /** Only URLs that start with this are touched. */
  scope: string | undefined;
}

export interface DeployOptions {
  url?: string | undefined;
  dryRun?: boolean | undefined;
  allowLost?: boolean | undefined;
  maxDeletes?: number | undefined;
  /** How long a deploy may be silent before another takes over from it. */
  leaseMs?: number;
  signal?: AbortSignal | undefined;
  onProgress?: (phase: 'upload' | 'delete', done: number, total: number) => void;
  /** Called once for each place that another deploy holds. */
  onWait?: (place: string) => void;
}

export interface DeployResult {
  ok: boolean;
  /** URLs. In a dry run, these and `deleted` are what a real one would do. */
  uploaded: string[];
  deleted: string[];
  unchanged: number;
  lost: string[];
  purge: string[];
  diagnostics: Diagnostic[];
}
