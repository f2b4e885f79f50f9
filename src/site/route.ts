import type { OutputKind } from '../config/types.js';
import type { Location } from '../location/index.js';
import type { Source } from '../sources/source.js';
import type { Value } from '../text/values.js';
import type { Address } from './address.js';
import { filePath, folderOf, type OutputPath } from './output-path.js';
import { Root } from './root.js';

/** What a route is made from, and how it is published. */
export interface RouteSpec {
  kind: OutputKind;
  /** The name of the producer that makes its content. */
  producer: string;
  /** What the producer is given. The job runs again when this changes. */
  params?: Value | undefined;
  /** The source that the manifest and messages name for it. */
  source?: Source | undefined;
  /** For messages: what asked for this route, if not a source alone. */
  origin?: string | undefined;
  /** For messages: the keys, in its source or the config, that may have chosen its path. */
  originKeys?: readonly string[] | undefined;
  /** HTTP headers of its own. Those in the config win over them. */
  headers?: Record<string, string> | undefined;
  /** Its name changes with its content, so it may be cached for good. */
  immutable?: boolean | undefined;
  /** Links can find it, but it is not among the site's routes. A job that links to it exports its id in `demands`. */
  onDemand?: boolean | undefined;
}

/** One output: where it goes, its URL, and what it is made from. */
export class Route {
  /** The root's name, a slash and `path`. */
  readonly id: string;
  /** Below the root's output, with `/`. */
  readonly path: string;
  /** The file with its public URL, such as `a/index.html` with `/a/`. The writer and the manifest get it as it is. */
  readonly location: Location;
  readonly address: Address;
  readonly kind: OutputKind;
  readonly producer: string;
  readonly source: Source | undefined;
  readonly origin: string | undefined;
  readonly originKeys: readonly string[] | undefined;
  readonly headers: Record<string, string> | undefined;
  readonly immutable: boolean;
  readonly onDemand: boolean;
  params: Value | undefined;
  /** The new URL, for a redirect. */
  redirect: string | undefined;
  lastmod: string | undefined;
  /** The same page for other readers, by the `hreflang` of each. It is among them itself. */
  declare alternates?: ReadonlyMap<string, Route>;
  #hostless: string | undefined;

  constructor(
    readonly root: Root,
    path: OutputPath,
    spec: RouteSpec,
  ) {
    const address = (this.address = root.addresses.at(path));
    this.id = address.id;
    this.path = address.path;
    this.location = address.location;
    this.kind = spec.kind;
    this.producer = spec.producer;
    this.params = spec.params;
    this.source = spec.source;
    this.origin = spec.origin;
    this.originKeys = spec.originKeys;
    this.headers = spec.headers;
    this.immutable = spec.immutable ?? false;
    this.onDemand = spec.onDemand ?? false;
  }

  /** The public URL. */
  get url(): string {
    return this.location.uri;
  }

  get hostlessUrl(): string {
    return (this.#hostless ??= this.url.slice(this.root.host.length - 1));
  }

  /** The file with the URL that spells out its name, which works where no server finds `index.html`. */
  get fileLocation(): Location {
    return this.root.location.catfile(this.path);
  }

  get isHtml(): boolean {
    return this.address.isHtml;
  }

  get isNotFoundPage(): boolean {
    return this.address.isNotFoundPage;
  }

  /** The source whose bytes the job is given. Text that routing has already made needs none. */
  get input(): Source | undefined {
    return this.producer === 'text' ? undefined : this.source;
  }

  /** Its source is broken, so its last output stays until that can be read again. */
  get awaitsSource(): boolean {
    return this.input?.broken === true;
  }

  /** All that a link to it depends on. */
  summarise(): string {
    const { address, kind, producer, onDemand } = this;
    if (kind === 'page' && producer === 'page' && !onDemand) return address.digest;
    return `${address.digest} ${kind} ${producer === 'page'}${onDemand ? '?' : ''}`;
  }

  toJSON(): string {
    return this.summarise();
  }
}

/** A file whose whole text is known when it is routed. */
export const textRoute = (root: Root, path: string, text: string, spec?: Partial<RouteSpec>): Route =>
  new Route(root, filePath(path), {
    kind: 'generated',
    producer: 'text',
    params: text,
    origin: `the generated ${path}`,
    ...spec,
  });

/** The folder for what belongs to a page: `blog/` for both `blog/index.html` and `blog.html`. */
export const folderFor = ({ path }: Route): string =>
  /(^|\/)index\.html$/.test(path) ? folderOf(path) : path.replace(/(\.\w+)?$/, '/');
