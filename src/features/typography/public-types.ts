export type Typography = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Curled quotes, dashes and ellipses. */
    typography?: Typography;
  }
}
