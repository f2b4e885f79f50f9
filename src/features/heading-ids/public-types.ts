export type HeadingIds =
  | 'github'
  | 'jekyll'
  | 'kramdown'
  | 'hugo'
  | 'docusaurus'
  | 'docusaurus-cased'
  | 'mkdocs'
  | 'mkdocs-underscore'
  | 'mkdocs-unicode'
  | 'pymdownx'
  | 'pymdownx-cased'
  | 'vitepress'
  | 'cased';

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Whose ids headings get. */
    headingIds?: HeadingIds;
  }
}
