export type Search = boolean;

declare module '../../config/types.js' {
  interface UserRoot {
    /** Write a search index for each language, and show a search box in the theme. */
    search?: Search;
  }
  interface RootConfig {
    search?: Search;
  }
}
