export type UrlNameStyle =
  'lower' | 'hyphens' | 'unaccented' | 'undated' | 'unnumbered' | 'dashed' | 'slug' | 'plain' | 'words' | 'kebab';

export interface PermalinkKeys {
  /** Glob of source paths to a pattern such as `/:year/:slug/`, or to a list of which the first that can be filled is used. */
  permalinks?: Record<string, string | readonly string[]>;
  /** Placeholders of your own, such as `{ title: 'slug|dashed' }`. */
  placeholders?: Record<string, string>;
  /** Styles for each part of a page's URL. */
  urlNames?: readonly UrlNameStyle[];
  /** Whether a date in a URL is that in `timezone`, or as it was written. */
  urlDates?: 'timezone' | 'written';
}

declare module '../../config/types.js' {
  interface UserRoot extends PermalinkKeys {}
  interface RootConfig extends PermalinkKeys {}
}
