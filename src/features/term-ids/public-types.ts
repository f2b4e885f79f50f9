export type TermIds = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Each term of a definition list gets an id, as a heading does. */
    termIds?: TermIds;
  }
}
