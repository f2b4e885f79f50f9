import fs from 'fs-extra';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import type { TextCache } from '../incremental/text-cache.js';
import type { Traces } from '../incremental/traces.js';
import { keepingIn } from '../markup/kept.js';
import { type FileState, isCopy, type WriteRequest, type WriteResult } from '../output/writer.js';
import { conversionFor, convertAhead, type Converted, type Upcoming } from '../render/ahead.js';
import type { SiteReader } from '../render/context.js';
import { type JobResult, offHeapIfLarge, type Renderer } from '../render/renderer.js';
import { inLockstep } from '../runtime/lockstep.js';
import type { Route } from '../site/route.js';
import { contentType, isText } from '../text/content-type.js';
import { decodeText } from '../text/decode.js';
import { inputOf } from './stale.js';
import type { OutputRecord } from './state.js';

/** A route whose job must run, and what that last wrote. */
export interface JobRequest extends Upcoming {
  last?: FileState | undefined;
}

type Failure = { faults: Diagnostic[] };
export type JobOutcome = { record: OutputRecord; written: boolean } | Failure;

/** An output that is yet to be written, with all of its record that does not depend on that. */
interface PendingOutput {
  route: Route;
  write: WriteRequest;
  record: OutputRecord;
}

export const failureOf = ({ context }: Renderer, { source }: Route, faults: Diagnostic[]): Failure => ({
  faults: faults.map((fault) => ({ ...fault, file: fault.file ?? (source && context.site.label(source)) })),
});

/** Makes the outputs of some jobs. One that fails does not stop the others, and those that wait do so together. */
export async function makeBatch(
  renderer: Renderer,
  { traces, texts }: { traces: Traces; texts: TextCache },
  requests: readonly JobRequest[],
  { signal, converted }: { signal?: AbortSignal; converted?: Converted } = {},
): Promise<(PendingOutput | Failure)[]> {
  const { plugins } = renderer.context;
  const routes = requests.map(({ route }) => route);
  await renderer.prepareFor(routes);
  // A plugin's visitor may read anything, so what it has made is not kept.
  const kept = plugins.visitors.length === 0 ? texts : undefined;
  const bodies =
    converted ?? convertAhead(conversionFor(renderer.context, requests), renderer.extensions, kept, plugins.visitors);
  // A job holds several copies of its page, so only its reader is kept once it has run.
  const readers: SiteReader[] = [];
  const start = (route: Route, index: number) => {
    const job = renderer.jobFor(route, bodies[index]);
    readers[index] = job.reader;
    return renderer.run(job);
  };
  const ran = keepingIn(texts, () => inLockstep(routes, start));
  texts.flush();
  // A job may fail while an earlier one is awaited, which Node would take for a fault that nobody handles.
  for (const each of ran) if ('value' in each && each.value instanceof Promise) each.value.catch(() => {});

  const batch: (PendingOutput | Failure)[] = [];
  for (const [index, each] of ran.entries()) {
    signal?.throwIfAborted();
    const [route, reader] = [routes[index]!, readers[index]!];
    try {
      if ('failure' in each) throw each.failure;
      const result = each.value instanceof Promise ? await each.value : each.value;
      const made = plugins.transforms ? await transformed(renderer, route, result) : result.content;
      const content = made ?? { copyOf: route.source!.file, sha256: route.source!.sha256 };
      const write = { location: route.location, content, last: requests[index]!.last };
      batch.push({ route, write, record: recordOf(route, result, traces.add(reader.reads.list)) });
    } catch (thrown) {
      // A watcher learns from the traces which files to watch, and one of them may be the cause.
      traces.add(reader.reads.list);
      batch.push(failureOf(renderer, route, diagnosticsOf(thrown)));
    }
  }
  return batch;
}

/** Has the outputs written. A job that fails keeps its last output. */
export async function writeBatch(
  renderer: Renderer,
  batch: readonly (PendingOutput | Failure)[],
  writeAll: (writes: WriteRequest[]) => Promise<WriteResult[]>,
): Promise<JobOutcome[]> {
  const results = await writeAll(batch.filter((made) => 'write' in made).map(({ write }) => write));
  let next = 0;
  return batch.map((made) => {
    if ('faults' in made) return made;
    const { route, write, record } = made;
    const result = results[next++]!;
    if ('faults' in result) return failureOf(renderer, route, result.faults);
    record.sha256 = result.sha256;
    record.size = result.size;
    record.stamp = result.stamp;
    // A source that changed as it was copied must be copied again.
    if (isCopy(write.content) && write.content.sha256 !== result.sha256) record.input = '';
    return { record, written: result.written };
  });
}

function recordOf(route: Route, { exports, fragments, diagnostics }: JobResult, trace: number): OutputRecord {
  const record: OutputRecord = { input: inputOf(route), trace, sha256: '', size: 0, stamp: undefined };
  if (exports) record.exports = exports;
  if (fragments.length > 0) record.fragments = fragments;
  if (diagnostics.length > 0) record.diagnostics = diagnostics;
  return record;
}

/** Passes a text output through the plugins. One that they leave alone keeps its very bytes. */
async function transformed(
  renderer: Renderer,
  route: Route,
  { content: made, isMadeText }: JobResult,
): Promise<JobResult['content']> {
  const { url, root, path, kind, source } = route;
  const type = contentType(path);
  if (!isText(path) || (made === undefined && fs.statSync(source!.file).size > LIMITS.pageBytes)) return made;
  const whole = made ?? fs.readFileSync(source!.file);
  const content = isMadeText ? whole.toString() : decodeText(whole as Buffer);
  const result = await renderer.context.plugins.transform({ url, root: root.name, path, kind, type, content });
  return result === content ? made : offHeapIfLarge(result);
}
