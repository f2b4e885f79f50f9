import type { Source } from '../sources/source.js';
import type { OutputPath } from './output-path.js';
import type { UnroutedPage } from './unrouted-page.js';

/** What placing needs to know of a page. A generated page has no source. */
export interface PageToPlace extends Omit<UnroutedPage, 'source'> {
  /** Its source's path, or the one that it would have. */
  path: string;
  title: string;
  isFolderPage: boolean;
  source?: Source | undefined;
}

/** A feature's say in how the sources of one root are routed. */
export interface SourceRules {
  /** Leaves a page out. */
  omits?(source: Source): boolean;
  /** Holds a page back as if it were a draft, with its folder's files. */
  withholds?(page: UnroutedPage): boolean;
  /** The feature routes this file itself, if at all. */
  takes?(file: Source): boolean;
  /** The folders, each empty or ending in a slash, that get a generated page if they have none. */
  folderPages?(pages: readonly UnroutedPage[]): Iterable<string>;
  /** A page's place, if not the usual one. `usual` works that out. */
  placePage?(page: PageToPlace, usual: () => OutputPath): OutputPath | undefined;
  /** The folder whose page a file moves with. */
  ownerOf?(file: Source): string | undefined;
  /** Whether a folder's page lists others even while it has none. */
  isListing?(page: PageToPlace): boolean;
}
