export type Sections = readonly string[];

declare module '../../config/types.js' {
  interface UserRoot {
    /** Globs of folders that get a generated listing if they have no page. `.` is the top folder. */
    sections?: Sections;
    /** A folder, to globs of the pages that its page lists in place of its children. */
    lists?: Record<string, readonly string[]>;
  }
  interface RootConfig {
    sections: Sections;
    lists: Record<string, readonly string[]>;
  }
}
