import { type EventLoopUtilization, performance } from 'node:perf_hooks';
import { evaluateBundle } from '../config/evaluate.js';
import type { UserConfig } from '../config/types.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { type TraceNode, Traces } from '../incremental/traces.js';
import { scanHtml } from '../markup/html-scan.js';
import { renderMarkdown } from '../markup/markdown.js';
import { type Delivery, type Receipt, Writer, type WriterPlaces, writerPlaces } from '../output/writer.js';
import { type Conversion, convertAhead, type Converted } from '../render/ahead.js';
import { Hooks } from '../render/hooks.js';
import { Renderer } from '../render/renderer.js';
import { routeSite } from '../site/route-site.js';
import type { ReadRequest } from '../sources/read.js';
import { deliverBatch, makeBatch, type Order, type Outcome } from './batch.js';
import { readBatch, type Reading } from './read-batch.js';
import { unpack } from './worker-setup.js';

// A worker thread's tasks. It lives for one build.

let renderer: Promise<Renderer> | undefined;
let writer: Writer | undefined;
let firstWrite: EventLoopUtilization | undefined;

async function setUp(setup: SharedArrayBuffer): Promise<Renderer> {
  const { snapshot, bundle } = unpack(setup);
  const config = bundle ? ((await evaluateBundle(bundle, 'publish.config')) as UserConfig) : undefined;
  return new Renderer(routeSite(snapshot), snapshot, new Hooks(config?.plugins ?? [], snapshot.codeDigest));
}

/** Loads the libraries before the first page needs them. */
export async function warmUp(): Promise<void> {
  scanHtml(renderMarkdown('# [a](b)'));
  await import('../render/page-setup.js');
}

export const read = (requests: ReadRequest[]): Promise<Reading[]> => readBatch(requests);

export const convert = (conversion: Conversion): Converted => convertAhead(conversion);

/** An error would lose its class and its fields on the way back. */
const failAll = (jobs: readonly unknown[], thrown: unknown) => jobs.map(() => ({ faults: diagnosticsOf(thrown) }));

const deliver = (places: WriterPlaces, deliveries: Delivery[]): Promise<Receipt[]> =>
  (writer ??= new Writer(places)).deliver(deliveries).catch((thrown) => failAll(deliveries, thrown));

/** `load` is the share of the time since its first write that this thread has been busy. */
export async function write(task: {
  places: WriterPlaces;
  deliveries: Delivery[];
}): Promise<{ receipts: Receipt[]; load: number }> {
  firstWrite ??= performance.eventLoopUtilization();
  const receipts = await deliver(task.places, task.deliveries);
  return { receipts, load: performance.eventLoopUtilization(firstWrite).utilization };
}

export async function build(task: {
  setup: SharedArrayBuffer;
  orders: Order[];
}): Promise<{ outcomes: Outcome[]; nodes: TraceNode[] }> {
  const traces = new Traces();
  try {
    const ready = await (renderer ??= setUp(task.setup));
    const places = writerPlaces(ready.world.snapshot.settings);
    const batch = await makeBatch(ready, traces, task.orders);
    const outcomes = await deliverBatch(ready, batch, (deliveries) => deliver(places, deliveries));
    return { outcomes, nodes: traces.nodes };
  } catch (thrown) {
    return { outcomes: failAll(task.orders, thrown), nodes: [] };
  }
}
