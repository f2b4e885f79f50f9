import type { OutputKind } from '../config/types.js';
import type { Location } from '../location/index.js';
import type { Source } from '../sources/source.js';
import type { Page } from './page.js';
import type { Place } from './place.js';
import type { Root } from './root.js';

/** How a route's content is made. */
export type Task = 'page' | 'feed' | 'copy' | 'checked-html' | 'stylesheet' | 'text';

/** One output: where it goes, its URL, and what it is made from. */
export class Route {
  /** The root's name, a slash and `path`. */
  readonly id: string;
  /** Below the root's output, with `/`. */
  readonly path: string;
  /** The file, and the URL that names it as a file. */
  readonly location: Location;
  /** The public URL. */
  readonly url: string;
  source: Source | undefined;
  page: Page | undefined;
  /** The content, for the task `text`. */
  text: string | undefined;
  /** The new URL, for a redirect. */
  redirect: string | undefined;
  lastmod: string | undefined;
  inSitemap = false;
  /** Its name changes with its content. */
  immutable = false;
  /** For a feed, the page that it is the feed of. */
  listing: Page | undefined;
  /** For messages, what asked for this route if not a source alone. */
  origin: string | undefined;
  #hostless: string | undefined;

  constructor(
    readonly root: Root,
    { path, address }: Place,
    readonly kind: OutputKind,
    readonly task: Task,
    source?: Source,
  ) {
    this.id = `${root.name}/${path}`;
    this.path = path;
    this.source = source;
    this.location = root.location.catfile(path);
    if (address === 'file') this.url = this.location.uri;
    else if (address === 'folder') this.url = this.location.uri.slice(0, -'index.html'.length);
    else this.url = root.location.catfile(path.slice(0, -'.html'.length)).uri;
  }

  get isHtml(): boolean {
    return /\.html?$/i.test(this.path);
  }

  /** Its source is broken, so its last output stays until that can be read again. */
  get awaitsSource(): boolean {
    return this.source?.broken === true && this.task !== 'text';
  }

  get isNotFoundPage(): boolean {
    return this.path === '404.html' || this.path.endsWith('/404.html');
  }

  get hostlessUrl(): string {
    return (this.#hostless ??= this.url.slice(this.root.host.length - 1));
  }

  /** All that a link to it depends on. */
  toJSON(): string {
    return `${this.id} ${this.url} ${this.kind}${this.page ? '+' : ''}`;
  }
}
