import { fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import type { Output } from '../../render/extension.js';
import { Job } from '../../render/job.js';
import { checkFile, checkHtml } from '../../render/link-checks.js';
import { QUESTIONS } from '../../render/questions.js';
import { ValueViews } from '../../render/value-views.js';
import { lazy } from '../../runtime/libraries.js';
import { Page } from '../../site/page.js';
import { decodeText } from '../../text/decode.js';
import type { OutputParams } from './list.js';
import { pageFacade, pageField, pageKeys } from './pages.js';
import type { MakingSite } from './public-types.js';

/** Runs a plugin's `make` for one of the files that it listed. */
export async function makeOutput(job: Job): Promise<Output> {
  const { route } = job;
  const { plugin, params } = route.params as OutputParams;
  const { name, outputs } = job.plugins[plugin]!;
  let content: unknown;
  try {
    content = await outputs!.make(structuredClone(params), siteForMaking(job));
  } catch (thrown) {
    const [cause] = thrown instanceof PubmapError ? thrown.diagnostics : [];
    // A fault in data or in a page has a message of its own.
    if (thrown instanceof PubmapError && (!cause || cause.file)) throw thrown;
    fail('plugin', `the plugin "${name}" failed on ${route.path}: ${messageOf(thrown)}`, {
      hint: cause?.hint ?? 'Its "outputs.make" threw.',
    });
  }
  if (typeof content === 'string') {
    checkFile(job, content);
    return { content, ids: route.isHtml ? checkHtml(job, content) : [] };
  }
  // The plugin may use its buffer again before this one is written.
  if (content instanceof Uint8Array) return { content: Buffer.from(content) };
  fail('plugin', `the plugin "${name}" returned no content for ${route.path}`, {
    hint: '"outputs.make" returns a string or a Uint8Array.',
  });
}

function siteForMaking(job: Job): MakingSite {
  const { reader, route } = job;
  const values = new ValueViews(() => reader);
  const fieldOf = (page: Page, key: string) => {
    if (key === 'content') return job.pages.contentOf(page);
    return reader.ask(pageField, page.id, key) ?? (key === 'excerpt' ? job.pages.excerptOf(page) : undefined);
  };
  const pages = lazy(() =>
    (reader.ask(QUESTIONS.list, route.root.name, 'pages') as Page[]).map((page) =>
      pageFacade(
        (key) => fieldOf(page, key),
        () => reader.ask(pageKeys, page.id),
      ),
    ),
  );
  const read = (path: string) =>
    job.readFile(String(path)) ??
    fail('file', `there is no file "${path}"`, { hint: 'The path is relative to the project folder.' });
  return {
    root: { name: route.root.name, url: route.root.url },
    get pages() {
      return pages();
    },
    site: values.at(['site']) as object,
    data: values.at(['data']) as object,
    readText: async (path) => decodeText(read(path)),
    readBytes: async (path) => read(path),
  };
}
