import type { RootConfig } from '../config/types.js';
import { Location, Uri } from '../location/index.js';
import { type Addresses, addressesFor } from './address.js';

/** A mapped root: a source folder, and the location that it is published to. */
export class Root {
  readonly name: string;
  /** The output folder and its URL: the base of every location in the root. */
  readonly location: Location;
  /** The URL of `/` on the root's host; just `/` for a host-relative root. */
  readonly host: string;
  readonly addresses: Addresses;

  /** `roots` are all those of the config, whose files and URLs may collide with this one's. */
  constructor(
    readonly config: RootConfig,
    roots: readonly RootConfig[],
  ) {
    this.name = config.name;
    this.location = new Location(config.output, config.url);
    this.host = Uri.parse(config.url).with({ path: '/' }).toString();
    this.addresses = addressesFor(config, this.location, roots);
  }

  get url(): string {
    return this.config.url;
  }

  toJSON(): string {
    return this.name;
  }
}
