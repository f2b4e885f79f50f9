export type Schedule = boolean | readonly string[];

declare module '../../config/types.js' {
  interface UserRoot {
    /** Leaves a page out before its `publishDate` or `date`, and from its `expiryDate`. Globs choose the pages. */
    schedule?: Schedule;
  }
  interface RootConfig {
    schedule?: Schedule;
  }
}
