/** A link as a page at the root's top would write it, or a group. Text that ends in `/` is a folder with all its pages. */
export type NavEntry = string | { title?: string; link?: string; items?: readonly NavEntry[] };

declare module '../../config/types.js' {
  interface UserRoot {
    /** The menu, in place of the folder tree. It also orders previous and next. */
    nav?: readonly NavEntry[];
    /** With `menu`, previous and next follow the folder tree across folders. */
    neighbours?: 'folder' | 'menu';
  }
  interface RootConfig {
    neighbours?: 'folder' | 'menu';
    nav?: readonly NavEntry[];
  }
}
