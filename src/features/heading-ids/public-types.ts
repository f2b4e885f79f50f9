export type HeadingIds = 'github' | 'jekyll' | 'kramdown' | 'hugo' | 'docusaurus' | 'mkdocs' | 'vitepress' | 'cased';

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Whose ids headings get. */
    headingIds?: HeadingIds;
  }
}
