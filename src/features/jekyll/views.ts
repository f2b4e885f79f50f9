import { Drop } from 'liquidjs';
import { PubmapError } from '../../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../../diagnostics/thrown.js';
import { asTyped } from '../../render/liquid/numeral.js';
import { View } from '../../render/liquid/view.js';
import { readCsv } from '../../text/csv.js';
import { readJson } from '../../text/json.js';
import type { Typed } from '../../text/spelling.js';
import { readRubyYaml } from '../../text/structured.js';
import { Doc, type Shown, TIME_FORMAT } from './documents.js';
import { JEKYLL_QUESTIONS as ASK, type Spelled } from './questions.js';
import type { Runner } from './runner.js';

const docs = new WeakMap<object, Doc>();

export const docOf = (view: unknown): Doc | undefined => docs.get(view as object);

/** `site.time`, which is read only in the format that a template prints. */
export class Now extends Drop {
  constructor(readonly inFormat: (format: string) => string) {
    super();
  }

  override valueOf(): string {
    return this.inFormat(TIME_FORMAT);
  }

  toJSON(): string {
    return this.valueOf();
  }
}

/** An object whose keys keep their order, digits too, and whose values are worked out when they are read. */
function lazyObject(keys: () => string[], get: (key: string) => unknown): object {
  const has = (key: string | symbol): key is string => typeof key === 'string' && keys().includes(key);
  return new Proxy(
    {},
    {
      get: (target, key) => (has(key) ? get(key) : Reflect.get(target, key)),
      has: (_, key) => has(key),
      ownKeys: keys,
      getOwnPropertyDescriptor: (_, key) =>
        has(key) ? { get: () => get(key), enumerable: true, configurable: true } : undefined,
    },
  );
}

const dataName = (name: string) =>
  name
    .replace(/\.\w+$/, '')
    .replace(/[^\w\s-]+/g, '')
    .trim()
    .replace(/\s+/g, '_');

function parseData(path: string, text: string): Typed {
  if (/\.[ct]sv$/i.test(path)) return readCsv(text, /\.csv$/i.test(path) ? ',' : '\t', []);
  try {
    if (/\.json$/i.test(path)) return readJson(text);
  } catch (thrown) {
    // Jekyll reads JSON as YAML, which forgives more.
    if (!(thrown instanceof PubmapError)) throw thrown;
  }
  return readRubyYaml(text);
}

/** A root as its templates see it. Every read goes through the job that is running. */
export class Views {
  readonly site: View;
  readonly #runner: Runner;
  readonly #shown = new WeakMap<object, unknown>();
  readonly #data = new Map<string, unknown>();

  constructor(runner: Runner) {
    this.#runner = runner;
    this.site = new View(['title', 'description', 'url', 'baseurl'], (key) => this.#siteField(key));
  }

  /** Each document has one view, so that `==` tells whether two are the same. */
  show(value: Shown): unknown {
    if (typeof value !== 'object' || value === null) return value ?? undefined;
    if (!this.#shown.has(value)) {
      let view: unknown;
      if (value instanceof Doc) view = this.viewOf(value);
      else if (Array.isArray(value)) view = value.map((item) => this.show(item));
      else view = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.show(item)]));
      this.#shown.set(value, view);
    }
    return this.#shown.get(value);
  }

  /** With `content`, the view has that in place of its own. */
  viewOf(doc: Doc, content?: string): View {
    const get = (key: string) => (key === 'content' && content !== undefined ? content : this.field(doc, key));
    const keys = () => [
      ...this.#runner.ask(ASK.outline, doc.id).keys,
      'content',
      ...(doc.collection ? ['excerpt'] : []),
    ];
    const view = new View(['content'], get);
    const same = (other: unknown) => docOf(other) === doc;
    const comparing = { equals: same, gt: () => false, geq: same, lt: () => false, leq: same };
    const toJSON = () => Object.fromEntries(keys().map((key) => [key, get(key) ?? null]));
    for (const [name, value] of Object.entries({ ...comparing, toJSON })) Object.defineProperty(view, name, { value });
    docs.set(view, doc);
    return view;
  }

  field(doc: Doc, key: string): unknown {
    if (key === 'content' || key === 'output') return this.#runner.contentOf(doc);
    const value = this.#spelled(this.#runner.ask(ASK.field, doc.id, key));
    return key === 'excerpt' ? (value ?? this.#runner.excerptOf(doc)) : value;
  }

  setting(key: string): unknown {
    return this.#spelled(this.#runner.ask(ASK.site, key, this.#runner.root.name));
  }

  #spelled(answer: Spelled): unknown {
    return answer.spelling ? asTyped(answer as Typed) : this.show(answer.value);
  }

  #siteField(key: string): unknown {
    const runner = this.#runner;
    if (key === 'time') return new Now((format) => runner.ask(ASK.now, format, runner.zone));
    if (key === 'data') return this.#folder('');
    if (key === 'related_posts') {
      const { subject } = runner;
      if (!subject.collection) return undefined;
      return (this.setting('posts') as unknown[]).filter((post) => docOf(post) !== subject).slice(0, 10);
    }
    if (key !== 'categories' && key !== 'tags') return this.setting(key);
    const groups = new Map(this.setting(key) as [string, unknown][]);
    const names = [...groups.keys()];
    return lazyObject(
      () => names,
      (name) => groups.get(name),
    );
  }

  #folder(prefix: string): object {
    const runner = this.#runner;
    const entries = new Map<string, string>();
    for (const path of runner.ask(ASK.dataFiles, runner.root.name)) {
      const [name, below] = path.startsWith(prefix) ? path.slice(prefix.length).split('/') : [];
      if (name && !entries.has(dataName(name))) entries.set(dataName(name), below ? `${prefix}${name}/` : path);
    }
    const names = [...entries.keys()];
    const read = (path: string) => (path.endsWith('/') ? this.#folder(path) : this.#dataFile(path));
    return lazyObject(
      () => names,
      (name) => read(entries.get(name)!),
    );
  }

  #dataFile(path: string): unknown {
    const runner = this.#runner;
    const source = runner.ask(ASK.file, path, `data/${runner.root.name}`)!;
    const key = `${path}\0${source.sha256}`;
    if (this.#data.has(key)) return this.#data.get(key);
    try {
      const { text, unsettled } = runner.job.textOf(source);
      const value = asTyped(parseData(path, text));
      if (!unsettled) this.#data.set(key, value);
      return value;
    } catch (thrown) {
      throw new PubmapError(...diagnosticsOf(thrown, runner.context.site.label(source)));
    }
  }
}
