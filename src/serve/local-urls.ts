import { Uri } from '../location/index.js';
import { hostOf } from './addresses.js';

const ABSOLUTE = /^(\s*)((https?:)?\/\/[^\s/\\?#]+)(.*)$/is;

export interface Visit {
  /** The name that the request came by, and the same with its port, which a tunnel or a container may have mapped. */
  name: string;
  authority: string;
  /** The site's host that the request is for. */
  host: string;
}

/** The site's URLs as one visitor must spell them to reach the preview. */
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

  /** A URL that no root holds stays as it is, even on the site's host: the preview has nothing to show there. */
  localize = (link: string): string => {
    const [, blank, origin, scheme, rest = ''] = ABSOLUTE.exec(link) ?? [];
    if (origin === undefined) return link;
    const path = rest.replace(/[?#].*/s, '').trimEnd();
    for (const assumed of scheme ? [''] : ['https:', 'http:']) {
      const uri = Uri.from(assumed + origin + path)?.toAscii();
      if (!uri) continue;
      const place = `${Uri.decode(uri.canonical().toString())}/`;
      const root = this.rootUrls.find((url) => place.startsWith(Uri.decode(url)));
      if (root) return blank + this.originOf(hostOf(root)) + rest;
    }
    return link;
  };
}
