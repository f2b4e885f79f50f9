import type { Snapshot } from '../site/snapshot.js';

/** What a worker needs to set up for a build. */
export interface WorkerSetup {
  snapshot: Snapshot;
  /** The config as one module, if it has plugins. */
  bundle: string | undefined;
}

/** Each worker would hold its own copy of the data. */
const MOST_DATA_BYTES = 16 * 1024 * 1024;

/** In shared memory it goes with every batch at no cost, so any worker can take any batch. `undefined` if it is too large. */
export function pack({ snapshot, bundle }: WorkerSetup): SharedArrayBuffer | undefined {
  if (snapshot.dataFacts.bytes > MOST_DATA_BYTES) return undefined;
  let json: string;
  try {
    json = JSON.stringify([snapshot, [...snapshot.templates], [...snapshot.expansions], bundle]);
  } catch (thrown) {
    // Every row of a table repeats the names of its columns, which can outgrow the longest string.
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
  const packed = new SharedArrayBuffer(Buffer.byteLength(json));
  Buffer.from(packed).write(json);
  return packed;
}

export function unpack(packed: SharedArrayBuffer): WorkerSetup {
  const [snapshot, templates, expansions, bundle] = JSON.parse(Buffer.from(packed).toString());
  return { snapshot: { ...snapshot, templates: new Map(templates), expansions: new Map(expansions) }, bundle };
}
