import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fs from 'fs-extra';
import type { Settings } from '../config/types.js';
import { type Diagnostic, note } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import type { JobRecord } from '../incremental/freshness.js';
import { isSettled, matches, type Stamp, stampOf } from '../sources/stamp.js';
import { encodeFrame, readFrames } from '../incremental/store.js';
import { type TraceNode, Traces } from '../incremental/traces.js';
import { TrackedMap } from '../incremental/tracked-map.js';
import { discard, temporaryFor, writeAtomically } from '../output/atomic.js';
import { statFile } from '../output/inspect.js';
import type { PendingFragment } from '../render/job.js';
import type { SourceContent } from '../sources/source.js';
import type { Fields } from '../text/values.js';

export interface SourceRecord extends SourceContent {
  stamp?: Stamp;
  /** How its root was read, if not as usual: `copy`, or the name of its conventions. */
  readAs?: string | undefined;
  /** The file has since become unreadable, and this is what it last held. */
  broken?: true;
}

/** A job's record, with what a build that skips it still needs from it. */
export interface OutputRecord extends JobRecord {
  /** What the job exported. `ids` are those of its elements, with a line end between them. */
  exports?: Fields;
  fragments?: PendingFragment[];
  diagnostics?: Diagnostic[];
}

/** How the last build ended. */
export interface Checkpoint {
  /** The key of the plan under which every record was checked. */
  plan: string;
  /** A checksum of the manifest, if that lists exactly the recorded outputs. */
  manifest: string;
  /** A digest of the routes that the late wave added; empty if there were none. */
  late: string;
}

export const NO_CHECKPOINT: Checkpoint = { plan: '', manifest: '', late: '' };

interface Frame {
  /** The whole state goes on in the next frame. */
  isPart?: true;
  checkpoint: Checkpoint;
  sourceIds: string[];
  sources: (SourceRecord | null)[];
  outputIds: string[];
  outputs: (OutputRecord | null)[];
  traces: TraceNode[];
}

const storeFile = ({ cache }: Settings) => join(cache, 'store');

const sum = (sizes: number[]) => sizes.reduce((total, size) => total + size, 0);

/** Changes are appended until they come to this share of the whole state. Then the store is written anew. */
const MOST_APPENDED = 0.1;

/** A first build encodes its records in frames of about this many. */
const RECORDS_AHEAD = 1000;

const WORTH_WAITING_BYTES = 16_000_000;
const WAIT_MS = 60;

/** What one build hands to the next. It names no absolute path, so it holds in any folder. */
export class BuildState {
  readonly sources = new TrackedMap<SourceRecord>();
  readonly outputs = new TrackedMap<OutputRecord>();
  traces = new Traces();
  checkpoint = NO_CHECKPOINT;
  /** The store as this state last left or found it. */
  #saved: { stamp: Stamp; room: number; nodes: number; checkpoint: Checkpoint } | undefined;

  /** No record has been loaded or saved, so all are among the changed ones. */
  #isNew = true;
  /** The frames of a first build so far, and how many nodes of the traces they hold. */
  #ahead: { frames: Buffer[]; nodes: number } | undefined;

  static load(settings: Settings, diagnostics: Diagnostic[]): BuildState {
    const state = new BuildState();
    const file = storeFile(settings);
    const frames = readFrames(file, diagnostics);
    const contents = frames.map(({ content }) => content as Frame);
    for (const { sourceIds, sources, outputIds, outputs, checkpoint } of contents) {
      state.sources.load([sourceIds, sources]);
      state.outputs.load([outputIds, outputs]);
      state.checkpoint = checkpoint;
    }
    state.traces = new Traces(([] as TraceNode[]).concat(...contents.map(({ traces }) => traces)));
    const sizes = frames.map(({ size }) => size);
    const appended = sizes.splice(contents.findIndex(({ isPart }) => !isPart) + 1);
    if (frames.length > 0) state.#markSaved(file, sum(sizes) * MOST_APPENDED - sum(appended));
    return state;
  }

  /** Drops the stamps of outputs that were written too recently to be trusted. For a large one, waiting costs less. */
  async settle(): Promise<void> {
    const unsettled = () =>
      [...this.outputs.changedValues()].filter(({ stamp }) => stamp && !isSettled(stamp, Date.now()));
    if (unsettled().some(({ size }) => size > WORTH_WAITING_BYTES)) await sleep(WAIT_MS);
    for (const record of unsettled()) record.stamp = undefined;
  }

  /** Call it between the batches of a first build, so that the other threads have work while the store is made. */
  encodeAhead(): void {
    if (!this.#isNew || this.outputs.changes < RECORDS_AHEAD) return;
    const now = Date.now();
    const ahead = (this.#ahead ??= { frames: [], nodes: 0 });
    const [sourceIds, sources] = this.sources.takeChanged(() => true);
    const [outputIds, outputs] = this.outputs.takeChanged(({ stamp }) => !stamp || isSettled(stamp, now));
    const traces = this.traces.nodes.slice(ahead.nodes);
    ahead.nodes += traces.length;
    const frame: Frame = { isPart: true, checkpoint: NO_CHECKPOINT, sourceIds, sources, outputIds, outputs, traces };
    ahead.frames.push(...encodeFrame(frame));
  }

  save(settings: Settings, diagnostics: Diagnostic[]): void {
    const [file, ahead] = [storeFile(settings), this.#ahead];
    [this.#ahead, this.#isNew] = [undefined, false];
    try {
      if (this.#append(file)) return discard(temporaryFor(file));
      this.#saved = undefined;
      if (!ahead) this.traces = this.traces.compact(this.outputs.values());
      const pieces = ahead ? ahead.frames.concat(this.#frame('changed', ahead.nodes)) : this.#frame('all', 0);
      fs.ensureDirSync(settings.cache);
      writeAtomically(file, pieces);
      this.#markSaved(file, sum(pieces.map(({ length }) => length)) * MOST_APPENDED);
    } catch (thrown) {
      const [{ message, hint }] = diagnosticsOf(thrown) as [Diagnostic];
      diagnostics.push(note('cache', `the cache was not saved: ${message}`, { hint }));
    }
  }

  /** Returns false if the store has to be written whole. */
  #append(file: string): boolean {
    const saved = this.#saved;
    const stats = statFile(file);
    if (!saved || !stats || !matches(saved.stamp, stats)) return false;
    const changes = this.sources.changes + this.outputs.changes;
    if (changes === 0 && isDeepStrictEqual(saved.checkpoint, this.checkpoint)) return true;
    if (changes > (this.sources.size + this.outputs.size) * MOST_APPENDED) return false;
    const frame = Buffer.concat(this.#frame('changed', saved.nodes));
    if (frame.length > saved.room) return false;
    fs.appendFileSync(file, frame);
    this.#markSaved(file, saved.room - frame.length);
    return true;
  }

  #frame(which: 'all' | 'changed', firstNode: number): Buffer[] {
    const [sourceIds, sources] = this.sources.entries(which);
    const [outputIds, outputs] = this.outputs.entries(which);
    return encodeFrame({
      checkpoint: this.checkpoint,
      sourceIds,
      sources,
      outputIds,
      outputs,
      traces: this.traces.nodes.slice(firstNode),
    } satisfies Frame);
  }

  #markSaved(file: string, room: number): void {
    this.#isNew = false;
    this.sources.markSaved();
    this.outputs.markSaved();
    this.#saved = {
      stamp: stampOf(fs.statSync(file)),
      room,
      nodes: this.traces.nodes.length,
      checkpoint: this.checkpoint,
    };
  }
}
