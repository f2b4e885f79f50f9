import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Fields } from '../text/values.js';

export type UrlStyle = 'directory' | 'file' | 'extensionless' | 'slashless';
export type LinkStyle = 'hostless' | 'absolute' | 'relative';

// A feature adds its keys to these interfaces in its own public-types.ts.

/** The keys of a root that no feature adds. */
export interface BaseRoot {
  source: string;
  output: string;
  /** http(s), or host-relative such as `/docs/`. */
  url: string;
  /** Used in the manifest and in `@name/` links. Default: the last part of `source`. */
  name?: string;
  /** `false` copies everything as it is. */
  render?: boolean;
  exclude?: readonly string[];
  urlStyle?: UrlStyle;
  /** The names, without extension, that make a file the page of its folder. Default: `index`, `_index`, `README`. */
  indexNames?: readonly string[];
  /** Further endings of Markdown pages, such as `mdx`. */
  pageExtensions?: readonly string[];
  /** The path, such as `/project/`, at which links from `/` start. With it, a link is a URL unless it names a file. */
  linkBase?: string;
  /** A repeated key, or a value of the wrong type, gets a warning rather than an error. */
  looseFrontMatter?: boolean;
  /** Keys of a page's own front matter that only templates see. */
  ignoreKeys?: readonly string[];
  /** Front-matter keys, of which the first that holds a date is the page's `date`. */
  dateKeys?: readonly string[];
  /** A `cascade` in front matter hands down every key, and not only those that hide. */
  cascade?: boolean;
  /** What a relative link is tried as first: a path from the page's source, or from its URL. */
  linksFirst?: 'source' | 'url';
  /** A link that leads nowhere is also tried from the root, and in lower case. */
  looseLinks?: boolean;
  links?: LinkStyle;
  /** Glob of source paths to front matter. */
  defaults?: Record<string, Record<string, unknown>>;
  /** Glob of output paths to HTTP headers. */
  headers?: Record<string, Record<string, string>>;
  symlinks?: 'inside' | 'follow' | 'skip';
  lastmod?: 'front-matter' | 'git';
  /** That of the pages that are not valid UTF-8, such as `shift_jis`, `gbk` or `windows-1251`. */
  encoding?: string;
}

/** A source folder, the folder it is published to, and that folder's public URL. */
export interface UserRoot extends BaseRoot {
  /** Keys that differ from the config's `markdown`. */
  markdown?: MarkdownConfig;
}

/** How Markdown is read. */
export interface MarkdownConfig {
  highlight?: boolean;
}

export type DataSource = string | { database: string; query: string };

export type OutputKind = 'page' | 'asset' | 'redirect' | 'generated';

/** One text output, as a plugin's `transform` sees it. */
export interface PluginOutput {
  readonly url: string;
  readonly root: string;
  readonly path: string;
  readonly kind: OutputKind;
  readonly type: string;
  readonly content: string;
}

// The fields of a node depend on its type, and are those of mdast.
// oxlint-disable-next-line no-explicit-any
type Visit = (node: any, context: any) => unknown;

/** A method for each node type that it wants. */
type Visitor = { readonly [nodeType: string]: Visit | string | undefined };
type MarkdownVisitor = Visitor | (() => Visitor);

export interface Plugin {
  name: string;
  /** Liquid filters. They must be synchronous, and their results are escaped. */
  // oxlint-disable-next-line no-explicit-any -- a filter declares the types that its templates pass
  filters?: Record<string, (value: any, ...parameters: any[]) => unknown>;
  /** Synchronous visitors of the Markdown tree (mdast), each with a `name` and a method for each node type. */
  markdown?: MarkdownVisitor | readonly MarkdownVisitor[];
  /** Returns the output's new content, or nothing to leave it. */
  transform?: (output: PluginOutput) => string | undefined | Promise<string | undefined>;
}

/** What `publish.config.ts` exports. Paths are relative to that file. */
export interface UserConfig {
  roots: readonly UserRoot[];
  site?: Record<string, unknown>;
  templates?: readonly string[];
  manifest?: string;
  cache?: string;
  timezone?: string;
  /** Links that start with one of these lead to what Pubmap does not publish, and are left alone. */
  external?: readonly string[];
  /** Files and folders outside the project that pages and plugins may take in. */
  readable?: readonly string[];
  markdown?: MarkdownConfig;
  /** With `warn`, the first of two things that claim one place keeps it. */
  collisions?: 'error' | 'warn';
  data?: Record<string, DataSource>;
  plugins?: readonly Plugin[];
  /** Named targets, each a map from a public URL prefix to a directory or `s3://` URL. */
  deploy?: Record<string, Record<string, string>>;
}

/** A root with defaults filled in, absolute paths, and a URL that ends in a slash. */
export interface RootConfig extends Required<Omit<BaseRoot, 'defaults' | 'indexNames' | 'linkBase' | 'encoding'>> {
  encoding?: string;
  /** For one of several roots that a feature made of one: the name of that one, which the first of them keeps. */
  variantOf?: string;
  /** Values that go over the config's `site`, in this root. */
  site?: Fields;
  linkBase?: string;
  indexNames?: readonly string[];
  defaults: Record<string, Fields>;
  markdown?: MarkdownConfig;
}

/** The part of a config that is plain data. */
export interface Settings {
  /** The project folder. */
  dir: string;
  /** The config file, if there is one. */
  file?: string;
  roots: RootConfig[];
  site: Fields;
  templates: string[];
  manifest: string;
  cache: string;
  timezone: string;
  external: string[];
  readable: string[];
  markdown: MarkdownConfig & { highlight: boolean };
  collisions: 'error' | 'warn';
  data: Record<string, DataSource>;
  deploy: Record<string, Record<string, string>>;
}

/** A checked config, as `loadConfig` returns it. */
export interface Config extends Settings {
  plugins: readonly Plugin[];
  /** @internal */
  code: ConfigCode;
}

/** @internal */
export interface ConfigCode {
  /** The config file and its local imports. */
  files: string[];
  /** Changes when those files or the packages that they import do. */
  digest: string;
  /** The config and its local imports as one module, from which a worker gets the plugins. */
  bundle?: string;
  /** About those files, for each build to report. */
  warnings?: Diagnostic[];
}
