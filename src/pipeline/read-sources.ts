import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { canSpareMemory } from '../runtime/memory.js';
import { isSettled, matches, type Stamp, stampOf } from '../sources/stamp.js';
import { MOST_HELD } from '../runtime/lockstep.js';
import { conventionsOf } from '../sources/conventions.js';
import type { ReadRequest } from '../sources/read.js';
import type { Source, SourceFile } from '../sources/source.js';
import { FEATURES } from './features.js';
import { inBatches } from './queue.js';
import { hasPageExtension, readBatch, type Reading, readingOfFault, requestFor } from './read-batch.js';
import type { Run } from './run.js';
import { workerDeath } from './workers.js';

interface Unread {
  file: SourceFile;
  request: ReadRequest;
  stamp: Stamp | undefined;
}

const MOST_HELD_BYTES = 48_000_000;

/** Gives Markdown files a place in shared memory, as far as it goes, so that no thread has to read them again. */
function makeRoom(requests: ReadRequest[]): void {
  let total = 0;
  const chosen = requests.filter(
    ({ file, size }) => file.endsWith('.md') && size <= MOST_HELD && (total += size) <= MOST_HELD_BYTES,
  );
  const memory = new SharedArrayBuffer(Math.min(total, MOST_HELD_BYTES));
  let at = 0;
  for (const request of chosen) {
    request.room = new Uint8Array(memory, at, request.size);
    at += request.size;
  }
}

/** Learns what routing needs of each file, reading only those whose stamps have changed. */
export async function readSources(run: Run, files: readonly SourceFile[]): Promise<Source[]> {
  const { config, state, options, diagnostics, changed, workers } = run;
  const records = state.sources;
  const absent = new Set<SourceFile>();
  const broken = new Set<SourceFile>();
  const report = (file: SourceFile, found: Diagnostic[]) =>
    diagnostics.push(...found.map((diagnostic) => ({ ...diagnostic, file: portablePath(config.dir, file.file) })));
  const ways = config.roots.map(
    (root) =>
      conventionsOf(FEATURES, root)?.name ?? (root.render ? (root.looseFrontMatter ? 'loose' : undefined) : 'copy'),
  );
  for (const [at, { encoding }] of config.roots.entries()) if (encoding) ways[at] = `${ways[at]} ${encoding}`;
  const wayOf = (file: SourceFile) =>
    hasPageExtension(config.roots[file.root]!, file.path) ? `${ways[file.root]} markdown` : ways[file.root];
  const lastOf = (file: SourceFile) => {
    const last = state.sources.get(file.id);
    return last && last.readAs === wayOf(file) ? last : undefined;
  };

  function take(file: SourceFile, reading: Reading, stamp?: Stamp): void {
    const last = lastOf(file);
    if ('faults' in reading) {
      report(file, reading.faults);
      broken.add(file);
      if (!last) absent.add(file);
      else if (!last.broken) records.set(file.id, { ...last, stamp: undefined, broken: true });
    } else if ('vanished' in reading) absent.add(file);
    else {
      const { sha256, facts, factsDigest, warnings } = reading.content ?? last!;
      records.set(file.id, { sha256, facts, factsDigest, warnings, stamp, readAs: wayOf(file) });
    }
  }

  const doubtful = changed
    ? files.filter((file) => changed.has(file.file) || !records.get(file.id) || records.get(file.id)!.broken)
    : files;
  // A known file most likely has at most a new stamp, and is hashed and no more.
  workers.startFor(doubtful.filter((file) => !lastOf(file)).length, files.length);
  const unread: Unread[] = [];
  const now = Date.now();
  for (const file of doubtful) {
    const last = lastOf(file);
    try {
      const stats = fs.statSync(file.file);
      if (matches(last?.stamp, stats)) continue;
      const stamp = stampOf(stats);
      const request = requestFor(file, config.roots[file.root]!, stats.size, last?.sha256);
      unread.push({ file, request, stamp: isSettled(stamp, now) ? stamp : undefined });
    } catch (thrown) {
      take(file, readingOfFault(thrown));
    }
  }

  if (canSpareMemory(files.length)) makeRoom(unread.map(({ request }) => request));
  let done = 0;
  await inBatches(unread, { lanes: workers.lanes, signal: options.signal }, async (batch) => {
    const requests = batch.map(({ request }) => request);
    // Only this thread can be stopped in the middle of a large file.
    const readings = await (workers.isWarm && workers.hasRoom && requests.every(({ size }) => size <= LIMITS.pageBytes)
      ? workers.run('read', requests).catch((thrown) => requests.map(() => ({ faults: [workerDeath(thrown)] })))
      : readBatch(requests, options.signal));
    for (const [index, { file, request, stamp }] of batch.entries()) {
      const reading: Reading = readings[index]!;
      take(file, reading, stamp);
      if ('content' in reading && reading.content?.isHeld) run.heldSources.set(file.id, request.room!);
    }
    done += batch.length;
    options.onProgress?.({ phase: 'read', done, total: unread.length });
  });

  const sources: Source[] = [];
  for (const file of files) {
    const record = records.get(file.id);
    if (!record || absent.has(file)) continue;
    if (record.warnings && !broken.has(file)) report(file, record.warnings);
    const { id, root, path, spelling } = file;
    const { sha256, facts, factsDigest } = record;
    sources.push({ id, root, path, spelling, file: file.file, sha256, facts, factsDigest, broken: broken.has(file) });
  }
  if (records.size > sources.length) {
    const ids = new Set(sources.map(({ id }) => id));
    records.keepOnly((id) => ids.has(id));
  }
  return sources;
}
