import type { Settings } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { LocatedManifest } from '../manifest/locate.js';
import type { Store } from './store.js';

/** A build to deploy. Only a named target needs the config. */
export interface Project {
  located: LocatedManifest;
  config: Settings | undefined;
}

/** A directory or bucket, and the URL prefix that it serves. Messages and the manual call it a "place". */
export interface DeployDestination {
  url: string;
  store: Store;
}

export interface Target {
  destinations: DeployDestination[];
  /** Whether the target is named in the config, which then fixes each destination's URL prefix. */
  isNamed: boolean;
  /** Only URLs that start with this are touched. */
  scope: string | undefined;
}

export interface DeployOptions {
  url?: string | undefined;
  dryRun?: boolean | undefined;
  allowLost?: boolean | undefined;
  repair?: boolean | undefined;
  maxDeletes?: number | undefined;
  /** How long a lease may go without renewal before another deploy takes it over. */
  leaseMs?: number;
  signal?: AbortSignal | undefined;
  onProgress?: (phase: 'upload' | 'delete', done: number, total: number) => void;
  /** Called once for each destination whose lease another deploy holds. */
  onWait?: (destination: string) => void;
}

export interface DeployResult {
  ok: boolean;
  /** `uploaded` and `deleted` list URLs. In a dry run, they are what a real deploy would do. */
  uploaded: string[];
  deleted: string[];
  /** In a dry run, those of `uploaded` that would replace a file which Pubmap did not write. */
  replaced?: string[];
  unchanged: number;
  lost: string[];
  purge: string[];
  diagnostics: Diagnostic[];
}
