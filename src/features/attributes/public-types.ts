export type Attributes = boolean | readonly [open: string, close: string];

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `{.class #id key=value}`, `markdown="1"`, and the titles and line marks of code blocks. A pair of marks takes the place of the braces. */
    attributes?: Attributes;
  }
}
