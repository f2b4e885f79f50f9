import * as v from 'valibot';
import { text } from '../../config/schema.js';
import type { Feature } from '../feature.js';
import { readFile, scanning } from './files.js';
import { JEKYLL_QUESTIONS } from './questions.js';
import { routeProject } from './routes.js';

const options = v.strictObject({ theme: v.optional(text), plugins: v.optional(v.array(text)) });

/** Builds a root as Jekyll would: by its _config.yml, through its own layouts and includes. */
export const jekyll: Feature = {
  config: { root: { jekyll: v.optional(v.lazy((input) => (typeof input === 'object' ? options : v.boolean()))) } },
  conventions: { name: 'jekyll', governs: (root) => !!root.jekyll, scanning, read: readFile, route: routeProject },
  questions: Object.values(JEKYLL_QUESTIONS),
  engine(context) {
    if (!context.site.roots.some(({ config }) => config.jekyll)) return undefined;
    return import('./engine.js').then(({ JekyllEngine }) => new JekyllEngine(context));
  },
};
