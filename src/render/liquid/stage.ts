import type { Heading } from '../../markup/body.js';
import type { Route } from '../../site/route.js';
import type { Job } from '../job.js';
import type { Escaping } from './html.js';

/** The page that is being rendered, as filters and views see it. */
export interface Scene {
  readonly job: Job;
  readonly escaping: Escaping;
  /** The page whose body or layout is running. It is the job's own, unless the job shows another page's body. */
  readonly subject: Route;
  contentOf(route: Route): string;
  excerptOf(route: Route): string;
  headingsOf(route: Route): readonly Heading[];
  /** Whether a page's body opens with its title. */
  isTitled(route: Route): boolean;
}

/** Templates are parsed once and run for many pages. Rendering is synchronous, so one scene is on at a time. */
export interface Stage {
  scene: Scene;
}
