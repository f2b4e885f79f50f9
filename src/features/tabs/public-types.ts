export type Tabs = boolean;

declare module '../../config/types.js' {
  interface MarkdownConfig {
    /** `=== "Label"`, `::: code-group` and `<Tabs>`. */
    tabs?: Tabs;
  }
}
