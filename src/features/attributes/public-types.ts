export type Attributes = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `{.class #id key=value}`, `markdown="1"`, and the titles and line marks of code blocks. */
    attributes?: Attributes;
  }
}
