export type Redirects = Record<string, string | null>;

export interface RedirectKeys {
  /** An alias with no first slash starts at the parent of its page's URL, and not at the root. */
  relativeAliases?: boolean;
  /** The plain rules of this root's `_redirects` become redirects, which work on any host. */
  redirectsFile?: boolean;
}

declare module '../../config/types.js' {
  interface UserRoot extends RedirectKeys {}
  interface RootConfig extends RedirectKeys {}
  interface UserConfig {
    /** Old URL to new link, or to `null` for "gone on purpose". */
    redirects?: Redirects;
  }
  interface Settings {
    redirects: Redirects;
  }
}
