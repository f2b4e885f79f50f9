import type { Route } from '../site/route.js';
import type { Template } from '../sources/templates.js';

/** A run of a partial that is watched, to learn whether other pages would get the same from it. */
export class PartialRun {
  /** The links that it wrote. */
  readonly links = new Map<string, Route>();
  readonly templates = new Set<Template>();
  isShareable = true;

  /** Call this on any use of the page that is being rendered, and of anything that the reader does not fully record. */
  markUnshareable(): void {
    this.isShareable = false;
  }
}
