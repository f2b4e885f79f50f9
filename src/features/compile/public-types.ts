export type Compile =
  | readonly string[]
  | {
      entries: readonly string[];
      /** More folders in which Sass looks for imports, relative to the project. */
      loadPaths?: readonly string[];
    };

declare module '../../config/types.js' {
  interface UserRoot {
    /** Globs of the stylesheets and scripts to compile, bundle and minify. */
    compile?: Compile;
  }
  interface RootConfig {
    compile?: Compile;
  }
}
