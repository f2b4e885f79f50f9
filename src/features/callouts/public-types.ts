export type Callouts = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `::: tip`, `!!! note` and their folding forms. */
    callouts?: Callouts;
  }
}
