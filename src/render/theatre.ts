import type { Route } from '../site/route.js';
import type { Job } from './job.js';
import { Engine } from './liquid/engine.js';
import type { Html } from './liquid/html.js';
import { navOf } from './liquid/nav.js';
import type { Stage } from './liquid/stage.js';
import { ValueViews } from './liquid/value-views.js';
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
  const shared = { site: values.at(['site']), data: values.at(['data']), roots: views.roots(world.site.roots) };

  const globalsOf = (route: Route, content: Html) => {
    const page = route.page!;
    return {
      ...shared,
      content,
      page: views.subject(page),
      item: page.row?.item,
      root: views.root(route.root),
      pagination: views.pagination(page),
      get pages() {
        return views.pagesOf(route.root);
      },
      get nav() {
        return navOf(stage.scene.job, page);
      },
    };
  };

  return (job) => {
    reader.ask('code', 'filter-names');
    return (stage.scene = new PageScene(job, { world, engine, globalsOf }));
  };
}
