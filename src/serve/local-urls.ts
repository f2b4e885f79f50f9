import { Uri } from '../location/index.js';
import { hostOf } from './addresses.js';

const ABSOLUTE = /^(\s*)((https?:)?\/\/[^\s/\\?#]+)(.*)$/is;

export interface Visit {
  /** The hostname in the request. `authority` adds its port, which a tunnel or a container may have mapped. */
  name: string;
  authority: string;
  /** The site's host that the request is for. */
  host: string;
}

/** Maps the site's public URLs to the preview's, using the hostname by which one visitor reached it. */
export class LocalUrls {
  readonly visit: Visit;
  readonly rootUrls: readonly string[];
  readonly #portOf: (host: string) => number | undefined;

  constructor(visit: Visit, rootUrls: readonly string[], portOf: (host: string) => number | undefined) {
    this.visit = visit;
    this.rootUrls = rootUrls;
    this.#portOf = portOf;
  }

  get ownOrigin(): string {
    return `http://${this.visit.authority}`;
  }

  /** Each of the site's hosts, with its local origin. */
  get origins(): [host: string, origin: string][] {
    return [...new Set(this.rootUrls.map(hostOf))].map((host) => [host, this.originOf(host)]);
  }

  originOf(host: string): string {
    return host === this.visit.host ? this.ownOrigin : `http://${this.visit.name}:${this.#portOf(host)}`;
  }

  /** Points a link at the preview. A URL outside every root stays as it is, even on the site's host. */
  localize = (link: string): string => {
    const [, blank, origin, scheme, rest = ''] = ABSOLUTE.exec(link) ?? [];
    if (origin === undefined) return link;
    const path = rest.replace(/[?#].*/s, '').trimEnd();
    for (const assumed of scheme ? [''] : ['https:', 'http:']) {
      const uri = Uri.from(assumed + origin + path)?.toAscii();
      if (!uri) continue;
      const folderUrl = `${Uri.decode(uri.canonical().toString())}/`;
      const root = this.rootUrls.find((url) => folderUrl.startsWith(Uri.decode(url)));
      if (root) return blank + this.originOf(hostOf(root)) + rest;
    }
    return link;
  };
}
