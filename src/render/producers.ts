import { fileMapperOf } from '../markup/file-links.js';
import type { Producer } from './extension.js';
import { checkHtml } from './link-checks.js';
import { mending } from './link-uses.js';

/** The producers of what sources become. */
export const CORE_PRODUCERS: Record<string, Producer> = {
  page: { showsPages: true, produce: (job) => job.pages.render() },
  copy: { produce: () => ({ content: undefined }) },
  /** The route's `params` are its text. */
  text: { produce: ({ route }) => ({ content: route.params as string }) },
  /** A stylesheet, a script or another asset that names files. */
  'linked-asset': {
    produce(job) {
      const { route, linker } = job;
      const { text, bytes } = job.textOf(route.source!);
      const rewritten = fileMapperOf(route.source!.path)!(text, mending(linker, route));
      return { content: rewritten === text ? bytes : rewritten };
    },
  },
  'checked-html': {
    produce(job) {
      const { text, bytes } = job.textOf(job.route.source!);
      return { content: bytes, ids: checkHtml(job, text) };
    },
  },
};
