import fs from 'fs-extra';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import type { Traces } from '../incremental/traces.js';
import { LIMITS } from '../limits.js';
import { inLockstep } from '../lockstep.js';
import { type Content, contentOf, type Delivery, type FileState, type Writer } from '../output/writer.js';
import type { Product, Renderer } from '../render/renderer.js';
import type { Route } from '../site/route.js';
import { contentType, isText } from '../text/content-type.js';
import { decodeText } from '../text/decode.js';
import { inputOf } from './stale.js';
import type { OutputRecord } from './state.js';

/** A job as plain data: the id of its route, and what it last wrote. */
export interface Order {
  id: string;
  last?: FileState | undefined;
}

export type Outcome = { record: OutputRecord; written: boolean } | { faults: Diagnostic[] };

export interface BatchTools {
  renderer: Renderer;
  writer: Writer;
  traces: Traces;
  signal?: AbortSignal | undefined;
}

/** Makes and writes the outputs of some jobs. One that fails keeps its last output, and does not stop the others. */
export async function runBatch(
  { renderer, writer, traces, signal }: BatchTools,
  orders: readonly Order[],
): Promise<Outcome[]> {
  const { site, hooks } = renderer.world;
  const routes = orders.map(({ id }) => site.routes.get(id)!);
  await renderer.prepareFor(routes);
  const faultsOf = (thrown: unknown, { source }: Route) => ({
    faults: diagnosticsOf(thrown, source && site.label(source)),
  });

  const outcomes: Outcome[] = [];
  const made: (Delivery & { index: number; product: Product })[] = [];
  for (const [index, result] of inLockstep(routes, (route) => renderer.produce(route)).entries()) {
    signal?.throwIfAborted();
    const route = routes[index]!;
    try {
      if ('failure' in result) throw result.failure;
      const product = result.value;
      const finished = hooks.transforms ? await transformed(renderer, route, product.content) : product.content;
      const { source } = route;
      const content: Content =
        finished === undefined ? { copyOf: source!.file, sha256: source!.sha256 } : contentOf(finished);
      made.push({ index, product, content, location: route.location, last: orders[index]!.last });
    } catch (thrown) {
      outcomes[index] = faultsOf(thrown, route);
    }
  }

  for (const [at, receipt] of (await writer.deliver(made)).entries()) {
    const { index, product, content } = made[at]!;
    const route = routes[index]!;
    if ('failure' in receipt) {
      outcomes[index] = faultsOf(receipt.failure, route);
      continue;
    }
    const { sha256, size, stamp, written } = receipt;
    // A source that changed as it was copied must be copied again.
    const input = sha256 === content.sha256 ? inputOf(route) : '';
    const record: OutputRecord = { input, trace: traces.add(product.reads), sha256, size, stamp };
    if (product.ids.length > 0) record.ids = product.ids.join('\n');
    if (product.fragments.length > 0) record.fragments = product.fragments;
    if (product.diagnostics.length > 0) record.diagnostics = product.diagnostics;
    outcomes[index] = { record, written };
  }
  return outcomes;
}

/** Passes a text output through the plugins. One that they leave alone keeps its very bytes. */
async function transformed(renderer: Renderer, route: Route, made: Product['content']): Promise<Product['content']> {
  const { url, root, path, kind, task, source } = route;
  const type = contentType(path);
  if (!isText(path) || (made === undefined && fs.statSync(source!.file).size > LIMITS.pageBytes)) return made;
  const bytes = made ?? fs.readFileSync(source!.file);
  const content = ['page', 'feed', 'text'].includes(task) ? bytes.toString() : decodeText(bytes);
  const result = await renderer.world.hooks.transform({ url, root: root.name, path, kind, type, content });
  return result === content ? made : Buffer.from(result);
}
