import { PubmapError } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { Body } from '../markup/body.js';
import { highlightBlocks } from '../markup/highlight.js';
import { renderMarkdown } from '../markup/markdown.js';
import type { Route } from '../site/route.js';
import type { Site } from '../site/site.js';
import { findBlock } from '../sources/front-matter.js';
import { inBody } from '../sources/in-body.js';
import { borrowBytes } from '../sources/small-file.js';
import { isPageForm, type Source } from '../sources/source.js';
import { decodeText } from '../text/decode.js';
import { sha256 } from '../text/digest.js';
import type { Hooks } from './hooks.js';

export interface SourceText {
  /** For a file that is not a page, and may be published as it is. */
  bytes: Buffer | undefined;
  text: string;
  bodyStart: number;
  /** The file has changed since this build first read it. */
  unsettled: boolean;
}

/** Whether a page's body is a template, and so may differ with the page that shows it. */
export function runsLiquid({ source, page }: Route): boolean {
  return source !== undefined && (page?.matter.liquid ?? source.facts.form !== 'markdown');
}

export const excerptOf = (body: Body): string => body.withLinks((link) => link, ...body.excerptRange);

/** Reads sources when they are rendered, so that no body stays in memory. */
export class Bodies {
  readonly #site: Site;
  readonly #hooks: Hooks;

  constructor(site: Site, hooks: Hooks) {
    this.#site = site;
    this.#hooks = hooks;
  }

  read(source: Source): SourceText {
    return this.#blaming(source, () => {
      const bytes = borrowBytes(source.file);
      const text = decodeText(bytes);
      const isPage = isPageForm(source.facts.form);
      const bodyStart = (isPage && findBlock(text)?.bodyStart) || 0;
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
    return new Body(this.#highlight(source, this.#toHtml(source, file, written)), true);
  }

  /** A page's excerpt with its links as written, or `undefined` if its source alone does not settle it. */
  fixedExcerpt(route: Route): { html: string; source?: string } | undefined {
    const { source } = route;
    if (!source) return { html: '' };
    if (runsLiquid(route)) return undefined;
    const file = this.read(source);
    if (file.unsettled) return undefined;
    // Highlighting is the costly step, and most of a page's code lies outside its excerpt.
    const body = new Body(this.#toHtml(source, file, file.text.slice(file.bodyStart)), true);
    return { html: this.#highlight(source, excerptOf(body)), source: source.id };
  }

  #toHtml(source: Source, file: SourceText, written: string): string {
    if (source.facts.form !== 'markdown') return written;
    const firstLine = positionAt(file.text, file.bodyStart).line;
    return this.#blaming(source, () => inBody(firstLine, () => renderMarkdown(written, this.#hooks.visitors)));
  }

  #highlight(source: Source, html: string): string {
    return source.facts.form === 'markdown' && this.#site.settings.markdown.highlight ? highlightBlocks(html) : html;
  }

  #blaming<T>(source: Source, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      throw new PubmapError(...diagnosticsOf(thrown, this.#site.label(source)));
    }
  }
}
