export type FrontMatterNames = readonly string[];

declare module '../../config/types.js' {
  interface UserRoot {
    /** Front-matter keys that get term pages. */
    taxonomies?: FrontMatterNames;
  }
  interface RootConfig {
    taxonomies: FrontMatterNames;
  }
}
