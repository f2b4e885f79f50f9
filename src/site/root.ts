import type { RootConfig } from '../config/types.js';
import { Location, Uri } from '../location/index.js';

/** A mapped root: a source folder, and the location that it is published to. */
export class Root {
  readonly name: string;
  /** The output folder and its URL: the base of every location in the root. */
  readonly location: Location;
  /** The URL of `/` on the root's host; just `/` for a host-relative root. */
  readonly host: string;

  constructor(readonly config: RootConfig) {
    this.name = config.name;
    this.location = new Location(config.output, config.url);
    this.host = Uri.parse(config.url).with({ path: '/' }).toString();
  }

  get url(): string {
    return this.config.url;
  }

  toJSON(): string {
    return this.name;
  }
}
