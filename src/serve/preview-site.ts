import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ResultCache } from '../incremental/result-cache.js';
import type { Watcher } from '../watch/types.js';
import { ANY_HOST, hostOf } from './addresses.js';
import { replyTo, type Reply, type PreviewRequest } from './replies.js';
import type { ManifestIndex } from './manifest-index.js';
import { ManifestHistory } from './manifest-history.js';
import { LocalUrls } from './local-urls.js';
import type { Ports } from './ports.js';

/** How long a request waits for a rebuild before the previous output is served. */
const MAX_WAIT_MS = 2_000;

/** The local port that a request arrived on, and the name and authority in its Host header. */
export interface Caller {
  name: string;
  authority: string;
  port: number;
}

type RequestedPath = Pick<PreviewRequest, 'path' | 'query' | 'isFetched'>;

/** The watched site as it stands: its roots, their ports, and the files of the latest build. */
export class PreviewSite {
  readonly serverId = randomBytes(12).toString('hex');
  readonly history = new ManifestHistory();
  readonly ports: Ports;
  /** The URLs of the roots that have been given a port. */
  rootUrls: string[] = [];
  readonly #watcher: Watcher;
  #building: Promise<void> | undefined;
  #assigning: Promise<unknown> = Promise.resolve();
  #rebuilding: Promise<unknown> | undefined;

  constructor(watcher: Watcher, ports: Ports) {
    this.#watcher = watcher;
    this.ports = ports;
    if (!watcher.result) this.#expectBuild();
    watcher.on('start', () => this.#expectBuild());
    watcher.on('build', () => this.history.invalidate());
  }

  /** Gives each host of the config a port. Resolves with whether the roots have changed. */
  followConfig(): Promise<boolean> {
    const followed = this.#assigning.then(async () => {
      const urls = [...new Set(this.#watcher.config?.roots.map(({ url }) => url))];
      if (urls.length > 0 && String(urls) === String(this.rootUrls)) return false;
      await this.ports.assign([...new Set(urls.map(hostOf))]);
      this.rootUrls = urls;
      return urls.length > 0;
    });
    this.#assigning = followed.catch(() => {});
    return followed;
  }

  /** Waits for the build that is running, as its files and its manifest belong together. */
  async settled(): Promise<void> {
    const building = this.#building;
    if (building && this.#watcher.result) await Promise.race([building, sleep(MAX_WAIT_MS, 0, { ref: false })]);
    else await building;
    await this.portsSettled();
  }

  async portsSettled(): Promise<void> {
    await this.#assigning;
  }

  manifestIndex(): ManifestIndex | undefined {
    const { config } = this.#watcher;
    return config && this.history.read(config.manifest);
  }

  urlsFor({ name, authority, port }: Caller): LocalUrls {
    const visit = { name, authority, host: this.ports.hostAt(port) ?? ANY_HOST };
    return new LocalUrls(visit, this.rootUrls, this.ports.portOf);
  }

  replyTo(caller: Caller, requested: RequestedPath): Reply {
    const manifestIndex = this.manifestIndex();
    return replyTo(
      {
        ...requested,
        urls: this.urlsFor(caller),
        serverId: this.serverId,
        revision: this.history.revision,
        deferred: this.#watcher.deferred,
        results: this.#watcher.config && new ResultCache(this.#watcher.config.cache),
      },
      manifestIndex,
    );
  }

  /** Like `replyTo`, but rebuilds first if an output file or the manifest has been removed. */
  async replyOrRebuild(caller: Caller, requested: RequestedPath): Promise<Reply> {
    await this.settled();
    const first = this.replyTo(caller, requested);
    // Building again would not help a site that has never got as far as a manifest.
    const hasNeverBuilt = !this.manifestIndex() && this.history.revision === 0 && !this.#watcher.result?.ok;
    if (!first.needsBuild || hasNeverBuilt) return first;
    await (this.#rebuilding ??= this.#watcher.rebuild().finally(() => (this.#rebuilding = undefined)));
    this.history.invalidate();
    return this.replyTo(caller, requested);
  }

  #expectBuild(): void {
    this.#building ??= new Promise((built) =>
      this.#watcher.once('build', () => {
        this.#building = undefined;
        built();
      }),
    );
  }
}
