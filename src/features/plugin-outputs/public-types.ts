// Front matter, data and params are of whatever shape the site gives them.
// oxlint-disable-next-line no-explicit-any
type Loose = any;

/** A page as a plugin's `outputs` see it: these fields, and those of its front matter. */
export interface OutputsPage {
  readonly title: string;
  /** Starts with a slash. */
  readonly url: string;
  readonly absoluteUrl: string;
  /** The path of its source, below the root's. */
  readonly sourcePath: string;
  readonly date?: string;
  readonly [key: string]: Loose;
}

export interface OutputsSite {
  readonly root: { readonly name: string; readonly url: string };
  /** The root's pages, in the order of lists. */
  readonly pages: OutputsPage[];
  readonly site: Record<string, Loose>;
  readonly data: Record<string, Loose>;
}

/** In `make`, pages also have `content` and `excerpt`. */
export interface MakingSite extends OutputsSite {
  /** `path` is relative to the project folder. */
  readText(path: string): Promise<string>;
  readBytes(path: string): Promise<Uint8Array>;
}

export interface PluginOutputs {
  /** The files to add to a rendered root. `path` is below its output, and `params` is JSON. */
  list(site: OutputsSite): Iterable<{ path: string; params?: unknown }>;
  make(params: Loose, site: MakingSite): string | Uint8Array | Promise<string | Uint8Array>;
}

declare module '../../config/types.js' {
  interface Plugin {
    /** Adds files of the plugin's own. */
    outputs?: PluginOutputs;
  }
}
