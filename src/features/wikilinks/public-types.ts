export type Wikilinks = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `[[Page]]` and `![[photo.png]]`. */
    wikilinks?: Wikilinks;
  }
}
