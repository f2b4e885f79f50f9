export type Bundles = boolean;

declare module '../../config/types.js' {
  interface UserRoot {
    /** Files move with the page of their folder, and an `index` page is the only page of its folder. */
    bundles?: Bundles;
  }
  interface RootConfig {
    bundles: Bundles;
  }
}
