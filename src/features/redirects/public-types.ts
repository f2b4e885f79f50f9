export type Redirects = Record<string, string | null>;

declare module '../../config/types.js' {
  interface UserConfig {
    /** Old URL to new link, or to `null` for "gone on purpose". */
    redirects?: Redirects;
  }
  interface Settings {
    redirects: Redirects;
  }
}
