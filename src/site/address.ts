import { sep } from 'node:path';
import { realPath } from '../config/paths.js';
import type { RootConfig } from '../config/types.js';
import { type Location, Uri } from '../location/index.js';
import { digest } from '../text/digest.js';
import type { OutputPath } from './output-path.js';

/** A file or a folder, with its case folded. Its number stands for it in the claims of any routing. */
export interface ClaimKey {
  readonly number: number;
  readonly parent: ClaimKey | undefined;
}

/** The keys of one config. */
class ClaimKeys {
  readonly #paths = new Map<string, ClaimKey>();
  readonly #urls = new Map<string, number>();

  ofPath(path: string): ClaimKey {
    let key = this.#paths.get(path);
    if (!key) {
      const slash = path.lastIndexOf('/');
      const parent = slash > 0 ? this.ofPath(path.slice(0, slash)) : undefined;
      this.#paths.set(path, (key = { number: this.#paths.size, parent }));
    }
    return key;
  }

  ofUrl(url: string): number {
    let key = this.#urls.get(url);
    if (key === undefined) this.#urls.set(url, (key = this.#urls.size));
    return key;
  }
}

/** All that follows from a route's root and path alone. */
export class Address {
  readonly id: string;
  readonly path: string;
  readonly form: OutputPath['address'];
  readonly location: Location;
  readonly isHtml: boolean;
  readonly isNotFoundPage: boolean;
  readonly fileKey: ClaimKey;
  readonly urlKey: number;
  #digest: string | undefined;

  constructor({ name, location, output, keys }: Addresses, { path, address }: OutputPath) {
    this.id = `${name}/${path}`;
    this.path = path;
    this.form = address;
    const file = location.catfile(path);
    if (address === 'file') this.location = file;
    else if (address === 'folder') this.location = file.servedAt(file.uri.slice(0, -'index.html'.length));
    else if (address === 'slashless') this.location = file.servedAt(file.uri.slice(0, -'/index.html'.length));
    else this.location = file.servedAt(location.catfile(path.slice(0, -'.html'.length)).uri);
    this.isHtml = /\.html?$/i.test(path);
    this.isNotFoundPage = path === '404.html' || path.endsWith('/404.html');
    this.fileKey = keys.ofPath(`${output}/${path}`.toLowerCase());
    this.urlKey = keys.ofUrl(Uri.decode(this.location.uri).toLowerCase());
  }

  get digest(): string {
    return (this.#digest ??= digest(`${this.id} ${this.location.uri}`));
  }
}

/**
 * The addresses of one root, each worked out once. Building and hashing their strings is most of the cost of routing, so
 * a watcher that routes again pays it only for the routes that are new or have moved.
 */
export class Addresses {
  readonly #known = new Map<string, Address>();

  constructor(
    readonly name: string,
    readonly location: Location,
    /** The real path of the root's output, with `/`. */
    readonly output: string,
    readonly keys: ClaimKeys,
  ) {}

  at(path: OutputPath): Address {
    let address = this.#known.get(path.path);
    if (address?.form !== path.address) this.#known.set(path.path, (address = new Address(this, path)));
    return address;
  }
}

const keysOf = new WeakMap<readonly RootConfig[], ClaimKeys>();
const addressesOf = new WeakMap<RootConfig, Addresses>();

/** Those that the root's last routing left, unless a symlink now puts its output elsewhere. */
export function addressesFor(root: RootConfig, location: Location, roots: readonly RootConfig[]): Addresses {
  const output = realPath(root.output).replaceAll(sep, '/');
  let keys = keysOf.get(roots);
  if (!keys) keysOf.set(roots, (keys = new ClaimKeys()));
  let addresses = addressesOf.get(root);
  if (addresses?.output !== output || addresses.keys !== keys) {
    addressesOf.set(root, (addresses = new Addresses(root.name, location, output, keys)));
  }
  return addresses;
}
