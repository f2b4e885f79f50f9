import type { RenderContext } from '../../render/context.js';
import type { PageEngine } from '../../render/extension.js';
import type { Job } from '../../render/job.js';
import type { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { atomFeed } from './feed.js';
import { docOfPage } from './project.js';
import { JEKYLL_QUESTIONS as ASK } from './questions.js';
import { Runner } from './runner.js';

/** Hands each page of a Jekyll root to the runner of that root. */
export class JekyllEngine implements PageEngine {
  readonly #context: RenderContext;
  readonly #runners = new Map<Root, Runner>();

  constructor(context: RenderContext) {
    this.#context = context;
  }

  runs(page: Page): boolean {
    return docOfPage.has(page);
  }

  bodyOf(job: Job, page: Page): string {
    const runner = this.#runnerFor(job, page.root);
    const doc = runner.ask(ASK.doc, page.id)!;
    return runner.ask(ASK.outline, doc.id).feed ? atomFeed(runner, doc) : runner.contentOf(doc);
  }

  inLayouts(job: Job, body: string): { text: string; isPart: boolean } {
    return this.#runnerFor(job, job.route.root).inLayouts(docOfPage.get(job.route)!, body);
  }

  #runnerFor(job: Job, root: Root): Runner {
    if (!this.#runners.has(root)) this.#runners.set(root, new Runner(this.#context, root));
    const runner = this.#runners.get(root)!;
    runner.job = job;
    return runner;
  }
}
