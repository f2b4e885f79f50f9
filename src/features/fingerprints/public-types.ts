export type Globs = readonly string[];

declare module '../../config/types.js' {
  interface UserRoot {
    /** Globs of assets that get a content hash in their name. */
    fingerprint?: Globs;
  }
  interface RootConfig {
    fingerprint: Globs;
  }
}
