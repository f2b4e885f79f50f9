export type Diagrams = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `mermaid` blocks, drawn at build time. Needs the package mermaid. */
    diagrams?: Diagrams;
  }
}
