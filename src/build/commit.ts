import fs from 'fs-extra';
import { compareText, digest } from '../digest.js';
import { entryOf, manifestRoots } from '../manifest/entries.js';
import { formatManifest } from '../manifest/format.js';
import { discard, temporaryFor, writeAtomically } from '../output/atomic.js';
import { Journal } from '../output/journal.js';
import { Leftovers } from '../output/leftovers.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import { isFailing, type Run } from './run.js';

const readManifest = ({ config }: Run) =>
  fs.existsSync(config.manifest) ? fs.readFileSync(config.manifest) : undefined;

/** The same manifest names other files once an output has moved. */
const sealOf = ({ config }: Run, manifest: Buffer) => digest(manifest) + digest(JSON.stringify(manifestRoots(config)));

/** A build's hold on the outputs, from before its first write to the new manifest. */
export class Commit {
  readonly #run: Run;
  readonly #site: Site;
  readonly #journal: Journal;
  readonly #lastManifest: Buffer | undefined;
  #leftovers: Leftovers | undefined;

  constructor(run: Run, site: Site) {
    this.#run = run;
    this.#site = site;
    this.#journal = new Journal(run.config.manifest);
    this.#lastManifest = readManifest(run);
  }

  /** Clears up after a build that was cut short, and makes room for this one's files. */
  async begin(): Promise<void> {
    const { state } = this.#run;
    const journal = this.#journal.read();
    const isKnown =
      this.#lastManifest && journal.length === 0 && state.manifest === sealOf(this.#run, this.#lastManifest);
    // Most builds leave no orphan, and need not parse the last manifest to know it.
    if (isKnown && [...state.outputs.keys()].every((id) => this.#site.routes.has(id))) return;
    this.#leftovers = this.#readLeftovers(journal);
    await this.#leftovers.clearWayFor(new Set([...this.#site.routes.values()].map(({ location }) => location.path)));
  }

  /** `current` are the routes whose outputs are up to date. Orphans go only if nothing has failed. */
  async finish(current: readonly Route[]): Promise<void> {
    const run = this.#run;
    const { config, state, counts, options } = run;
    if (isFailing(run)) this.#leftovers ??= this.#readLeftovers(this.#journal.read());
    const leftovers = this.#leftovers;
    if (leftovers) for (const { location } of current) leftovers.release(location.path);
    if (!isFailing(run)) await leftovers?.removeAll();
    const { entries: kept = [], unlisted = [] } = leftovers?.remaining() ?? {};
    const ok = !isFailing(run);
    counts.removed = leftovers?.removed ?? 0;
    counts.unchanged = current.length - counts.written;

    const entries = [...current.map((route) => entryOf(route, state.outputs.get(route.id)!)), ...kept];
    const lines = entries.sort((a, b) => compareText(a.url, b.url)).map((entry) => JSON.stringify(entry));
    const gone = this.#site.gone.toSorted(compareText);
    const head = { version: 1, ok, drafts: options.drafts ?? false, roots: manifestRoots(config), gone } as const;
    const manifest = Buffer.from(formatManifest(head, lines));
    const isSame = this.#lastManifest?.equals(manifest);
    if (isSame) discard(temporaryFor(config.manifest));
    else writeAtomically(config.manifest, manifest);
    this.#journal.keepOnly(unlisted);

    if (ok && leftovers)
      for (const id of state.outputs.keys()) if (!this.#site.routes.has(id)) state.outputs.delete(id);
    const seal = !ok ? '' : isSame && !leftovers ? state.manifest : sealOf(run, manifest);
    if (seal !== state.manifest) state.noteChange();
    state.manifest = seal;
  }

  #readLeftovers(journal: ReturnType<Journal['read']>): Leftovers {
    return new Leftovers(this.#run.config, this.#lastManifest?.toString(), journal, this.#run.diagnostics);
  }
}

/** After a build that stopped early, the last manifest still lists the output, but no deploy may trust it. */
export function markManifestFailed(run: Run): void {
  try {
    const text = readManifest(run)?.toString();
    const marked = text?.replace(/^(\{\s*"version": 1,\s*"ok": )true/, '$1false');
    if (marked !== text) writeAtomically(run.config.manifest, marked!);
  } catch {
    // What stopped the build stops this too, and has been reported.
  }
}
