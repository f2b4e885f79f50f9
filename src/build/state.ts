import { join } from 'node:path';
import fs from 'fs-extra';
import type { Settings } from '../config/types.js';
import { type Diagnostic, note } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import type { JobRecord } from '../incremental/freshness.js';
import { isSettled, type Stamp } from '../incremental/stamp.js';
import { encodeStore, readStore } from '../incremental/store.js';
import { type TraceNode, Traces } from '../incremental/traces.js';
import { discard, temporaryFor, writeAtomically } from '../output/atomic.js';
import type { PendingFragment } from '../render/job.js';
import type { SourceContent } from '../sources/source.js';

export interface SourceRecord extends SourceContent {
  stamp?: Stamp;
  /** Its root rendered no pages when it was read. */
  copied?: true;
  /** The file has since become unreadable, and this is what it last held. */
  broken?: true;
}

/** A job's record, with what a build that skips it still needs from it. */
export interface OutputRecord extends JobRecord {
  ids?: string[];
  fragments?: PendingFragment[];
  diagnostics?: Diagnostic[];
}

interface Stored {
  manifest: string;
  sources: [string, SourceRecord][];
  outputs: [string, OutputRecord][];
  traces: TraceNode[];
}

const storeFile = ({ cache }: Settings) => join(cache, 'store');

// Renewed stamps are worth a new store once hashing again would cost more than writing it.
const WORTH_SAVING_BYTES = 4_000_000;
const BYTES_PER_FILE = 20_000;

/** What one build hands to the next. It names no absolute path, so it holds in any folder. */
export class State {
  sources = new Map<string, SourceRecord>();
  outputs = new Map<string, OutputRecord>();
  traces = new Traces();
  /** A digest of the last manifest, if that lists exactly `outputs`. */
  manifest = '';
  #unsaved = 0;

  static load(settings: Settings, diagnostics: Diagnostic[]): State {
    const state = new State();
    const stored = readStore(storeFile(settings), diagnostics) as Stored | undefined;
    if (!stored) return state;
    state.sources = new Map(stored.sources);
    state.outputs = new Map(stored.outputs);
    state.traces = new Traces(stored.traces);
    state.manifest = stored.manifest;
    return state;
  }

  noteChange(): void {
    this.#unsaved = Infinity;
  }

  /** A file of `size` bytes had to be hashed, only to be found the same. */
  noteRenewedStamp(size: number): void {
    this.#unsaved += size + BYTES_PER_FILE;
  }

  /** Drops the stamps of outputs that were written too recently to be trusted. */
  settle(): void {
    const now = Date.now();
    for (const record of this.outputs.values())
      if (record.stamp && !isSettled(record.stamp, now)) record.stamp = undefined;
  }

  save(settings: Settings, diagnostics: Diagnostic[]): void {
    const file = storeFile(settings);
    if (this.#unsaved < WORTH_SAVING_BYTES) return discard(temporaryFor(file));
    this.traces = this.traces.compact(this.outputs.values());
    const { manifest, sources, outputs, traces } = this;
    const stored: Stored = { manifest, sources: [...sources], outputs: [...outputs], traces: traces.nodes };
    try {
      fs.ensureDirSync(settings.cache);
      writeAtomically(file, encodeStore(stored));
      this.#unsaved = 0;
    } catch (thrown) {
      const [{ message, hint }] = diagnosticsOf(thrown) as [Diagnostic];
      diagnostics.push(note('cache', `the cache was not saved: ${message}`, { hint }));
    }
  }
}
