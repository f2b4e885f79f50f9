export type Images =
  | boolean
  | {
      /** Of the copies, in pixels. */
      widths?: readonly number[];
      /** The best first. */
      formats?: readonly ('avif' | 'webp' | 'jpeg' | 'png')[];
      /** The `sizes` attribute: how wide an image is shown. */
      sizes?: string;
      /** From 1 to 100. */
      quality?: number;
    };

declare module '../../config/types.js' {
  interface UserRoot {
    /** Gives the images of pages smaller copies, and takes GPS positions out of photos. Needs the package sharp. */
    images?: Images;
  }
  interface RootConfig {
    images?: Images;
  }
}
