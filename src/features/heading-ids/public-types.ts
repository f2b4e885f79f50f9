export type HeadingIds =
  | 'github'
  | 'jekyll'
  | 'kramdown'
  | 'hugo'
  | 'hugo-ascii'
  | 'blackfriday'
  | 'docusaurus'
  | 'docusaurus-cased'
  | 'mkdocs'
  | 'mkdocs-underscore'
  | 'mkdocs-unicode'
  | 'pymdownx'
  | 'pymdownx-cased'
  | 'vitepress'
  | 'vitepress-2'
  | 'cased';

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Whose ids headings get. Of a list, the others add anchors, and `source` adds those of the Markdown as written. */
    headingIds?: HeadingIds | readonly [HeadingIds, ...(HeadingIds | 'source')[]];
  }
}
