export type Math = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** TeX between dollar signs or in a `math` block, typeset at build time. */
    math?: Math;
  }
}
