export type FileKind = 'page' | 'asset' | 'redirect' | 'generated';

export interface ManifestRoot {
  name: string;
  /** Relative to the manifest, with `/`. */
  source: string;
  /** Relative to the manifest, with `/`. */
  output: string;
  url: string;
}

export interface ManifestFile {
  url: string;
  /** The name of the file's root. */
  root: string;
  /** Relative to the root's output, with `/`. */
  path: string;
  /** Relative to the root's source, with `/`. Generated files have none. */
  source?: string;
  kind: FileKind;
  /** The new URL, for a redirect. */
  redirect?: string;
  /** The value for Content-Type. */
  type: string;
  size: number;
  sha256: string;
  /** Other HTTP headers, with lower-case names. */
  headers: Record<string, string>;
  lastmod?: string;
}

export interface Manifest {
  version: 1;
  /** False after a build with errors. */
  ok: boolean;
  drafts: boolean;
  roots: ManifestRoot[];
  /** URLs that the config's `redirects` declare gone on purpose. */
  gone?: string[];
  /** Sorted by `url`. */
  files: ManifestFile[];
}
