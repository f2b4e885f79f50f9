export type Cjk = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Emphasis, bare links and line breaks as Chinese, Japanese and Korean need them. */
    cjk?: Cjk;
  }
}
