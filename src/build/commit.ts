import fs from 'fs-extra';
import { compareText, digest } from '../digest.js';
import { matches, stampOf } from '../incremental/stamp.js';
import { entryOf, manifestRoots } from '../manifest/entries.js';
import { formatManifest } from '../manifest/format.js';
import type { ManifestFile } from '../manifest/types.js';
import { discard, temporaryFor, writeAtomically } from '../output/atomic.js';
import { Journal, type Written } from '../output/journal.js';
import { Leftovers } from '../output/leftovers.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import { isFailing, type Run } from './run.js';
import type { OutputRecord } from './state.js';

/** The same manifest names other files once an output has moved. */
const sealOf = ({ config }: Run, manifest: Buffer) => digest(manifest) + digest(JSON.stringify(manifestRoots(config)));

const knownLines = new WeakMap<Route, { record: OutputRecord; line: string }>();

/** A build's hold on the outputs, from before its first write to the new manifest. */
export class Commit {
  readonly #run: Run;
  readonly #site: Site;
  readonly #journal: Journal;
  #lastManifest: Buffer | undefined;
  #leftovers: Leftovers | undefined;

  constructor(run: Run, site: Site) {
    this.#run = run;
    this.#site = site;
    this.#journal = new Journal(run.config.manifest);
  }

  /** Clears up after a build that was cut short, and makes room for this one's files. */
  async begin(): Promise<void> {
    const run = this.#run;
    const { config, state, memory } = run;
    const stats = fs.statSync(config.manifest, { throwIfNoEntry: false });
    const isOurs = stats !== undefined && matches(memory.manifest?.stamp, stats);
    const last = (this.#lastManifest = isOurs ? memory.manifest!.bytes : stats && fs.readFileSync(config.manifest));
    const journal = this.#journal.read();
    run.trustsOutputs = run.changed !== undefined && isOurs && journal.length === 0;

    // Most builds leave no orphan, and need not parse the last manifest to know it.
    const listsState =
      last && journal.length === 0 && state.manifest && (isOurs || state.manifest === sealOf(run, last));
    if (listsState && [...state.outputs.keys()].every((id) => this.#site.routes.has(id))) return;
    this.#leftovers = this.#readLeftovers(journal);
    await this.#leftovers.clearWayFor(new Set([...this.#site.routes.values()].map(({ location }) => location.path)));
  }

  /** `current` are the routes whose outputs are up to date, by URL. Orphans go only if nothing has failed. */
  async finish(current: readonly Route[]): Promise<void> {
    const run = this.#run;
    const { config, state, counts, memory } = run;
    counts.removed = this.#leftovers?.removed ?? 0;
    // A job that failed, on a thread that died, may have written its file all the same.
    if (isFailing(run)) this.#leftovers = this.#readLeftovers(this.#journal.read());
    const leftovers = this.#leftovers;
    if (leftovers) for (const { location } of current) leftovers.release(location.path);
    if (!isFailing(run)) await leftovers?.removeAll();
    const { entries: kept = [], unlisted = [] } = leftovers?.remaining() ?? {};
    const ok = !isFailing(run);
    counts.removed = Math.max(counts.removed, leftovers?.removed ?? 0);
    counts.unchanged = current.length - counts.written;

    const manifest = this.#format(ok, current, kept);
    const isSame = this.#lastManifest?.equals(manifest);
    if (isSame) discard(temporaryFor(config.manifest));
    else writeAtomically(config.manifest, manifest);
    memory.manifest = { stamp: stampOf(fs.statSync(config.manifest)), bytes: manifest };
    this.#journal.keepOnly(unlisted);

    if (ok && leftovers)
      for (const id of state.outputs.keys()) if (!this.#site.routes.has(id)) state.outputs.delete(id);
    const seal = !ok ? '' : isSame && !leftovers ? state.manifest : sealOf(run, manifest);
    if (seal !== state.manifest) state.noteChange();
    state.manifest = seal;
  }

  #format(ok: boolean, current: readonly Route[], kept: readonly ManifestFile[]): Buffer {
    const { config, state, options } = this.#run;
    let lines = current.map((route) => {
      const record = state.outputs.get(route.id)!;
      let known = knownLines.get(route);
      if (known?.record !== record)
        knownLines.set(route, (known = { record, line: JSON.stringify(entryOf(route, record)) }));
      return known.line;
    });
    if (kept.length > 0) {
      const all = [
        ...current.map(({ url }, index) => ({ url, line: lines[index]! })),
        ...kept.map((entry) => ({ url: entry.url, line: JSON.stringify(entry) })),
      ];
      lines = all.sort((a, b) => compareText(a.url, b.url)).map(({ line }) => line);
    }
    const gone = this.#site.gone.toSorted(compareText);
    const head = { version: 1, ok, drafts: options.drafts ?? false, roots: manifestRoots(config), gone } as const;
    return Buffer.from(formatManifest(head, lines));
  }

  #readLeftovers(journal: Written[]): Leftovers {
    return new Leftovers(this.#run.config, this.#lastManifest?.toString(), journal, this.#run.diagnostics);
  }
}

/** After a build that stopped early, the last manifest still lists the output, but no deploy may trust it. */
export function markManifestFailed({ config }: Run): void {
  try {
    const text = fs.readFileSync(config.manifest, 'utf8');
    const marked = text.replace(/^(\{\s*"version": 1,\s*"ok": )true/, '$1false');
    if (marked !== text) writeAtomically(config.manifest, marked);
  } catch {
    // There is none, or what stopped the build stops this too and has been reported.
  }
}
