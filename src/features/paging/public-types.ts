export interface Paging {
  /** Where further pages go: below the listing, or with a first slash, in the root. Default: `page/:num/`. */
  path?: string;
  /** Redirect the path of page 1 to the listing. */
  redirectFirst?: boolean;
}

declare module '../../config/types.js' {
  interface UserRoot {
    paging?: Paging;
  }
  interface RootConfig {
    paging?: Paging;
  }
}
