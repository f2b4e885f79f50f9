import { posix } from 'node:path';
import { type Details, warning } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { type Question, Reads } from '../../incremental/questions.js';
import { Uri } from '../../location/index.js';
import { mapProse } from '../../markup/raw-text.js';
import { BodyHost } from '../../render/body-host.js';
import type { RenderContext } from '../../render/context.js';
import type { Job } from '../../render/job.js';
import { Budget } from '../../render/liquid/budget.js';
import { stringOf } from '../../render/liquid/html.js';
import { tooDeep } from '../../render/liquid/tags.js';
import { QUESTIONS } from '../../render/questions.js';
import { splitLink } from '../../site/links.js';
import { filePath, hasScheme } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { convertMarkdown } from '../../sources/markdown-body.js';
import type { Source } from '../../sources/source.js';
import { escapeHtml } from '../../text/escape.js';
import type { Fields, Value } from '../../text/values.js';
import { fieldsOf, merged, textOf, textsOf } from './config.js';
import type { Doc } from './documents.js';
import { bodyStartOf, MARKDOWN, withoutHeading } from './files.js';
import { kramdown } from './kramdown.js';
import { closingsFor } from './lax.js';
import { docOfPage } from './project.js';
import { JEKYLL_QUESTIONS as ASK } from './questions.js';
import { Stylesheets } from './sass.js';
import { Templates } from './templates.js';
import { Views } from './views.js';

/** What one job has worked out so far. */
interface Progress {
  budget: Budget;
  /** `undefined` while it is being made. */
  texts: Map<string, Made | undefined>;
}

/** A body or an excerpt, with what was read for it. */
interface Made {
  text: string;
  reads: Reads;
  /** It met a body that was still being made, so another job might get other text. */
  isPartial: boolean;
}

const JEKYLL = { version: '4.3.1', environment: 'production' };

/** Makes the bodies, excerpts and pages of one root. That is synchronous, so one job is current at a time. */
export class Runner {
  job!: Job;
  /** The document whose body or layout is running. */
  subject!: Doc;
  readonly views: Views = new Views(this);
  readonly stylesheets: Stylesheets = new Stylesheets(this);
  readonly templates: Templates;
  readonly #progress = new WeakMap<Job, Progress>();
  /** The bodies that this build's jobs have shown of other pages. */
  #shared = { buildId: '', texts: new Map<string, Made>() };
  #isPartial = false;

  constructor(
    readonly context: RenderContext,
    readonly root: Root,
  ) {
    this.templates = new Templates(this);
  }

  ask<T>(question: Question<RenderContext, T>, a: string, b?: string): T {
    return this.job.reader.ask(question, a, b);
  }

  /** A key of `site`, as plain data. */
  setting(key: string): Value | undefined {
    return this.ask(ASK.site, key, this.root.name).value as Value | undefined;
  }

  field(doc: Doc, key: string): Value | undefined {
    return this.ask(ASK.field, doc.id, key).value as Value | undefined;
  }

  plugin(name: string): Fields | undefined {
    if (!textsOf(this.setting('plugins')).includes(`jekyll-${name}`)) return undefined;
    const settings = fieldsOf(this.setting(name.replaceAll('-', '_')));
    return settings.enabled === false ? undefined : settings;
  }

  get zone(): string {
    return this.setting('timezone') as string;
  }

  get budget(): Budget {
    return this.#own.budget;
  }

  /** The site names a theme that it has no copy of, so the built-in one stands in. */
  get lacksTheme(): boolean {
    const { jekyll } = this.root.config;
    return !(typeof jekyll === 'object' && jekyll.theme) && !!(this.setting('theme') || this.setting('remote_theme'));
  }

  /** A fault in another page's body is that page's to report. */
  warn(message: string, details: Details): void {
    if (this.subject === docOfPage.get(this.job.route)) {
      this.job.places.diagnostics.push(warning('jekyll', message, details));
    }
  }

  relativeUrl(path: string): string {
    if (hasScheme(path)) return path;
    const url = `${stringOf(this.setting('baseurl'))}${path === '' || path.startsWith('/') ? '' : '/'}${path}`;
    const [, place = '', rest = ''] = /^([^?#]*)([^]*)$/.exec(url)!;
    const tidied = /\/\.\.?\//.test(place) ? posix.normalize(place) : place;
    return (tidied + rest).replace(/[^!#-;=?-[\]_a-z~]+/g, (text) => Uri.encode(text));
  }

  absoluteUrl(path: string): string {
    return hasScheme(path) ? path : stringOf(this.setting('url')) + (this.relativeUrl(path) || '/');
  }

  contentOf(doc: Doc): string {
    return this.#once(doc, 'content', (source, text, bodyStart) => {
      const isMarkdown = MARKDOWN.test(source.path);
      const dropsTitle =
        isMarkdown && !doc.collection && source.facts.heading && this.plugin('titles-from-headings')?.strip_title;
      return this.#convert(
        doc,
        source,
        text,
        dropsTitle ? withoutHeading(text.slice(bodyStart)) : text.slice(bodyStart),
      );
    });
  }

  excerptOf(doc: Doc): string | undefined {
    if (!doc.collection && !this.setting('page_excerpts')) return undefined;
    return this.#once(doc, 'excerpt', (source, text, bodyStart) => {
      const separator = textOf(this.field(doc, 'excerpt_separator') ?? this.setting('excerpt_separator'));
      if (!separator) return '';
      const body = text.slice(bodyStart);
      const head = body.split(separator, 1)[0]!;
      const definitions = body.slice(head.length).match(/^ {0,3}\[[^\]^]+\]:.+$/gm) ?? [];
      const used = MARKDOWN.test(source.path) ? definitions.map((line) => `\n\n${line}`).join('') : '';
      return this.#convert(doc, source, text, head + closingsFor(head) + (used.includes('{%') ? '' : used));
    });
  }

  inLayouts(doc: Doc, body: string): { text: string; isPart: boolean } {
    this.subject = doc;
    const page = this.views.viewOf(doc, body);
    const used = new Set<string>();
    let [text, data, name] = [body, {} as Fields, this.#layoutOf(doc)];
    while (name && name !== 'none' && !used.has(name)) {
      used.add(name);
      const layout = this.templates.find('layouts', name);
      if (!layout) {
        if (this.lacksTheme) return { text, isPart: true };
        const details =
          doc.source && used.size === 1
            ? this.job.places.ofSyntax('layout:')[0]
            : { file: [...this.job.templates].at(-1)?.label };
        this.warn(`there is no layout named "${name}"`, { ...details, hint: `Create _layouts/${name}.html.` });
        break;
      }
      data = merged(layout.matter, data);
      text = this.templates.render(layout.nodes, { ...this.#globals(doc), page, content: text, layout: data });
      name = textOf(layout.matter.layout);
    }
    return { text, isPart: false };
  }

  markdownToHtml(markdown: string, file = { text: markdown, bodyStart: 0 }): string {
    const { context, job, subject } = this;
    this.ask(QUESTIONS.code, 'markdown');
    const { source } = subject;
    const dialect = context.bodies.dialectOf(source ?? ({ root: context.site.roots.indexOf(this.root) } as Source));
    const toHtml = (text: string) => {
      if (!source) return context.bodies.convertText(this.root, text);
      const properties = { name: '', title: '', matter: {}, version: '' };
      const page = subject.page ?? new Page(this.root, filePath('index.html'), properties, 'UTC', { source });
      const host = new BodyHost(job, page, context, () => undefined);
      return convertMarkdown(file, { dialect, visitors: context.plugins.visitors, host }, text);
    };
    return kramdown(markdown, {
      toHtml,
      headings: dialect.headings,
      options: fieldsOf(this.setting('kramdown')),
      leavesMath: dialect.extensions.some(({ key }) => key === 'math'),
      mapLink: (link) => this.#sourceLink(link),
    });
  }

  get #own(): Progress {
    if (!this.#progress.has(this.job)) this.#progress.set(this.job, { budget: new Budget(), texts: new Map() });
    return this.#progress.get(this.job)!;
  }

  #globals(doc: Doc): object {
    const paginator = this.views.show(this.ask(ASK.outline, doc.id).paginator);
    return { site: this.views.site, page: this.views.show(doc), paginator, jekyll: JEKYLL };
  }

  #layoutOf(doc: Doc): string | undefined {
    const own = this.field(doc, 'layout');
    if (this.ask(ASK.outline, doc.id).ending === '.css' && /\.s[ac]ss$/.test(doc.source?.path ?? '')) return undefined;
    if (own !== undefined || !MARKDOWN.test(doc.source?.path ?? '') || !this.plugin('default-layout')) {
      return textOf(own);
    }
    const names = doc.collection
      ? [doc.collection === 'posts' ? 'post' : doc.collection]
      : this.field(doc, 'url') === '/'
        ? ['home', 'page']
        : ['page'];
    return (
      [...names, 'default'].find((name) => this.templates.find('layouts', name)) ??
      (this.lacksTheme ? 'default' : undefined)
    );
  }

  #convert(doc: Doc, source: Source, text: string, written: string): string {
    const bodyStart = bodyStartOf(text);
    let body = written;
    if (/\{[{%]/.test(body) && this.field(doc, 'render_with_liquid') !== false) {
      const nodes = this.templates.parse(body, this.context.site.label(source), text.slice(0, bodyStart));
      body = this.templates.render(nodes, this.#globals(doc));
    }
    if (/\.s[ac]ss$/.test(source.path)) return this.stylesheets.compile(body, this.context.site.label(source));
    if (!MARKDOWN.test(source.path)) return body;
    const html = this.markdownToHtml(body, { text, bodyStart });
    return html.includes('@') && this.plugin('mentions') ? this.#withMentions(html) : html;
  }

  #withMentions(html: string): string {
    const settings = this.setting('jekyll-mentions');
    const base = escapeHtml(textOf(settings) ?? textOf(fieldsOf(settings).base_url) ?? 'https://github.com');
    const link = (text: string) =>
      text.replace(
        /(?<![\w/])@([a-z\d][\w-]*)(?![\w/-]|\.\w)/gi,
        (all, name) => `<a href="${base}/${name}" class="user-mention">${all}</a>`,
      );
    return html
      .split(/(<a\s[^]*?<\/a>)/)
      .map((part, at) => (at % 2 ? part : mapProse(part, link)))
      .join('');
  }

  /** A link to a Markdown file leads to its page, as under jekyll-relative-links. */
  #sourceLink(link: string): string {
    const parts = splitLink(link);
    if (!parts || !MARKDOWN.test(parts.path) || !this.subject.source) return link;
    const folder = parts.path.startsWith('/') ? '' : posix.dirname(String(this.field(this.subject, 'path')));
    const url = this.ask(ASK.link, posix.join('/', folder, Uri.decode(parts.path)).slice(1), this.root.name);
    return url && !MARKDOWN.test(url) ? this.relativeUrl(url) + parts.suffix : link;
  }

  /** Makes a text of a document once for the job, and if it can, once for all jobs, which take over its reads. */
  #once(doc: Doc, kind: string, make: (source: Source, text: string, bodyStart: number) => string): string {
    const { job, subject } = this;
    const source = this.ask(ASK.body, doc.id);
    if (!source) return '';
    const { texts } = this.#own;
    const key = `${kind} ${doc.id}`;
    const { buildId } = this.context.snapshot;
    if (this.#shared.buildId !== buildId) this.#shared = { buildId, texts: new Map() };
    const isOwn = doc === docOfPage.get(job.route);
    let made = texts.get(key) ?? (isOwn ? undefined : this.#shared.texts.get(key));
    if (!made) {
      const { text } = job.textOf(source);
      // A body that reads itself gets its text as it is written.
      if (texts.has(key)) {
        this.#isPartial = true;
        return kind === 'content' ? text.slice(bodyStartOf(text)) : '';
      }
      if ([...texts.values()].filter((each) => !each).length > LIMITS.templateDepth) tooDeep();
      const [reads, wasPartial] = [new Reads(), this.#isPartial];
      texts.set(key, undefined);
      [this.subject, this.#isPartial] = [doc, false];
      try {
        const body = job.reader.noting(reads, () => make(source, text, bodyStartOf(text)));
        made = { text: body, reads, isPartial: this.#isPartial };
      } finally {
        [this.subject, this.#isPartial] = [subject, wasPartial];
      }
      texts.set(key, made);
      if (!isOwn && !made.isPartial && job.pending.size === 0 && !job.textOf(source).unsettled) {
        this.#shared.texts.set(key, made);
      }
    } else job.reader.reads.addAll(made.reads);
    this.#isPartial ||= made.isPartial;
    return made.text;
  }
}
