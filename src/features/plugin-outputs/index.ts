import * as v from 'valibot';
import type { Feature } from '../feature.js';
import { routeOutputs } from './list.js';
import { pageField, pageKeys } from './pages.js';

const outputs = v.optional(v.object({ list: v.function(), make: v.function() }));

/** The plugin hook `outputs`: files that a plugin lists and makes. */
export const pluginOutputs: Feature = {
  // The object is kept as it was written, since its methods may use `this`.
  config: {
    plugin: {
      outputs: v.optional(v.custom((given) => v.is(outputs, given), 'must have the functions "list" and "make"')),
    },
  },
  route: { pages: routeOutputs },
  producers: {
    'plugin-output': { showsPages: true, produce: async (job) => (await import('./make.js')).makeOutput(job) },
  },
  questions: [pageField, pageKeys],
};
