import type { Question } from '../incremental/questions.js';
import type { Staged } from '../runtime/lockstep.js';
import { Page } from '../site/page.js';
import { Root } from '../site/root.js';
import { Route } from '../site/route.js';
import { Site } from '../site/site.js';
import type { Fields } from '../text/values.js';
import type { Syntax } from './body-host.js';
import type { ExportsOf, PageFields, RenderContext, RootFields } from './context.js';
import { Job } from './job.js';
import type { Filters } from './liquid/filters.js';
import { View } from './liquid/view.js';
import { Views } from './liquid/views.js';

/** What a producer makes. */
export interface Output {
  /** `undefined` for a copy of the route's source. */
  content: string | Uint8Array | undefined;
  /** The ids in it that a link's fragment may name. */
  ids?: string[];
  /** Small facts for the late wave. They are kept in the store, so a job that is skipped still has them. */
  exports?: Fields;
}

/** Makes the content of the routes that name it. Whatever it learns beyond `job.route`, it learns through the job. */
export interface Producer {
  /** A generator is for the core's own pages, which go through their stages in lockstep. */
  produce(job: Job): Output | Promise<Output> | Staged<Output>;
  /** It uses `job.pages`, for which the template engine must be loaded. */
  showsPages?: true;
  /** It runs after the first wave, and may ask what those jobs exported. */
  late?: true;
  /** Each job is long or needs much memory. They run one to a core, and a preview does not wait for late ones. */
  heavy?: true;
  /** The optional peers that it uses. Its jobs run again when one of them is upgraded. */
  libraries?: readonly string[];
}

/** What a feature adds to templates. `views.job` is the job that is running. */
export interface LiquidExtension {
  /** Global variables, each worked out for the page that reads it. */
  variables?: Record<string, (page: Page, views: Views) => unknown>;
  /** Fields of a root whose values are Liquid's own, such as HTML. */
  rootFields?: Record<string, (root: Root, views: Views) => unknown>;
  filters?: (views: Views) => Filters;
  /** What a page's own templates get as `page`, if not its usual view. */
  ownPage?: (page: Page, views: Views) => View | undefined;
}

/** Changes a body or an excerpt of `from` as a job is about to show it. Its links are rewritten by then. */
export type ShowBody = (html: string, job: Job, from: Page) => string;

/** Runs the bodies and layouts of some pages, in place of the core's Liquid. Their links are checked, not rewritten. */
export interface PageEngine {
  runs(page: Page): boolean;
  bodyOf(job: Job, page: Page): string;
  /** The job's own page in its layouts. With `isPart`, the core's layout goes around it. */
  inLayouts(job: Job, body: string): { text: string; isPart: boolean };
}

export interface RenderExtension {
  /** Gives `undefined` for a site that has no such pages. */
  engine?: (context: RenderContext) => Promise<PageEngine> | undefined;
  producers?: Record<string, Producer>;
  questions?: readonly Question<RenderContext>[];
  pageFields?: PageFields;
  rootFields?: RootFields;
  /** Imports a module of the feature, so that a build with no page to render never loads Liquid. */
  liquid?: () => Promise<{ liquid: LiquidExtension }>;
  markdown?: Syntax;
  showBody?: ShowBody;
  /** Changes what any job has made, or adds to what it exports. Links in what it adds are not checked. */
  finish?: (job: Job, output: Output) => Output | undefined;
  /** Routes whose names depend on what the first wave exported. Only their own feature can know their URLs. */
  routeLate?: (site: Site, exportsOf: ExportsOf) => Route[];
}
