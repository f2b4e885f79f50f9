import * as v from 'valibot';
import { didYouMean, nearest } from '../diagnostics/nearest.js';
import { Uri } from '../location/index.js';
import { isEncoding } from '../text/decode.js';
import { isFields } from '../text/values.js';
import { offsetAt } from '../text/zones.js';
import type { RootConfig } from './types.js';

/** A fault in a config, at a path of keys. */
export interface ConfigIssue {
  path: (string | number)[];
  message: string;
  hint?: string;
}

function isRootUrl(text: string): boolean {
  if (!/^(https?:\/\/[^/\s@]+(\/|$)|\/(?!\/))/i.test(text) || /[?#\\]/.test(text)) return false;
  return URL.canParse(text, 'http://host') && !Uri.decode(text).split('/').includes('..');
}

function isZone(zone: string): boolean {
  try {
    return Number.isFinite(offsetAt(0, zone));
  } catch {
    return false;
  }
}

export const text = v.pipe(v.string(), v.regex(/^[^\0]+$/, 'must not be empty'));
export const onOff = v.optional(v.boolean());
export const texts = v.optional(v.array(text), []);
const notList = v.custom<Record<string, unknown>>(isFields, 'must be an object');
export const mapOf = <T extends v.GenericSchema>(value: T, key: v.GenericSchema<string> = text) =>
  v.pipe(notList, v.record(key, value));
const oneOf = <const T extends readonly [string, ...string[]]>(...options: T) =>
  v.optional(v.picklist(options), options[0] as T[0]);

const rootUrl = v.pipe(
  v.string(),
  v.check(isRootUrl, 'must be like "https://example.org/docs/" or "/docs/", with no query, fragment or password'),
);
const headers = mapOf(
  v.pipe(v.string(), v.regex(/^[\t -~]*$/, 'must be one line of ASCII')),
  v.pipe(v.string(), v.regex(/^[\w!#$%&'*+.^`|~-]+$/, 'is not a valid header name')),
);

const ROOT_KEYS = {
  source: text,
  output: text,
  url: rootUrl,
  name: v.optional(v.pipe(text, v.regex(/^[^/\\]+$/, 'must not hold a slash'))),
  render: v.optional(v.boolean(), true),
  exclude: texts,
  urlStyle: oneOf('directory', 'file', 'extensionless', 'slashless'),
  indexNames: v.optional(v.array(text)),
  linksFirst: oneOf('source', 'url'),
  looseLinks: v.optional(v.boolean(), false),
  pageExtensions: v.optional(v.array(v.pipe(v.string(), v.regex(/^[a-z\d]+$/, 'must be like "mdx", with no dot'))), []),
  linkBase: v.optional(v.pipe(v.string(), v.regex(/^\/([^/?#]+\/)*$/, 'must be like "/" or "/project/"'))),
  looseFrontMatter: v.optional(v.boolean(), false),
  ignoreKeys: texts,
  dateKeys: texts,
  cascade: v.optional(v.boolean(), false),
  links: oneOf('hostless', 'absolute', 'relative'),
  defaults: v.optional(mapOf(notList), {}),
  headers: v.optional(mapOf(headers), {}),
  symlinks: oneOf('inside', 'follow', 'skip'),
  lastmod: oneOf('front-matter', 'git'),
  encoding: v.optional(
    v.pipe(text, v.check(isEncoding, 'must name an encoding, such as "shift_jis", "gbk" or "windows-1251"')),
  ),
};

const PLUGIN_KEYS = {
  name: text,
  filters: v.optional(mapOf(v.function())),
  markdown: v.optional(v.union([v.array(v.unknown()), notList, v.function()], 'must be a visitor or a list of them')),
  transform: v.optional(v.function()),
};

const query = v.strictObject({ database: text, query: text });

/** The keys that a feature adds to the config, as valibot schemas. Each must be optional. */
export interface ConfigKeys {
  top?: v.ObjectEntries;
  root?: v.ObjectEntries;
  /** Keys of a root whose values repeat its other keys. */
  nesting?: (rootKeys: v.ObjectEntries) => v.ObjectEntries;
  plugin?: v.ObjectEntries;
  /** Keys of `markdown`, at the top or on a root. */
  markdown?: v.ObjectEntries;
  /** Only routing reads them, so a change to one need not run every job again. */
  routingOnly?: true;
}

export interface ConfigExtension {
  config?: ConfigKeys;
  /** The roots that take the place of one. `reportAt` throws a fault at a key of that root. */
  splitRoot?(
    root: RootConfig,
    dir: string,
    reportAt: (key: string, message: string) => never,
  ): RootConfig[] | undefined;
}

function schemaWith(extensions: readonly ConfigExtension[]) {
  const added = (level: 'top' | 'root' | 'plugin' | 'markdown'): object =>
    Object.assign({}, ...extensions.map(({ config }) => config?.[level]));
  const rootMarkdown = v.optional(v.strictObject({ highlight: onOff, ...added('markdown') }));
  const rootKeys = { ...ROOT_KEYS, markdown: rootMarkdown, ...added('root') };
  const nesting: object = Object.assign({}, ...extensions.map(({ config }) => config?.nesting?.(rootKeys)));
  const root = v.strictObject({ ...rootKeys, ...nesting });
  const plugin = v.strictObject({ ...PLUGIN_KEYS, ...added('plugin') });
  const markdown = v.strictObject({ highlight: v.optional(v.boolean(), true), ...added('markdown') });
  return v.strictObject({
    roots: v.pipe(v.array(root), v.minLength(1, 'must list at least one root')),
    site: v.optional(notList, {}),
    templates: v.optional(v.array(text), ['templates']),
    manifest: v.optional(text, 'publish-manifest.json'),
    cache: v.optional(text, '.pubmap'),
    timezone: v.optional(v.pipe(v.string(), v.check(isZone, 'must be an IANA zone, such as "Europe/Berlin"')), 'UTC'),
    external: texts,
    readable: texts,
    collisions: oneOf('error', 'warn'),
    markdown: v.optional(markdown, {}),
    data: v.optional(mapOf(v.lazy((input) => (typeof input === 'string' ? text : query))), {}),
    ...added('top'),
    plugins: v.optional(v.array(plugin), []),
    deploy: v.optional(mapOf(mapOf(text, rootUrl)), {}),
  });
}

/** Settings that reach a job only through routing or through a question of their own. Any other reaches every job. */
export function keysHiddenFromJobs(extensions: readonly ConfigExtension[]): Record<'top' | 'root', string[]> {
  const added = (level: 'top' | 'root') =>
    extensions.flatMap(({ config }) => (config?.routingOnly ? Object.keys(config[level] ?? {}) : []));
  return {
    top: ['file', 'site', 'data', 'templates', 'manifest', 'cache', 'deploy', ...added('top')],
    root: ['output', 'render', 'exclude', 'headers', 'symlinks', 'lastmod', ...added('root')],
  };
}

export type CheckedConfig = v.InferOutput<ReturnType<typeof schemaWith>>;

export function checkConfig(
  input: unknown,
  extensions: readonly ConfigExtension[],
): { config: CheckedConfig } | { issues: ConfigIssue[] } {
  if (!isFields(input)) {
    const hint = 'Write: export default { roots: [] }';
    return { issues: [{ path: [], message: 'the config must export an object by default', hint }] };
  }
  const schema = schemaWith(extensions);
  const result = v.safeParse(schema, input);
  if (result.success) return { config: result.output };
  const unknown = result.issues.filter(isUnknownKey).flatMap((issue) => unknownKeys(issue, schema));
  const isMisspelt = ({ path }: ConfigIssue) => unknown.some(({ meant }) => keyPath(meant) === keyPath(path));
  const others = result.issues.filter((issue) => !isUnknownKey(issue)).map(describe);
  return { issues: [...unknown, ...others.filter((issue) => !(issue.hint === REQUIRED && isMisspelt(issue)))] };
}

export const keyPath = (path: ConfigIssue['path']): string =>
  path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join('');

type Issue = v.BaseIssue<unknown>;

const REQUIRED = 'It is required.';

const pathOf = (issue: Issue) => (issue.path ?? []).map(({ key }) => key as string | number);

const isUnknownKey = (issue: Issue) => issue.type === 'strict_object' && issue.expected === 'never';

interface SchemaParts {
  entries?: Record<string, SchemaParts>;
  item?: SchemaParts;
  wrapped?: SchemaParts;
  /** That of a record's values. */
  value?: SchemaParts;
  pipe?: SchemaParts[];
  getter?: (input: unknown) => SchemaParts;
}

/** The keys of the object that a schema expects at a path. */
function keysAt({ wrapped, entries, item, pipe, getter }: SchemaParts, path: ConfigIssue['path']): string[] {
  if (wrapped ?? getter) return keysAt(wrapped ?? getter!({}), path);
  const record = pipe?.find(({ value }) => value)?.value;
  if (record && path.length > 0) return keysAt(record, path.slice(1));
  if (path[0] === 'data') return Object.keys(query.entries);
  return path.length === 0 ? Object.keys(entries ?? {}) : keysAt(item ?? entries?.[path[0]!] ?? {}, path.slice(1));
}

const SECTIONS: [path: ConfigIssue['path'], where: string][] = [
  [['roots', 0], 'in one of "roots"'],
  [['markdown'], 'in "markdown"'],
  [[], 'at the top of the config'],
];

/** The library stops at an object's first unknown key; this names them all, each with the key that was `meant`. */
function unknownKeys(issue: Issue, schema: object): (ConfigIssue & { meant: ConfigIssue['path'] })[] {
  const above = pathOf(issue).slice(0, -1);
  const keys = keysAt(schema, above);
  const written = Object.keys(issue.path!.at(-1)!.input as object);
  return written
    .filter((key) => !keys.includes(key))
    .map((key) => {
      const meant = nearest(key, keys, Infinity)!;
      const isSection = SECTIONS.some(([path]) => path.length === above.length && path[0] === above[0]);
      const home = isSection && SECTIONS.find(([path]) => keysAt(schema, path).includes(key))?.[1];
      const guess = didYouMean(key, keys, Math.ceil(key.length / 3));
      return {
        path: [...above, key],
        meant: [...above, meant],
        message: `unknown key "${keyPath([...above, key])}"`,
        hint: home ? `"${key}" belongs ${home}.` : `${guess ?? ''} The keys are ${keys.join(', ')}.`.trim(),
      };
    });
}

function describe(issue: Issue): ConfigIssue {
  const path = pathOf(issue);
  const name = `"${keyPath(path)}"`;
  if (issue.input === undefined) return { path, message: `${name} is missing`, hint: REQUIRED };
  if (issue.kind === 'validation' || issue.type === 'custom' || issue.type === 'union') {
    return { path, message: `${name} ${issue.message}` };
  }
  // A value under "data" may hold a password.
  const found = path[0] === 'data' ? '' : `, not ${issue.received}`;
  const options = [...(issue.expected ?? '').matchAll(/"(.*?)"/g)].map((match) => match[1]!);
  const expected = options.length > 0 ? `one of "${options.join('", "')}"` : `of type ${issue.expected?.toLowerCase()}`;
  const listHint = issue.type === 'array' ? 'Put it in [brackets].' : undefined;
  return {
    path,
    message: `${name} must be ${expected}${found}`,
    hint: didYouMean(String(issue.input), options) ?? listHint,
  };
}
