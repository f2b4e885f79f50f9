import { lazy } from '../runtime/libraries.js';
import { Page } from '../site/page.js';
import { Root } from '../site/root.js';
import { spellingInMatter } from '../text/spelling.js';
import type { RenderContext } from './context.js';
import type { LiquidExtension, PageEngine } from './extension.js';
import { Job } from './job.js';
import { Engine } from './liquid/engine.js';
import { Html } from './liquid/html.js';
import { asTyped } from './liquid/numeral.js';
import type { Current } from './liquid/rendering.js';
import { View } from './liquid/view.js';
import { Views } from './liquid/views.js';
import { PageRendering } from './page-rendering.js';
import { QUESTIONS, siteKeyOf } from './questions.js';
import { ValueViews } from './value-views.js';

/** Sets up Liquid for a build, and returns the function that gives a job its pages. */
export function setUpPages(
  context: RenderContext,
  extensions: readonly LiquidExtension[],
  otherEngines: readonly PageEngine[],
): (job: Job) => PageRendering {
  const current = {} as Current;
  const views = new Views(context, current, Object.assign({}, ...extensions.map(({ rootFields }) => rootFields)));
  const engine = new Engine(context, current, Object.assign({}, ...extensions.map(({ filters }) => filters?.(views))));
  const values = new ValueViews(() => views.job.reader, asTyped);
  const ownViews = extensions.flatMap(({ ownPage }) => ownPage ?? []);

  const allRoots = lazy(() => views.roots(context.site.roots));
  const plainSite = lazy(() => values.at(['site']));

  /** The variables that are the same for all the pages of a root. */
  const ofRoot = new Map<string, (root: Root) => unknown>([
    ['site', (root) => (root.config.site ? values.at([siteKeyOf(root)]) : plainSite())],
    ['data', lazy(() => values.at(['data']))],
    [
      'roots',
      ({ name }) => (context.site.variants ? views.roots(views.job.reader.ask(QUESTIONS.roots, name)!) : allRoots()),
    ],
    ['root', (root) => views.root(root)],
    ['pages', (root) => views.root(root).liquidMethodMissing('pages')],
  ]);
  const ofPage = new Map<string, (page: Page, views: Views) => unknown>([
    ['item', (page) => page.row && asTyped({ value: page.row.item, spelling: spellingInMatter(page.matter, 'item') })],
    ...extensions.flatMap(({ variables }) => Object.entries(variables ?? {})),
  ]);

  function globalsOf(page: Page, content: Html): View {
    let view = views.page(page);
    for (const ownPage of ownViews) view = ownPage(page, views) ?? view;
    return new View(['page'], (name) => {
      if (name !== 'page' && name !== 'content' && !ofPage.has(name)) return ofRoot.get(name)?.(page.root);
      views.job.linker.partialRun?.markUnshareable();
      return name === 'page' ? view : name === 'content' ? content : ofPage.get(name)!(page, views);
    });
  }

  const tools = { context, engine, current, globalsOf, otherEngines };
  return (job) => {
    job.reader.ask(QUESTIONS.code, 'filter-names');
    return new PageRendering(job, tools);
  };
}
