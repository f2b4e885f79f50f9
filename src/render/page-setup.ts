import type { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import type { Job } from './job.js';
import { Engine } from './liquid/engine.js';
import type { Html } from './liquid/html.js';
import { navOf } from './liquid/nav.js';
import type { Current } from './liquid/rendering.js';
import { ValueViews } from './liquid/value-views.js';
import { View } from './liquid/view.js';
import { Views } from './liquid/views.js';
import { PageRendering } from './page-rendering.js';
import type { World } from './questions.js';
import type { Reader } from './reader.js';

/** The variables that differ between the pages of a root. */
const OF_PAGE = ['page', 'content', 'pagination', 'item', 'nav'];

/** Sets up Liquid for a build, and returns the function that starts a job's page. */
export function setUpPages(world: World, reader: Reader): (job: Job) => PageRendering {
  const current = {} as Current;
  const engine = new Engine(world, current);
  const views = new Views(reader, current);
  const values = new ValueViews(reader);
  const shared = new Map([
    ['site', values.at(['site'])],
    ['data', values.at(['data'])],
    ['roots', views.roots(world.site.roots)],
  ]);

  function globalOf(page: Page, name: string): unknown {
    switch (name) {
      case 'root':
        return views.root(page.route.root);
      case 'pages':
        return views.pagesOf(page.route.root);
      case 'pagination':
        return views.pagination(page);
      case 'item':
        return page.row?.item;
      case 'nav':
        return navOf(current.rendering.job, page);
      default:
        return shared.get(name);
    }
  }

  function globalsOf(route: Route, content: Html): View {
    const page = views.subject(route.page!);
    return new View(['page'], (name) => {
      if (OF_PAGE.includes(name)) current.rendering.job.linker.trial?.spoil();
      return name === 'page' ? page : name === 'content' ? content : globalOf(route.page!, name);
    });
  }

  const tools = { world, engine, current, globalsOf };
  return (job) => {
    reader.ask('code', 'filter-names');
    return new PageRendering(job, tools);
  };
}
