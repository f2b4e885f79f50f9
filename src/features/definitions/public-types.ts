export type Definitions = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Definition lists and abbreviations. */
    definitions?: Definitions;
  }
}
