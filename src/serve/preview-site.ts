import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Watcher } from '../watch/types.js';
import { ANY_HOST, hostOf } from './addresses.js';
import { answer, type Answer, type Question } from './answers.js';
import type { Catalog } from './catalog.js';
import { LiveCatalog } from './live-catalog.js';
import { LocalUrls } from './local-urls.js';
import type { Ports } from './ports.js';

/** After the first build there is something to show, so a slow build holds a request no longer than this. */
const LONGEST_WAIT_MS = 2_000;

/** Where a request came in, and by what name. */
export interface Caller {
  name: string;
  authority: string;
  port: number;
}

type Asked = Pick<Question, 'path' | 'query' | 'isFetched'>;

/** The watched site as it stands: its roots, their ports, and the files of the latest build. */
export class PreviewSite {
  readonly run = randomBytes(12).toString('hex');
  readonly history = new LiveCatalog();
  readonly ports: Ports;
  /** Those that have a port. */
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
    watcher.on('build', () => this.history.distrustStamp());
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
    if (building && this.#watcher.result) await Promise.race([building, sleep(LONGEST_WAIT_MS, 0, { ref: false })]);
    else await building;
    await this.portsSettled();
  }

  async portsSettled(): Promise<void> {
    await this.#assigning;
  }

  catalog(): Catalog | undefined {
    const { config } = this.#watcher;
    return config && this.history.read(config.manifest);
  }

  urlsFor({ name, authority, port }: Caller): LocalUrls {
    const visit = { name, authority, host: this.ports.hostAt(port) ?? ANY_HOST };
    return new LocalUrls(visit, this.rootUrls, this.ports.portOf);
  }

  answer(caller: Caller, asked: Asked): Answer {
    const catalog = this.catalog();
    return answer({ ...asked, urls: this.urlsFor(caller), run: this.run, edition: this.history.edition }, catalog);
  }

  /** As `answer`, but if someone has removed an output or the manifest, it is built again first. */
  async answerMending(caller: Caller, asked: Asked): Promise<Answer> {
    await this.settled();
    const first = this.answer(caller, asked);
    // Building again would not help a site that has never got as far as a manifest.
    const isHopeless = !this.catalog() && this.history.edition === 0 && !this.#watcher.result?.ok;
    if (!first.needsBuild || isHopeless) return first;
    await (this.#rebuilding ??= this.#watcher.rebuild().finally(() => (this.#rebuilding = undefined)));
    this.history.distrustStamp();
    return this.answer(caller, asked);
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
