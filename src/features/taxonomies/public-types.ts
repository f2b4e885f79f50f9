export interface Taxonomy {
  /** A front-matter key, or a part of the date such as `:year`. */
  key: string;
  /** The pattern of a term's URL, such as `/topics/:{term|slug}/`. */
  path?: string;
  /** The URL of the page that lists the terms, or `false` for none. */
  index?: string | false;
  /** The title of that page. */
  title?: string;
  /** With `false`, a text such as `a, b` is one term. */
  split?: boolean;
  /** Globs of the source paths whose terms count. */
  pages?: readonly string[];
}

export type FrontMatterNames = readonly (string | Taxonomy)[];

declare module '../../config/types.js' {
  interface UserRoot {
    /** Front-matter keys that get term pages. */
    taxonomies?: FrontMatterNames;
  }
  interface RootConfig {
    taxonomies: FrontMatterNames;
  }
}
