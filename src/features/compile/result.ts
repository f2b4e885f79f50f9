import type { Diagnostic } from '../../diagnostics/diagnostic.js';

/** What one entry point compiles to. Paths are relative to the project folder. */
export interface Compiled {
  /** A script that imports stylesheets gives two. Their links are relative to the entry. */
  outputs: { ending: '.css' | '.js'; text: string; sourceMap: string }[];
  /** The digest of each file that was read, and a list of each folder in which a new file could take an import's place. */
  inputs: Record<string, string>;
  /** Files outside every root that `url()` names, such as a package's fonts, by their paths in the output. */
  assets: Record<string, string>;
  warnings: Diagnostic[];
}

export interface Entry extends Compiled {
  /** Its key in the cache. */
  key: string;
  /** It has a fault now. This is what it last compiled to, if anything. */
  isBroken: boolean;
}

/** By the id of each entry's source. */
export type Entries = Record<string, Entry>;
