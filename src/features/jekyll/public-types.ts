export interface JekyllOptions {
  /** A folder in the source that holds a theme's `_layouts`, `_includes`, `_data` and `assets`. */
  theme?: string;
  /** Plugins that _config.yml does not list, as a Gemfile or GitHub Pages turns them on. */
  plugins?: readonly string[];
}

declare module '../../config/types.js' {
  interface UserRoot {
    /** The source is a Jekyll project, and is built by its own _config.yml, layouts and includes. */
    jekyll?: boolean | JekyllOptions;
  }
  interface RootConfig {
    jekyll?: boolean | JekyllOptions;
  }
}
