import type { RootConfig } from '../config/types.js';
import { Location, Uri } from '../location/index.js';
import type { Page } from './page.js';
import type { Route } from './route.js';

/** A mapped root, and what routing found in it. */
export class Root {
  readonly name: string;
  /** The output folder and its URL: the base of every location in the root. */
  readonly location: Location;
  /** The URL of `/` on the root's host; just `/` for a host-relative root. */
  readonly host: string;
  /** The route of each source path, and of each source folder (as `path/`) that has a page. */
  readonly bySource = new Map<string, Route>();
  readonly byOutput = new Map<string, Route>();
  readonly drafts = new Set<string>();
  /** The pages that lists show, in no order yet. */
  readonly pages: Page[] = [];
  /** The page that lists the terms, for each taxonomy that has any. */
  readonly taxonomies: Page[] = [];
  /** The listings that have feeds. */
  readonly feeds: Page[] = [];
  /** By their names on the template path. */
  readonly themeAssets = new Map<string, Route>();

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
