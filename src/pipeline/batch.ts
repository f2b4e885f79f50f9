import fs from 'fs-extra';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import type { Traces } from '../incremental/traces.js';
import { type Delivery, type FileState, isCopy, type Receipt } from '../output/writer.js';
import { conversionFor, convertAhead, type Converted } from '../render/ahead.js';
import { offHeapIfLarge, type Product, type Renderer } from '../render/renderer.js';
import { inLockstep } from '../runtime/lockstep.js';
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

type Failure = { faults: Diagnostic[] };
export type Outcome = { record: OutputRecord; written: boolean } | Failure;

/** An output that is yet to be written, with all of its record that does not depend on that. */
interface Made {
  route: Route;
  delivery: Delivery;
  record: OutputRecord;
}

export const failureOf = ({ world }: Renderer, { source }: Route, faults: Diagnostic[]): Failure => ({
  faults: faults.map((fault) => ({ ...fault, file: fault.file ?? (source && world.site.label(source)) })),
});

/** Makes the outputs of some jobs. One that fails does not stop the others. */
export async function makeBatch(
  renderer: Renderer,
  traces: Traces,
  orders: readonly Order[],
  { signal, converted }: { signal?: AbortSignal; converted?: Converted } = {},
): Promise<(Made | Failure)[]> {
  const { site, hooks } = renderer.world;
  const routes = orders.map(({ id }) => site.routes.get(id)!);
  await renderer.prepareFor(routes);
  const bodies = converted ?? convertAhead(conversionFor(renderer.world, routes), hooks.visitors);
  const batch: (Made | Failure)[] = [];
  for (const [index, result] of inLockstep(routes, (route, at) => renderer.produce(route, bodies[at])).entries()) {
    signal?.throwIfAborted();
    const route = routes[index]!;
    try {
      if ('failure' in result) throw result.failure;
      const product = result.value;
      const made = hooks.transforms ? await transformed(renderer, route, product.content) : product.content;
      const content = made ?? { copyOf: route.source!.file, sha256: route.source!.sha256 };
      const delivery = { file: route.location.path, content, last: orders[index]!.last };
      batch.push({ route, delivery, record: recordOf(route, product, traces) });
    } catch (thrown) {
      batch.push(failureOf(renderer, route, diagnosticsOf(thrown)));
    }
  }
  return batch;
}

/** Has the outputs written. A job that fails keeps its last output. */
export async function deliverBatch(
  renderer: Renderer,
  batch: readonly (Made | Failure)[],
  deliver: (deliveries: Delivery[]) => Promise<Receipt[]>,
): Promise<Outcome[]> {
  const receipts = await deliver(batch.filter((made) => 'delivery' in made).map(({ delivery }) => delivery));
  let next = 0;
  return batch.map((made) => {
    if ('faults' in made) return made;
    const { route, delivery, record } = made;
    const receipt = receipts[next++]!;
    if ('faults' in receipt) return failureOf(renderer, route, receipt.faults);
    record.sha256 = receipt.sha256;
    record.size = receipt.size;
    record.stamp = receipt.stamp;
    // A source that changed as it was copied must be copied again.
    if (isCopy(delivery.content) && delivery.content.sha256 !== receipt.sha256) record.input = '';
    return { record, written: receipt.written };
  });
}

function recordOf(route: Route, { reads, ids, fragments, diagnostics }: Product, traces: Traces): OutputRecord {
  const record: OutputRecord = {
    input: inputOf(route),
    trace: traces.add(reads),
    sha256: '',
    size: 0,
    stamp: undefined,
  };
  if (ids.length > 0) record.ids = ids.join('\n');
  if (fragments.length > 0) record.fragments = fragments;
  if (diagnostics.length > 0) record.diagnostics = diagnostics;
  return record;
}

/** Passes a text output through the plugins. One that they leave alone keeps its very bytes. */
async function transformed(renderer: Renderer, route: Route, made: Product['content']): Promise<Product['content']> {
  const { url, root, path, kind, task, source } = route;
  const type = contentType(path);
  if (!isText(path) || (made === undefined && fs.statSync(source!.file).size > LIMITS.pageBytes)) return made;
  const whole = made ?? fs.readFileSync(source!.file);
  const isAsSaved = typeof whole !== 'string' && ['copy', 'checked-html', 'stylesheet'].includes(task);
  const content = isAsSaved ? decodeText(whole) : whole.toString();
  const result = await renderer.world.hooks.transform({ url, root: root.name, path, kind, type, content });
  return result === content ? made : offHeapIfLarge(result);
}
