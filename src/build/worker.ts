import { evaluateBundle } from '../config/evaluate.js';
import type { UserConfig } from '../config/types.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { type TraceNode, Traces } from '../incremental/traces.js';
import { scanHtml } from '../markup/html-scan.js';
import { renderMarkdown } from '../markup/markdown.js';
import { Writer } from '../output/writer.js';
import { Hooks } from '../render/hooks.js';
import { Renderer } from '../render/renderer.js';
import { routeSite } from '../site/route-site.js';
import type { ReadRequest } from '../sources/read.js';
import { type Order, type Outcome, runBatch, type BatchTools } from './batch.js';
import { unpack } from './worker-setup.js';
import { readBatch, type Reading } from './read-batch.js';

// A worker thread's tasks. It lives for one build.

let tools: Promise<Omit<BatchTools, 'traces'>> | undefined;

async function setUp(setup: SharedArrayBuffer): Promise<Omit<BatchTools, 'traces'>> {
  const { snapshot, bundle } = unpack(setup);
  const config = bundle ? ((await evaluateBundle(bundle, 'publish.config')) as UserConfig) : undefined;
  const hooks = new Hooks(config?.plugins ?? [], snapshot.codeDigest);
  return { renderer: new Renderer(routeSite(snapshot), snapshot, hooks), writer: new Writer(snapshot.settings) };
}

/** Loads the libraries before the first page needs them. */
export async function warmUp(): Promise<void> {
  scanHtml(renderMarkdown('# [a](b)'));
  await import('../render/page-setup.js');
}

export const read = (requests: ReadRequest[]): Promise<Reading[]> => readBatch(requests);

export async function build(task: {
  setup: SharedArrayBuffer;
  orders: Order[];
}): Promise<{ outcomes: Outcome[]; nodes: TraceNode[] }> {
  const traces = new Traces();
  try {
    const outcomes = await runBatch({ ...(await (tools ??= setUp(task.setup))), traces }, task.orders);
    return { outcomes, nodes: traces.nodes };
  } catch (thrown) {
    // An error loses its class and its fields on the way back.
    return { outcomes: task.orders.map(() => ({ faults: diagnosticsOf(thrown) })), nodes: [] };
  }
}
