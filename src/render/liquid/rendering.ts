import type { Heading } from '../../markup/body.js';
import { Page } from '../../site/page.js';
import type { Job } from '../job.js';
import { Budget } from './budget.js';
import type { Escaping } from './html.js';

/** The page that is being rendered, as filters and views see it. */
export interface Rendering {
  readonly job: Job;
  readonly budget: Budget;
  readonly escaping: Escaping;
  /** What is printed will be read as Markdown. */
  readonly inMarkdown: boolean;
  /** The page whose body or layout is running. It is the job's own, unless the job shows another page's body. */
  readonly subject: Page;
  contentOf(page: Page): string;
  excerptOf(page: Page): string;
  /** Converts text that a template holds, with links as in the subject's body. */
  markdownToHtml(markdown: string): string;
  headingsOf(page: Page): readonly Heading[];
  /** Whether a page's body opens with its title. */
  isTitled(page: Page): boolean;
}

/** Templates are parsed once and run for many pages. That is synchronous, so one page is current at a time. */
export interface Current {
  rendering: Rendering;
}
