import { posix } from 'node:path';
import { fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { orNothing } from '../../runtime/or-nothing.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import type { Source } from '../../sources/source.js';
import { compareText } from '../../text/order.js';
import { SPELLING, type Spelling } from '../../text/spelling.js';
import type { Fields } from '../../text/values.js';
import { offsetAt } from '../../text/zones.js';
import { CONFIG_FILES, JekyllConfig, merged, textOf, textsOf } from './config.js';
import { collectionPattern, type Doc, readDocument, type Reading, readPage } from './documents.js';
import { MARKDOWN } from './files.js';
import { urlFrom } from './urls.js';

const DAY = 24 * 60 * 60 * 1000;
/** These stay plain files under jekyll-optional-front-matter. */
const ABOUT_THE_REPOSITORY =
  /^(readme|licen[cs]e|copying|code_of_conduct|contributing|(issue|pull_request)_template)\.\w+$/i;

/** A file that is published as it is. */
export interface StaticFile {
  source: Source;
  /** Below Jekyll's source. */
  path: string;
  /** Below the output. */
  output: string;
  collection?: string;
}

/** Jekyll compares names by their bytes. */
const byPath = (a: Doc, b: Doc) => compareText(a.source!.path, b.source!.path);
const byDate = (a: Doc, b: Doc) => (a.time ?? Infinity) - (b.time ?? Infinity) || byPath(a, b);

/** A root as Jekyll sees it. */
export class Project implements Reading {
  readonly config: JekyllConfig;
  readonly spelling: Spelling | undefined;
  readonly zone: string;
  readonly sources: Map<string, Source>;
  readonly pages: Doc[] = [];
  /** Each is in its own order, which for posts is oldest first. */
  readonly collections = new Map<string, Doc[]>();
  readonly files: StaticFile[] = [];
  /** Every document, the generated ones too. */
  readonly docs = new Map<string, Doc>();

  constructor(
    readonly site: Site,
    readonly root: Root,
    sources: Source[],
  ) {
    this.sources = new Map(sources.map((source) => [source.path, source]));
    const file = CONFIG_FILES.map((name) => this.sources.get(name)).find(Boolean);
    // The fault has been reported. Without its rules, what they hide would be published.
    if (file?.broken) throw new PubmapError();
    const { [SPELLING]: spelling, ...own } = file?.facts.matter ?? {};
    const { theme } = new JekyllConfig(own, root.config);
    const { [SPELLING]: _, source: _source, ...ofTheme } = this.sources.get(`${theme}_config.yml`)?.facts.matter ?? {};
    this.config = new JekyllConfig(merged(merged(ofTheme, own), site.settings.site), root.config);
    this.spelling = spelling as Spelling | undefined;
    if (theme && !sources.some(({ path }) => path.startsWith(theme))) {
      const hint = 'Name the folder that holds its _layouts, below the source of the root.';
      fail('jekyll', `there is no theme in "${theme}"`, { file: site.configLabel, hint });
    }
    const zone = textOf(this.config.values.timezone);
    this.zone = zone && orNothing(() => offsetAt(0, zone)) !== undefined ? zone : site.settings.timezone;
    for (const label of [...this.config.collections.keys()].sort()) this.collections.set(label, []);
    for (const source of sources) this.#take(source);
    this.pages.sort((a, b) => compareText(String(a.fields.name), String(b.fields.name)) || byPath(a, b));
    for (const [label, docs] of this.collections) this.#order(label, docs);
  }

  /** The start of today, so that routing holds until tomorrow. */
  now(): number {
    const today = Math.floor(this.site.snapshot.now / DAY) * DAY;
    this.site.outsideInputs.push(String(today));
    return today;
  }

  /** Newest first. */
  get posts(): Doc[] {
    return this.collections.get('posts')!.toReversed();
  }

  /** The posts of each category or tag, newest first. */
  postsBy(key: 'categories' | 'tags'): Map<string, Doc[]> {
    const groups = new Map<string, Doc[]>();
    for (const post of this.collections.get('posts')!) {
      for (const term of textsOf(post.fields[key])) {
        if (!groups.has(term)) groups.set(term, []);
        groups.get(term)!.unshift(post);
      }
    }
    return groups;
  }

  add(doc: Doc, list: Doc[] = this.pages): void {
    this.docs.set(doc.id, doc);
    list.push(doc);
  }

  #take(source: Source): void {
    const { config, sources } = this;
    const isOfTheme = !!config.theme && source.path.startsWith(config.theme);
    const path = source.path.slice(isOfTheme ? config.theme!.length : config.source.length);
    if (isOfTheme && (!path.startsWith('assets/') || sources.has(config.source + path))) return;
    const folders = (['layouts', 'includes', 'data'] as const).flatMap((kind) => config.foldersOf(kind));
    if (CONFIG_FILES.includes(source.path) || folders.some((folder) => source.path.startsWith(folder))) return;
    const hasMatter = source.facts.form !== 'asset' && source.facts.matter !== undefined;
    const place = config.collectionOf(path);
    if (place && (hasMatter || place.label === 'posts')) {
      const isText = hasMatter || MARKDOWN.test(path) || /\.(html?|textile|txt)$/.test(path);
      const doc = isText && (!place.isDraft || this.#showsDrafts) ? readDocument(this, source, path) : undefined;
      if (doc && this.#isPublished(doc.fields) && !this.#isFuture(doc)) {
        this.add(doc, this.collections.get(place.label));
      } else this.site.in(this.root).drafts.add(source.path);
    } else if (place) {
      if (!config.collections.get(place.label)!.output) return;
      const ending = posix.extname(path);
      const stem = place.inner.slice(0, place.inner.length - ending.length);
      const parts = { collection: place.label, path: stem, output_ext: '', name: posix.basename(stem), title: '' };
      const output =
        decodeURIComponent(urlFrom(collectionPattern(config, place.label).replaceAll('%', '%25'), parts)).replace(
          /^\/|\/$/g,
          '',
        ) + ending;
      this.files.push({ source, path, output, collection: place.label });
    } else if (hasMatter || this.#isPageByPlugin(source, path)) {
      // For a page, only its own front matter can say that it is not published.
      if (this.#isPublished(source.facts.matter ?? {})) {
        this.add(readPage(this, source, path, this.#isReadmeIndex(source)));
      } else this.site.in(this.root).drafts.add(source.path);
      const keepsOriginal = !hasMatter && !config.plugin('optional-front-matter')?.remove_originals;
      if (keepsOriginal) this.files.push({ source, path, output: path });
    } else this.files.push({ source, path, output: path });
  }

  get #showsDrafts(): boolean {
    return this.site.snapshot.drafts || this.config.values.show_drafts === true;
  }

  #isPublished({ published }: Fields): boolean {
    return (
      (published !== false && published !== null) ||
      this.site.snapshot.drafts ||
      this.config.values.unpublished === true
    );
  }

  #isFuture({ time, id }: Doc): boolean {
    if (
      time === undefined ||
      time <= this.site.snapshot.now ||
      this.config.values.future ||
      this.site.snapshot.drafts
    ) {
      return false;
    }
    this.site.nextChange = Math.min(this.site.nextChange, time);
    this.site.outsideInputs.push(`future ${id}`);
    return true;
  }

  #isReadmeIndex({ path, facts }: Source): boolean {
    const settings = this.config.plugin('readme-index');
    if (!settings || !/(^|\/)readme\.\w+$/i.test(path) || (facts.matter && !settings.with_frontmatter)) return false;
    const folder = path.replace(/[^/]*$/, '');
    return !['html', 'htm', 'md', 'markdown', 'xml'].some((ending) => this.sources.has(`${folder}index.${ending}`));
  }

  #isPageByPlugin(source: Source, path: string): boolean {
    if (source.facts.form !== 'markdown') return false;
    if (this.#isReadmeIndex(source)) return true;
    return (
      !!this.config.plugin('optional-front-matter') &&
      (!ABOUT_THE_REPOSITORY.test(path) || this.config.isIncluded(path))
    );
  }

  #order(label: string, docs: Doc[]): void {
    const { sort_by: key, order } = this.config.collections.get(label)!;
    docs.sort(byDate);
    if (typeof key === 'string') {
      docs.sort(({ fields: { [key]: a } }, { fields: { [key]: b } }) => {
        if (a == null || b == null) return Number(a == null) - Number(b == null);
        return typeof a === 'number' && typeof b === 'number' ? a - b : compareText(String(a), String(b));
      });
    }
    if (Array.isArray(order)) {
      const rank = ({ fields }: Doc) =>
        order.indexOf(String(fields.path).slice(label.length + 2)) + 1 || order.length + 1;
      docs.sort((a, b) => rank(a) - rank(b));
    }
    for (const [at, doc] of docs.entries()) Object.assign(doc.links, { previous: docs[at - 1], next: docs[at + 1] });
  }
}

export const projects = new WeakMap<Root, Project>();
export const docOfPage = new WeakMap<object, Doc>();
