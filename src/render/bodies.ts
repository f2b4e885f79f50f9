import { markdownSettings } from '../config/resolve.js';
import { PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { Body } from '../markup/body.js';
import { Dialect } from '../markup/dialect.js';
import { cutExcerpt } from '../markup/excerpt.js';
import { NeedsHost } from '../markup/expansion.js';
import { highlightBlocks } from '../markup/highlight.js';
import { Page } from '../site/page.js';
import type { Root } from '../site/root.js';
import type { Site } from '../site/site.js';
import { borrowBytes } from '../sources/file-bytes.js';
import { findBlock } from '../sources/front-matter.js';
import { convertMarkdown } from '../sources/markdown-body.js';
import { markdownStart } from '../sources/near-front-matter.js';
import { isPageForm, type Source } from '../sources/source.js';
import { decodeText } from '../text/decode.js';
import { sha256 } from '../text/digest.js';
import type { ConvertedBody } from './ahead.js';
import type { BodyHost, Syntax } from './body-host.js';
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

/** All of a small site, where converting a feed's pages again would count. */
const MOST_REMEMBERED_CHARS = 8_000_000;

/** Reads sources when they are rendered, so that few bodies stay in memory. */
export class Bodies {
  readonly #site: Site;
  readonly #plugins: Plugins;
  readonly #dialects: Dialect<BodyHost>[];
  readonly #remembered = new Map<Source, { sha256: string; body: ConvertedBody }>();
  #room = MOST_REMEMBERED_CHARS;

  constructor(site: Site, plugins: Plugins, syntax: readonly Syntax[]) {
    this.#dialects = site.roots.map(({ config }) => new Dialect(markdownSettings(site.settings, config), syntax));
    this.#site = site;
    this.#plugins = plugins;
  }

  read(source: Source): SourceText {
    return this.#blaming(source, () => {
      const bytes = borrowBytes(source.file);
      const isPage = isPageForm(source.facts.form);
      const text = decodeText(bytes, [], isPage ? this.#site.settings.roots[source.root]!.encoding : undefined);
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

  /** Keeps what was converted for a page's own job, while there is room, for a feed or a listing that shows it too. */
  remember(source: Source, body: ConvertedBody): void {
    // A plugin's visitor may read anything.
    if (this.#plugins.visitors.length > 0 || (this.#room -= body.html.length) < 0) return;
    this.#remembered.set(source, { sha256: source.sha256, body });
  }

  remembered(page: Page): ConvertedBody | undefined {
    const known = page.source && !runsLiquid(page) ? this.#remembered.get(page.source) : undefined;
    return known?.sha256 === page.source?.sha256 ? known?.body : undefined;
  }

  dialectOf({ root }: Source): Dialect<BodyHost> {
    return this.#dialects[root]!;
  }

  /** Text that is no page's body has no file for a message to point at, so it gets only the syntax that needs none. */
  convertText(root: Root, text: string): string {
    const options = { dialect: this.#dialects[this.#site.roots.indexOf(root)]!, visitors: this.#plugins.visitors };
    try {
      return convertMarkdown({ text, bodyStart: 0 }, options);
    } catch (thrown) {
      if (!(thrown instanceof NeedsHost)) throw thrown;
      return convertMarkdown(
        { text, bodyStart: 0 },
        { ...options, dialect: new Dialect({ highlight: options.dialect.highlight }, []) },
      );
    }
  }

  /** `written` is the body of `file`, or what Liquid made of it. */
  parse(source: Source, file: SourceText, written: string, host: BodyHost): Body {
    return new Body(this.#toHtml(source, file, written, { host }), this.dialectOf(source).headings);
  }

  /** A page's excerpt with its links as written, or `undefined` if its source alone does not settle it. */
  fixedExcerpt(page: Page): { html: string; source?: string } | undefined {
    const { source } = page;
    if (!source) return { html: '' };
    if (runsLiquid(page)) return undefined;
    const file = this.read(source);
    if (file.unsettled) return undefined;
    const { highlight, headings } = this.dialectOf(source);
    try {
      // Highlighting is the costly step, and most of a page's code lies outside its excerpt.
      const whole = this.#toHtml(source, file, file.text.slice(file.bodyStart), { leavesCode: true });
      const html = excerptOf(new Body(whole, headings));
      return { html: highlight && source.facts.form === 'markdown' ? highlightBlocks(html) : html, source: source.id };
    } catch (thrown) {
      if (thrown instanceof NeedsHost) return undefined;
      throw thrown;
    }
  }

  #toHtml(source: Source, file: SourceText, written: string, how: { host?: BodyHost; leavesCode?: true }): string {
    const options = { dialect: this.dialectOf(source), visitors: this.#plugins.visitors, ...how };
    if (source.facts.form === 'html') {
      return this.#blaming(source, () => options.dialect.expandHtml(written, options.visitors, how.host));
    }
    if (source.facts.form !== 'markdown') return written;
    return this.#blaming(source, () => convertMarkdown(file, options, written));
  }

  #blaming<T>(source: Source, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof NeedsHost) throw thrown;
      throw new PubmapError(...diagnosticsOf(thrown, this.#site.label(source)));
    }
  }
}
