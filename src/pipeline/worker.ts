import { type EventLoopUtilization, performance } from 'node:perf_hooks';
import { parentPort, threadId } from 'node:worker_threads';
import { evaluateBundle } from '../config/evaluate.js';
import type { UserConfig } from '../config/types.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { TextCache } from '../incremental/text-cache.js';
import { type TraceNode, Traces } from '../incremental/traces.js';
import { scanHtml } from '../markup/html-scan.js';
import { renderMarkdown } from '../markup/markdown.js';
import { Writer, type WriteRequest, type WriteResult, type WriterPaths, writerPaths } from '../output/writer.js';
import { type Conversion, convertAhead, type Converted } from '../render/ahead.js';
import { Plugins } from '../render/plugins.js';
import { Renderer } from '../render/renderer.js';
import { routeSite } from '../site/route-site.js';
import type { ReadRequest } from '../sources/read.js';
import { type JobOutcome, type JobRequest, makeBatch, writeBatch } from './batch.js';
import { FEATURES } from './features.js';
import { readBatch, type Reading } from './read-batch.js';
import { unpack } from './worker-setup.js';

// A worker thread's tasks. It lives for one build.

let renderer: Promise<Renderer> | undefined;
let texts: TextCache | undefined;
let writer: Writer | undefined;
let firstWrite: EventLoopUtilization | undefined;

const traces = new Traces();
let nodesSent = 0;

const textsIn = (cache: string) => (texts ??= new TextCache(cache));

async function setUp(setup: SharedArrayBuffer): Promise<Renderer> {
  const { snapshot, bundle } = unpack(setup);
  const config = bundle ? ((await evaluateBundle(bundle, 'publish.config')) as UserConfig) : undefined;
  const plugins = new Plugins(config?.plugins ?? [], snapshot.codeDigest);
  return new Renderer(routeSite(snapshot, plugins.all, FEATURES), plugins, FEATURES);
}

/** Routes the site before the first batch needs it. */
async function prepare(setup: SharedArrayBuffer): Promise<void> {
  await (renderer ??= setUp(setup));
}

/** Loads the libraries before the first page needs them. */
async function warmUp(takesWholeJobs: boolean): Promise<void> {
  scanHtml(renderMarkdown('# [a](b)'));
  if (takesWholeJobs) await import('../render/page-setup.js');
}

const read = (requests: ReadRequest[]): Promise<Reading[]> => readBatch(requests);

function convert({ cache, conversion }: { cache: string; conversion: Conversion }): Converted {
  const converted = convertAhead(conversion, FEATURES, textsIn(cache));
  textsIn(cache).flush();
  return converted;
}

/** An error would lose its class and its fields on the way back. */
const failAll = (jobs: readonly unknown[], thrown: unknown) => jobs.map(() => ({ faults: diagnosticsOf(thrown) }));

const writeAll = (paths: WriterPaths, writes: WriteRequest[]): Promise<WriteResult[]> =>
  (writer ??= new Writer(paths)).write(writes).catch((thrown) => failAll(writes, thrown));

/** `load` is the share of the time since its first write that this thread has been busy. */
async function write(task: {
  paths: WriterPaths;
  writes: WriteRequest[];
}): Promise<{ results: WriteResult[]; load: number }> {
  firstWrite ??= performance.eventLoopUtilization();
  const results = await writeAll(task.paths, task.writes);
  return { results, load: performance.eventLoopUtilization(firstWrite).utilization };
}

/** `nodes` are those that this thread's table has gained since its last reply. */
async function build(task: {
  setup: SharedArrayBuffer;
  jobs: ({ id: string } & Omit<JobRequest, 'route'>)[];
}): Promise<{ outcomes: JobOutcome[]; nodes: TraceNode[]; thread: number }> {
  let outcomes: JobOutcome[];
  try {
    const ready = await (renderer ??= setUp(task.setup));
    const { settings } = ready.context.snapshot;
    const paths = writerPaths(settings);
    const requests = task.jobs.map(({ id, last, bytes }) => ({
      route: ready.context.site.routes.get(id)!,
      last,
      bytes,
    }));
    const batch = await makeBatch(ready, { traces, texts: textsIn(settings.cache) }, requests);
    outcomes = await writeBatch(ready, batch, (writes) => writeAll(paths, writes));
  } catch (thrown) {
    outcomes = failAll(task.jobs, thrown);
  }
  const nodes = traces.nodes.slice(nodesSent);
  nodesSent += nodes.length;
  return { outcomes, nodes, thread: threadId };
}

const TASKS = { warmUp, prepare, read, convert, write, build };

export type Tasks = typeof TASKS;
export type Request = { id: number; name: keyof Tasks; input: unknown };
export type Reply = { id: number; value: unknown } | { id: number; thrown: unknown };

async function replyTo({ id, name, input }: Request): Promise<Reply> {
  try {
    return { id, value: await TASKS[name](input as never) };
  } catch (thrown) {
    return { id, thrown };
  }
}

// A reply that cannot be sent ends the thread, since later ones count on its trace nodes.
parentPort!.on('message', async (request: Request) => parentPort!.postMessage(await replyTo(request), []));
