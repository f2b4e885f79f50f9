export type Components = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** MDX's imports, comments and components, of which the text is kept. */
    mdx?: Components;
    /** Vue's scripts and components in Markdown, of which the text is kept. */
    vue?: Components;
  }
}
