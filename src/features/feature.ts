import type { ConfigExtension } from '../config/schema.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { RenderExtension } from '../render/extension.js';
import type { RoutingExtension } from '../site/route-site.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import type { ScanExtension } from '../sources/scan.js';

export interface Preparation {
  diagnostics: Diagnostic[];
  /** The absolute paths of the files that it read, for a watcher. */
  inputs: string[];
}

/** All that a feature can add, by the layer that calls it. Every part is optional. */
export interface Feature
  extends ConfigExtension, Omit<ScanExtension, 'conventions'>, Omit<RoutingExtension, 'markdown'>, RenderExtension {
  /** Works out what routing needs but cannot wait for, and puts it in `snapshot.prepared` as plain data. */
  prepare?(snapshot: Snapshot, report: Preparation): Promise<void>;
  /** Looks over the files of a finished build, on every build. */
  checkOutputs?(site: Site, routes: readonly Route[], sizeOf: (route: Route) => number): Diagnostic[];
}
