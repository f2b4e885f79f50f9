import type { Snapshot } from '../site/snapshot.js';

/** What a worker needs to set up for a build. */
export interface WorkerSetup {
  snapshot: Snapshot;
  /** The config as one module, if it has plugins. */
  bundle: string | undefined;
}

/** In shared memory it goes with every batch at no cost, so any worker can take any batch. */
export function pack({ snapshot, bundle }: WorkerSetup): SharedArrayBuffer {
  const json = JSON.stringify([snapshot, [...snapshot.templates], [...snapshot.expansions], bundle]);
  const packed = new SharedArrayBuffer(Buffer.byteLength(json));
  Buffer.from(packed).write(json);
  return packed;
}

export function unpack(packed: SharedArrayBuffer): WorkerSetup {
  const [snapshot, templates, expansions, bundle] = JSON.parse(Buffer.from(packed).toString());
  return { snapshot: { ...snapshot, templates: new Map(templates), expansions: new Map(expansions) }, bundle };
}
