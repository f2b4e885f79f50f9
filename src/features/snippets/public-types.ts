export type Snippets = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Lines that take in a file of the project. */
    snippets?: Snippets;
  }
}
