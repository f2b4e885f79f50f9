import { mapSlot } from '../markup/body.js';
import { mapCssLinks } from '../markup/css-links.js';
import { scanHtml } from '../markup/html-scan.js';
import type { Producer } from './extension.js';
import { Job } from './job.js';

/** Checks the links of HTML that is published as it stands, and returns its ids. */
export function checkHtml({ linker }: Job, html: string): string[] {
  const { slots, ids } = scanHtml(html);
  for (const slot of slots) mapSlot(slot, (link) => linker.check(link));
  return ids;
}

/** The producers of what sources become. */
export const CORE_PRODUCERS: Record<string, Producer> = {
  page: { showsPages: true, produce: (job) => job.pages.render() },
  copy: { produce: () => ({ content: undefined }) },
  /** The route's `params` are its text. */
  text: { produce: ({ route }) => ({ content: route.params as string }) },
  stylesheet: {
    produce(job) {
      const { text, bytes } = job.textOf(job.route.source!);
      const rewritten = mapCssLinks(text, (link) => job.linker.rewriteUnlessWorking(link));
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
