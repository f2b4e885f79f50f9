export type Emoji = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** Names such as `:rocket:`. */
    emoji?: Emoji;
  }
}
