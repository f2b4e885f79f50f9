import { posix } from 'node:path';
import type { RootConfig } from '../../config/types.js';
import { fail } from '../../diagnostics/diagnostic.js';
import type { Typed } from '../../text/spelling.js';
import { readRubyYaml, readToml } from '../../text/structured.js';
import { fieldOf, type Fields, isFields, type Value } from '../../text/values.js';

export interface TypedFields extends Typed {
  value: Fields;
}

export const CONFIG_FILES = ['_config.yml', '_config.yaml', '_config.toml'];

const NEVER_READ =
  '.sass-cache .jekyll-cache gemfiles Gemfile node_modules vendor/bundle/ vendor/cache/ vendor/gems/ vendor/ruby/';

export const fieldsOf = (value: Value | undefined): Fields => (isFields(value) ? value : {});
export const textOf = (value: Value | undefined): string | undefined =>
  value === undefined || typeof value === 'object' || value === false ? undefined : String(value);
export const textsOf = (value: Value | undefined): string[] => [value].flat(2).flatMap((item) => textOf(item) ?? []);

/** `over` on top of `under`, at every depth. A key with no value leaves what is below it, unless `nullWins`. */
export function merged(under: Fields, over: Fields, nullWins = false): Fields {
  const entries = Object.entries(over).map(([key, value]) => {
    const below = fieldOf(under, key);
    if (isFields(below) && isFields(value)) return [key, merged(below, value, nullWins)];
    return [key, nullWins ? value : (value ?? below ?? null)];
  });
  return { ...under, ...Object.fromEntries(entries) };
}

export function parseConfig(name: string, text: string): TypedFields {
  const { value, spelling } = name.endsWith('.toml') ? readToml(text) : readRubyYaml(text);
  if (value && !isFields(value)) {
    fail('jekyll', 'this is not a list of keys and values', { hint: 'Write "key: value".' });
  }
  return { value: fieldsOf(value), spelling };
}

/** A folder as a prefix: empty, or with a final slash. */
const prefixOf = (folder = '') => posix.join('/', folder.replaceAll('\\', '/'), '/').slice(1);

/** Ruby's `fnmatch`, in which a star crosses folders. */
function globOf(pattern: string, star: string): string {
  return pattern.replace(/\*\*\/|\*+|\[[\w!^-]+\]|\W/g, (part) => {
    if (part === '**/') return star === '.*' ? '.*/' : '(?:.*/)?';
    if (part[0] === '*') return star;
    return part === '?' ? '.' : part.length > 1 ? part.replace('[!', '[^') : `\\${part}`;
  });
}

/** Whether a path starts with one of the patterns, or matches it. */
function listed(patterns: string[]): (path: string) => boolean {
  const plain = patterns.map((pattern) => pattern.replace(/^\//, '')).filter(Boolean);
  const globs = plain.flatMap((pattern) => (/[*?[]/.test(pattern) ? regexOf(`^${globOf(pattern, '.*')}$`) : []));
  return (path) => plain.some((start) => `${path}/`.startsWith(start)) || globs.some((glob) => glob.test(path));
}

/** A range such as `[z-a]` matches nothing. */
function regexOf(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch {
    return /(?!)/;
  }
}

/** What _config.yml says, with Jekyll's defaults. Its paths are below `source`. */
export class JekyllConfig {
  readonly values: Fields;
  /** Prefixes in the root's source. */
  readonly source: string;
  readonly theme: string | undefined;
  readonly collectionsDir: string;
  readonly collections: Map<string, Fields>;
  readonly plugins: Set<string>;
  readonly isIncluded: (path: string) => boolean;
  readonly isExcluded: (path: string) => boolean;
  readonly #defaults: { covers: (path: string) => boolean; type: string | undefined; values: Fields }[];

  constructor(values: Fields, { jekyll }: RootConfig) {
    const options = typeof jekyll === 'object' ? jekyll : {};
    this.values = values;
    this.source = prefixOf(textOf(values.source));
    this.theme = options.theme && prefixOf(options.theme);
    this.collectionsDir = prefixOf(textOf(values.collections_dir));
    const { collections } = values;
    const own = Array.isArray(collections)
      ? textsOf(collections).map((label) => [label, {}])
      : Object.entries(fieldsOf(collections));
    this.collections = new Map(own.map(([label, settings]) => [label as string, fieldsOf(settings as Value)]));
    this.collections.set('posts', { ...this.collections.get('posts'), output: true });
    this.plugins = new Set([...textsOf(values.plugins), ...textsOf(values.gems), ...(options.plugins ?? [])]);
    const included = listed(values.include === undefined ? ['.htaccess'] : textsOf(values.include));
    this.isIncluded = (path) => included(path) || included(posix.basename(path));
    const destination = posix.relative(`/${this.source}`, `/${prefixOf(textOf(values.destination) ?? '_site')}`);
    this.isExcluded = listed([...textsOf(values.exclude), ...NEVER_READ.split(' '), `${destination}/`]);
    this.#defaults = [values.defaults ?? []]
      .flat()
      .map((rule) => {
        const scope = fieldsOf(fieldOf(rule, 'scope'));
        const path = (textOf(scope.path) ?? '').replace(/^\.?\/|^\.$/, '');
        const glob = path.includes('*') && regexOf(`^${globOf(path, '[^/]*')}`);
        const covers = (file: string) => (glob ? glob.test(file) : file.startsWith(path));
        const type = textOf(scope.type)?.replace(/^(page|post|draft)$/, '$1s');
        return { covers, type, values: fieldsOf(fieldOf(rule, 'values')), rank: path.length * 2 + (type ? 1 : 0) };
      })
      .sort((a, b) => a.rank - b.rank);
  }

  /** Where `layouts`, `includes` or `data` are looked for, as prefixes in the root's source. The first wins. */
  foldersOf(kind: 'layouts' | 'includes' | 'data'): string[] {
    const own = this.source + prefixOf(textOf(this.values[`${kind}_dir`]) ?? `_${kind}`);
    return this.theme ? [own, `${this.theme}_${kind}/`] : [own];
  }

  /** The site names a theme, and has no copy of it. */
  get lacksTheme(): boolean {
    return !this.theme && !!(this.values.theme || this.values.remote_theme);
  }

  /** A plugin's settings, if it is on. `name` is without "jekyll-". */
  plugin(name: string, key = name.replaceAll('-', '_')): Fields | undefined {
    const settings = fieldsOf(this.values[key]);
    return this.plugins.has(`jekyll-${name}`) && settings.enabled !== false ? settings : undefined;
  }

  /** The collection that a path is in, with the folders above `_posts` and the path below the collection's own. */
  collectionOf(path: string): { label: string; above: string; inner: string; isDraft: boolean } | undefined {
    if (!path.startsWith(this.collectionsDir)) return undefined;
    const rest = path.slice(this.collectionsDir.length);
    const [, label = '', inner = ''] = /^_([^/]+)\/(.*)$/.exec(rest) ?? [];
    if (label !== 'posts' && this.collections.has(label)) return { label, above: '', inner, isDraft: false };
    const post = /^(.*\/)?_(posts|drafts)\/(.*)$/.exec(rest);
    return post ? { label: 'posts', above: post[1] ?? '', inner: post[3]!, isDraft: post[2] === 'drafts' } : undefined;
  }

  /** The front matter that `defaults` gives a path. A longer scope wins, and then one with a type. */
  defaultsFor(path: string, type: string | undefined): Fields {
    return this.#defaults
      .filter(
        (rule) => (!rule.type || rule.type === type) && (rule.covers(path) || rule.covers(this.collectionsDir + path)),
      )
      .reduce((all, { values }) => merged(all, values, true), {});
  }
}
