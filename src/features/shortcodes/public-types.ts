export type Shortcodes = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `{{< name >}}`, which runs the template `shortcodes/name.liquid`. */
    shortcodes?: Shortcodes;
  }
}
