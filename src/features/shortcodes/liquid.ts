import { join } from 'node:path';
import { fail } from '../../diagnostics/diagnostic.js';
import { Uri } from '../../location/index.js';
import type { LiquidExtension } from '../../render/extension.js';
import { Html, Link, stringOf } from '../../render/liquid/html.js';
import { QUESTIONS } from '../../render/questions.js';
import { splitLink } from '../../site/links.js';
import { END, EXPANDED, MARKDOWN, runningCall, unmarked } from './calls.js';

const PAGE_ENDINGS = ['', '.md', '/index.md', '/_index.md'];

export const liquid: LiquidExtension = {
  filters: (views) => ({
    /** In a shortcode the text becomes part of the page's own Markdown, and so shares its footnotes and link definitions. */
    markdownify(value) {
      const text = unmarked(stringOf(value));
      if (!runningCall.get(views.job)) return new Html(views.job.pages.markdownToHtml(text));
      return text.trim() && new Html(MARKDOWN + text + END);
    },

    /** As `url`, but a page may also be named by the end of its path. */
    ref(value) {
      const { job, subject } = views;
      const written = stringOf(value);
      const { path, suffix } = splitLink(written) ?? {};
      const named =
        path && !job.linker.leadsSomewhere(path, subject) && job.reader.ask(QUESTIONS.named, path, subject.id);
      job.linker.partialRun?.markUnshareable();
      const link = named ? `@/${named.split('/').map(Uri.encode).join('/')}${suffix}` : written;
      job.places.spellings.set(link, written);
      return new Link(job.linker.rewrite(link, subject));
    },

    /** The body of a Markdown file, which need not be published. */
    include_page(value) {
      const call = runningCall.get(views.job);
      if (!call) {
        fail('template', '"include_page" works only in a shortcode', { hint: 'Elsewhere, print a page\'s "content".' });
      }
      const { tag, passage } = call;
      const { host } = passage.expansion;
      const path = stringOf(value);
      const folders = [...(path.startsWith('/') ? [] : [host.folderOf(passage)]), host.page.root.config.source];
      const file = host.findFile(
        folders.flatMap((folder) => PAGE_ENDINGS.map((ending) => join(folder, path + ending))),
      );
      const markdown = file && passage.blaming(tag, () => host.include({ ...file, text: file.text.trim() }, passage));
      if (markdown !== undefined) return new Html(EXPANDED + unmarked(markdown) + END);
      const hint = 'The path is relative to this file, or with "/" first, to the root\'s source.';
      return void passage.warn(tag, 'include', `there is no page "${path}" to include`, { hint });
    },
  }),
};
