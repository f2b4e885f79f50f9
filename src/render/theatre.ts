import type { Page } from '../site/page.js';
import type { Route } from '../site/route.js';
import type { Job } from './job.js';
import { Engine } from './liquid/engine.js';
import type { Html } from './liquid/html.js';
import { navOf } from './liquid/nav.js';
import type { Stage } from './liquid/stage.js';
import { ValueViews } from './liquid/value-views.js';
import { View } from './liquid/view.js';
import { Views } from './liquid/views.js';
import { PageScene } from './page-scene.js';
import type { World } from './questions.js';
import type { Reader } from './reader.js';

/** Sets up Liquid for a build, and returns the function that opens a job's scene. */
export function openTheatre(world: World, reader: Reader): (job: Job) => PageScene {
  const stage = {} as Stage;
  const engine = new Engine(world, stage);
  const views = new Views(reader, stage);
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
        return navOf(stage.scene.job, page);
      default:
        return shared.get(name);
    }
  }

  function globalsOf(route: Route, content: Html): View {
    const page = views.subject(route.page!);
    return new View(['page'], (name) =>
      name === 'page' ? page : name === 'content' ? content : globalOf(route.page!, name),
    );
  }

  return (job) => {
    reader.ask('code', 'filter-names');
    return (stage.scene = new PageScene(job, { world, engine, globalsOf }));
  };
}
