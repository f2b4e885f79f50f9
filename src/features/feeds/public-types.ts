export interface FeedConfig {
  /** Its file: in the root, or below each of `listings`. */
  path: string;
  format?: 'atom' | 'rss';
  /** How many entries it holds. Default: 50. `0` is all. */
  limit?: number;
  /** An entry's id: its URL, or that with the page's slug as its last part. */
  id?: 'url' | 'slug';
  title?: string;
  /** Globs of the source paths of its entries. */
  pages?: readonly string[];
  /** Front-matter keys, each with a term that an entry must have. */
  where?: Record<string, string>;
  /** Globs of the listings that each get this feed, such as `blog` or `tags/*`. `.` is the home page. */
  listings?: readonly string[];
}

declare module '../../config/types.js' {
  interface UserRoot {
    feeds?: readonly FeedConfig[];
  }
  interface RootConfig {
    feeds: readonly FeedConfig[];
  }
}
