import * as v from 'valibot';
import type { Output } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import { Page } from '../../site/page.js';
import { escapeHtml } from '../../text/escape.js';
import type { Feature } from '../feature.js';
import { wordsOfPage } from './page-words.js';
import { isIndexed, languageOf } from './pages.js';
import { type IndexRoute, type PageExport, routeAssets, routeIndexes, searchAssets } from './routes.js';

function exportWords(job: Job, output: Output): Output | undefined {
  const { route: page } = job;
  const { content } = output;
  if (!page.root.config.search || !(page instanceof Page) || !page.isHtml || typeof content !== 'string') {
    return undefined;
  }
  const exported: PageExport = { lang: languageOf(job, page) };
  if (isIndexed(page)) {
    const { description } = page.matter;
    // The browser shows only what it finds in the published page.
    const shown = typeof description === 'string' && content.includes(escapeHtml(description)) ? description : '';
    exported.words = wordsOfPage(page.title, shown, job.pages.contentOf(page));
  }
  return { ...output, exports: { ...output.exports, search: exported } };
}

/** An index for each language of a root, and the script that searches it in the browser. */
export const search: Feature = {
  config: { root: { search: v.optional(v.boolean()) } },
  route: { files: routeAssets },
  reroute: () => true,
  producers: { search: { produce: ({ route }) => ({ content: (route as IndexRoute).file.bytes }) } },
  questions: [searchAssets],
  finish: exportWords,
  routeLate: routeIndexes,
  liquid: () => import('./liquid.js'),
};
