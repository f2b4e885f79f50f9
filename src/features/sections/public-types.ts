export type Sections = readonly string[];

declare module '../../config/types.js' {
  interface UserRoot {
    /** Globs of folders that get a generated listing if they have no page. `.` is the top folder. */
    sections?: Sections;
  }
  interface RootConfig {
    sections: Sections;
  }
}
