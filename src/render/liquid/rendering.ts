import type { Heading } from '../../markup/body.js';
import type { Route } from '../../site/route.js';
import type { Job } from '../job.js';
import type { Escaping } from './html.js';

/** The page that is being rendered, as filters and views see it. */
export interface Rendering {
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

/** Templates are parsed once and run for many pages. That is synchronous, so one page is current at a time. */
export interface Current {
  rendering: Rendering;
}
