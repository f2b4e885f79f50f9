import type { LiquidExtension } from '../../render/extension.js';
import { Page } from '../../site/page.js';
import type { Route } from '../../site/route.js';
import { languageOf } from './pages.js';
import { searchAssets } from './routes.js';

export const liquid: LiquidExtension = {
  rootFields: {
    /** What the partial `theme/search` hands to the script. */
    search(root, { job }) {
      const { route, reader, linker } = job;
      if (!root.config.search || !(route instanceof Page)) return undefined;
      linker.partialRun?.markUnshareable();
      const { script, style, folder } = reader.ask(searchAssets, root.name)!;
      // Without a host, the link also works in a preview, which does not look in "data-" attributes.
      const linkTo = (target: Route) => {
        const link = linker.to(target);
        return link === target.url && root.host === route.root.host ? target.hostlessUrl : link;
      };
      return { script: linkTo(script), style: linkTo(style), index: `../${folder}${languageOf(job, route)}/` };
    },
  },
};
