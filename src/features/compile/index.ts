import * as v from 'valibot';
import { text } from '../../config/schema.js';
import type { Feature } from '../feature.js';
import { COMPILED_PRODUCERS, routeCompiled, routeDemanded, takenBy } from './routes.js';

const globs = v.array(text);
const withOptions = v.strictObject({ entries: globs, loadPaths: v.optional(globs) });

/** Sass and TypeScript, as minified CSS and JavaScript. */
export const compile: Feature = {
  config: {
    root: {
      compile: v.optional(
        v.lazy((given) => (typeof given === 'object' && !Array.isArray(given) ? withOptions : globs)),
      ),
    },
    routingOnly: true,
  },
  // Which files are only imported, and what a fingerprint covers, is known only once they are compiled.
  async prepare(snapshot, report) {
    if (snapshot.settings.roots.some((root) => root.compile)) {
      await (await import('./prepare.js')).compileAll(snapshot, report);
    }
  },
  sourceRules: takenBy,
  route: { pages: routeCompiled },
  routeLate: routeDemanded,
  producers: COMPILED_PRODUCERS,
};
