import { PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { Body } from '../markup/body.js';
import { cutExcerpt } from '../markup/excerpt.js';
import { highlightBlocks } from '../markup/highlight.js';
import { Page } from '../site/page.js';
import type { Site } from '../site/site.js';
import { borrowBytes } from '../sources/file-bytes.js';
import { findBlock } from '../sources/front-matter.js';
import { convertMarkdown } from '../sources/markdown-body.js';
import { markdownStart } from '../sources/near-front-matter.js';
import { isPageForm, type Source } from '../sources/source.js';
import { decodeText } from '../text/decode.js';
import { sha256 } from '../text/digest.js';
import type { Plugins } from './plugins.js';

export interface SourceText {
  /** For a file that is not a page, and may be published as it is. */
  bytes: Buffer | undefined;
  text: string;
  bodyStart: number;
  /** The file has changed since this build first read it. */
  unsettled: boolean;
}

/** Whether a page's body is a template, and so may differ with the page that shows it. */
export function runsLiquid({ source, matter }: Page): boolean {
  return source !== undefined && (matter.liquid ?? source.facts.form !== 'markdown');
}

export const excerptOf = (body: Body): string => cutExcerpt(body.withLinks((link) => link));

/** Reads sources when they are rendered, so that no body stays in memory. */
export class Bodies {
  readonly #site: Site;
  readonly #plugins: Plugins;

  constructor(site: Site, plugins: Plugins) {
    this.#site = site;
    this.#plugins = plugins;
  }

  read(source: Source): SourceText {
    return this.#blaming(source, () => {
      const bytes = borrowBytes(source.file);
      const text = decodeText(bytes);
      const isPage = isPageForm(source.facts.form);
      const bodyStart =
        source.facts.form === 'markdown' ? markdownStart(text) : (isPage && findBlock(text)?.bodyStart) || 0;
      return {
        bytes: isPage ? undefined : Buffer.from(bytes),
        text,
        bodyStart,
        unsettled: sha256(bytes) !== source.sha256,
      };
    });
  }

  /** `written` is the body of `file`, or what Liquid made of it. */
  parse(source: Source, file: SourceText, written = file.text.slice(file.bodyStart)): Body {
    return new Body(this.#toHtml(source, file, written, this.#highlights(source)), true);
  }

  /** A page's excerpt with its links as written, or `undefined` if its source alone does not settle it. */
  fixedExcerpt(page: Page): { html: string; source?: string } | undefined {
    const { source } = page;
    if (!source) return { html: '' };
    if (runsLiquid(page)) return undefined;
    const file = this.read(source);
    if (file.unsettled) return undefined;
    // Highlighting is the costly step, and most of a page's code lies outside its excerpt.
    const body = new Body(this.#toHtml(source, file, file.text.slice(file.bodyStart), false), true);
    return { html: this.#highlights(source) ? highlightBlocks(excerptOf(body)) : excerptOf(body), source: source.id };
  }

  #toHtml(source: Source, file: SourceText, written: string, highlight: boolean): string {
    if (source.facts.form !== 'markdown') return written;
    return this.#blaming(source, () => convertMarkdown(file, { highlight, visitors: this.#plugins.visitors }, written));
  }

  #highlights(source: Source): boolean {
    return source.facts.form === 'markdown' && this.#site.settings.markdown.highlight;
  }

  #blaming<T>(source: Source, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      throw new PubmapError(...diagnosticsOf(thrown, this.#site.label(source)));
    }
  }
}
