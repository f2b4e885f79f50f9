import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import { ConfigError, error } from '../diagnostics/diagnostic.js';
import { matches, stampOf } from '../sources/stamp.js';
import { entryOf, lineOf, manifestRoots } from '../manifest/entries.js';
import { formatManifest, replaceLine } from '../manifest/format.js';
import type { ManifestFile } from '../manifest/types.js';
import { discard, temporaryFor, writeAtomically } from '../output/atomic.js';
import { Journal, type Written } from '../output/journal.js';
import { Leftovers } from '../output/leftovers.js';
import { Route } from '../site/route.js';
import { digest } from '../text/digest.js';
import { compareText } from '../text/order.js';
import type { Plan } from './plan.js';
import { isIncomplete, type Run } from './run.js';
import { NO_CHECKPOINT } from './state.js';

/** The same manifest names other files once an output has moved. */
const checksumOf = ({ config }: Run, manifest: Buffer) =>
  `${manifest.length} ${crc32(manifest)} ${digest(JSON.stringify(manifestRoots(config)))}`;

/** Up to this many lines are replaced in the last manifest; for more, it is quicker to make a new one. */
const MOST_PATCHED = 20;

/** A build's hold on the outputs, from before its first write to the new manifest. */
export class Commit {
  readonly #run: Run;
  readonly #plan: Plan;
  readonly #journal: Journal;
  #lastManifest: Buffer | undefined;
  #lastCheckpoint = NO_CHECKPOINT;
  #leftovers: Leftovers | undefined;
  #late = { ids: new Set<string>(), key: '' };

  constructor(run: Run, plan: Plan) {
    this.#run = run;
    this.#plan = plan;
    this.#journal = new Journal(run.config.manifest);
  }

  /** Clears up after a build that was cut short, and makes room for this one's files. */
  async begin(): Promise<void> {
    const run = this.#run;
    const { config, state, watchState } = run;
    const stats = fs.statSync(config.manifest, { throwIfNoEntry: false });
    const isOurs = stats !== undefined && matches(watchState.manifest?.stamp, stats);
    const last = (this.#lastManifest = isOurs ? watchState.manifest!.bytes : stats && fs.readFileSync(config.manifest));
    if (last && !isOurs) refuseForeignFile(run, last);
    const journal = this.#journal.read();
    const checkpoint = (this.#lastCheckpoint = state.checkpoint);
    // A failed build keeps the records of orphans, whose files it may have removed or written over.
    run.trustsOutputs = run.changed !== undefined && isOurs && journal.length === 0 && checkpoint.manifest !== '';
    run.keepsPlan = checkpoint.plan === this.#plan.key;
    // Until this build ends, some records are of one plan and some of another.
    state.checkpoint = NO_CHECKPOINT;

    // Most builds leave no orphan, and need not parse the last manifest to know it.
    const { routes, site } = this.#plan;
    const listsState =
      last && journal.length === 0 && checkpoint.manifest && (isOurs || checkpoint.manifest === checksumOf(run, last));
    if (listsState && (run.keepsPlan || [...state.outputs.keys()].every((id) => site.routes.has(id)))) return;
    this.#leftovers = this.#readLeftovers(journal);
    await this.#leftovers.clearWayFor(new Set(routes.map(({ location }) => location.path)));
  }

  /** Makes room for the routes that the late wave adds. If they are not those of the last build, it left orphans. */
  async addLate(added: readonly Route[]): Promise<void> {
    const entries = added.map((route) => entryOf(route, { size: 0, sha256: '' }));
    this.#late = {
      ids: new Set(added.map(({ id }) => id)),
      key: added.length > 0 ? digest(JSON.stringify(entries)) : '',
    };
    if (this.#late.key === this.#lastCheckpoint.late) return;
    this.#leftovers ??= this.#readLeftovers(this.#journal.read());
    await this.#leftovers.clearWayFor(new Set([...this.#plan.routes, ...added].map(({ location }) => location.path)));
  }

  /** `current` are the routes whose outputs are up to date. Orphans go only if nothing has failed. */
  async finish(current: readonly Route[]): Promise<void> {
    const run = this.#run;
    const { config, state, counts, watchState } = run;
    // A job that failed, on a thread that died, may have written its file all the same.
    const leftovers = isIncomplete(run) ? this.#readLeftovers(this.#journal.read()) : this.#leftovers;
    if (leftovers) for (const { location } of current) leftovers.release(location.path);
    if (!isIncomplete(run)) await leftovers?.removeAll();
    const { entries: kept = [], unlisted = [] } = leftovers?.remaining() ?? {};
    const ok = !isIncomplete(run);
    counts.removed = this.#leftovers?.removed ?? 0;
    counts.unchanged = current.length - counts.written;

    const canPatch = run.keepsPlan && !leftovers && run.made.size <= MOST_PATCHED;
    const manifest = canPatch
      ? [...run.made.keys()].reduce(
          (bytes, route) => replaceLine(bytes, route.url, this.#lineOf(route)),
          this.#lastManifest!,
        )
      : this.#format(ok, current, kept);
    const isSame = this.#lastManifest?.equals(manifest);
    if (isSame) discard(temporaryFor(config.manifest));
    else writeAtomically(config.manifest, manifest);
    watchState.manifest = { stamp: stampOf(fs.statSync(config.manifest)), bytes: manifest };
    this.#journal.keepOnly(unlisted);

    if (ok && leftovers) state.outputs.keepOnly((id) => this.#plan.site.routes.has(id) || this.#late.ids.has(id));
    const checksum = !ok ? '' : isSame && !leftovers ? this.#lastCheckpoint.manifest : checksumOf(run, manifest);
    state.checkpoint = { plan: this.#plan.key, manifest: checksum, late: this.#late.key };
  }

  #lineOf(route: Route): string {
    const { made, state } = this.#run;
    return made.get(route) ?? lineOf(route, state.outputs.get(route.id)!);
  }

  #format(ok: boolean, current: readonly Route[], kept: readonly ManifestFile[]): Buffer {
    const { config, options } = this.#run;
    const textOf = (file: Route | ManifestFile) => (file instanceof Route ? this.#lineOf(file) : JSON.stringify(file));
    const files = [...current, ...kept].sort((a, b) => compareText(a.url, b.url));
    const gone = this.#plan.site.gone.toSorted(compareText);
    const head = { version: 1, ok, drafts: options.drafts ?? false, roots: manifestRoots(config), gone } as const;
    return Buffer.from(formatManifest(head, files.map(textOf)));
  }

  #readLeftovers(journal: Written[]): Leftovers {
    return new Leftovers(this.#run.config, this.#lastManifest?.toString(), journal, this.#run.diagnostics);
  }
}

/** A damaged manifest is replaced. But under a name that the config chose, it may never have been one. */
function refuseForeignFile({ config }: Run, bytes: Buffer): void {
  if (bytes.length === 0 || /"(roots|files)"/.test(bytes.toString('latin1', 0, 500))) return;
  if (basename(config.manifest) === 'publish-manifest.json') return;
  const details = {
    file: portablePath(config.dir, config.manifest),
    hint: 'Give "manifest" another name, or delete this file.',
  };
  throw new ConfigError(error('dangerous-output', 'the manifest would replace this file, which is not one', details));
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
