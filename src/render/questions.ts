import { siteValues } from '../config/resolve.js';
import { PubmapError } from '../diagnostics/diagnostic.js';
import { installedVersion } from '../runtime/versions.js';
import { findByName, linkHint } from '../site/link-hints.js';
import { findUrl, resolveRelative, resolveRooted } from '../site/links.js';
import { filesBelow, findOwnUrl } from '../site/own-urls.js';
import { Root } from '../site/root.js';
import type { Site } from '../site/site.js';
import { findTemplate } from '../sources/templates.js';
import { keysOf, partOf, spellingInMatter, spellingOf, type Typed } from '../text/spelling.js';
import { isFields, type Value } from '../text/values.js';
import { question, type RenderContext } from './context.js';
import { digest } from '../text/digest.js';
import { fieldOfPage } from './fields.js';

/** The first key of a path into `site`, as a root sees it. */
export const siteKeyOf = ({ name, config }: Root): string => (config.site ? `@${name}` : 'site');

/** `path` is a JSON list of keys, of which the first is `data` or a `siteKeyOf`. `whole` is the digest of a large file. */
function typedAt({ site, snapshot }: RenderContext, path: string): Typed & { whole?: string | undefined } {
  const [top, ...keys] = JSON.parse(path) as string[];
  if (top !== 'data') {
    const root = top === 'site' ? undefined : site.rootNamed(top!.slice(1));
    return keys.reduce(partOf, { value: siteValues(snapshot.settings, root?.config) });
  }
  // The fault has been reported. What needs the data fails with it, and keeps its last output.
  if (snapshot.failedData.includes(keys[0]!)) throw new PubmapError();
  const typed = keys.reduce(partOf, { value: snapshot.data, spelling: snapshot.dataFacts.spelling });
  const large = snapshot.dataFacts.large.find(
    ([own]) => own.length === keys.length && own.every((key, at) => key === keys[at]),
  );
  return large ? { ...typed, whole: large[1] } : typed;
}

/** What is inside an object is asked for key by key. */
function outline({ value, spelling }: Typed): unknown {
  if (Array.isArray(value)) {
    return value.map((item, at) => outline({ value: item, spelling: spellingOf(spelling, at) }));
  }
  return isFields(value) ? {} : spelling === undefined ? value : { value, spelling };
}

const dotted = (path: string) =>
  (JSON.parse(path) as string[]).with(0, path.startsWith('["data') ? 'data' : 'site').join('.');

/** Answers a question about a root, which may have left the config since it was asked. */
function inRoot<T>(site: Site, name: string, answer: (root: Root) => T): T | undefined {
  const root = site.rootNamed(name);
  return root && answer(root);
}

const settingsDigests = new WeakMap<object, string>();

function digestOfSettings(settings: object): string {
  if (!settingsDigests.has(settings)) settingsDigests.set(settings, digest(JSON.stringify(settings)));
  return settingsDigests.get(settings)!;
}

const linkChange = (path: string) => `the target of "${path}" changed`;

/** What any job can learn of the site. A feature may add questions of its own. */
export const QUESTIONS = {
  /** A field of a page, as templates name it. */
  field: question({
    name: 'field',
    takesId: true,
    answer(context, id, key) {
      const page = context.site.page(id);
      return page && fieldOfPage(context, page, key);
    },
    change: (id, key) => `"${key}" of ${id} changed`,
  }),
  /** The way that a field of a page's front matter was typed. */
  spelling: question({
    name: 'spelling',
    takesId: true,
    answer: ({ site }, id, key) => spellingInMatter(site.page(id)?.matter ?? {}, key),
    change: (id, key) => `"${key}" of ${id} changed`,
  }),
  /** `pages`, or a field that a feature gives to roots. */
  list: question({
    name: 'list',
    answer: ({ site, rootFields }, name, key) => inRoot(site, name, (root) => rootFields[key]?.(root, site)),
    change: (name, key) => `the list of ${key} in ${name} changed`,
  }),
  /** Only a site with variants need ask. */
  roots: question({
    name: 'roots',
    answer: ({ site }, name) => inRoot(site, name, (root) => site.variants?.rootsSeenFrom(root)),
    change: () => 'a root got its first page, or lost its last',
  }),
  home: question({
    name: 'home',
    answer: ({ site }, name) => inRoot(site, name, (root) => site.in(root).bySource.get('')),
    change: (name) => `the home page of ${name} changed`,
  }),
  /** Ask this before using the URL of a route. */
  route: question({
    name: 'route',
    takesId: true,
    answer: ({ site }, id) => site.routes.get(id),
    change: (id) => `${id} moved or went`,
  }),
  continues: question({
    name: 'continues',
    answer: ({ site }, id) => site.page(id)?.continues,
    change: () => 'the first page of its listing changed',
  }),
  /** Ask this before using the body of a page. */
  source: question({
    name: 'source',
    volatile: true,
    answer: ({ site }, id) => site.page(id),
    significantPart: (page) => [page?.source?.id, page?.source?.sha256, page?.version, page?.matter, page?.lastmod],
    change: (id) => `the content of ${id} changed`,
  }),
  excerpt: question({
    name: 'excerpt',
    volatile: true,
    answer({ site, bodies }, id) {
      const page = site.page(id);
      return page && bodies.fixedExcerpt(page);
    },
    cheapKey({ site, jobSettings, plugins }, id) {
      const { source, matter } = site.page(id) ?? {};
      return JSON.stringify([
        source?.id,
        source?.sha256,
        matter?.liquid,
        plugins.version('markdown'),
        digestOfSettings(jobSettings),
      ]);
    },
    change: (id) => `the excerpt of ${id} changed`,
  }),
  rooted: question({
    name: 'rooted',
    answer: ({ site }, path, name) => inRoot(site, name, (root) => resolveRooted(site, root, path)),
    change: linkChange,
  }),
  relative: question({
    name: 'relative',
    takesId: true,
    answer({ site }, id, path) {
      const from = site.routes.get(id);
      return from && resolveRelative(site, from, path);
    },
    change: (_, path) => linkChange(path),
  }),
  /** The path of the source that a name or the end of a path stands for, seen from a route. */
  named: question({
    name: 'named',
    answer({ site }, name, id) {
      const from = site.routes.get(id);
      return from && findByName(site, from, name);
    },
    change: linkChange,
  }),
  url: question({
    name: 'url',
    answer: ({ site }, path, base) => findUrl(site, base, path, true),
    change: linkChange,
  }),
  ownUrl: question({
    name: 'own-url',
    answer: ({ site }, url) => findOwnUrl(site, url),
    change: linkChange,
  }),
  below: question({
    name: 'below',
    answer: ({ site }, url) => filesBelow(site, url),
    change: (url) => `the files below ${url} changed`,
  }),
  hint: question({
    name: 'hint',
    answer({ site }, id, path) {
      const from = site.routes.get(id);
      return from && linkHint(site, from, path);
    },
    change: (_, path) => `the advice for the broken link "${path}" changed`,
  }),
  template: question({
    name: 'template',
    answer: ({ snapshot }, name) => findTemplate(snapshot.templates, name),
    significantPart: (template) => template?.digest,
    change: (name) => `the template "${name}" changed`,
  }),
  /** `Job.valueAt` asks this one. */
  value: question({
    name: 'value',
    answer: (context, path): Value | undefined => typedAt(context, path).value,
    significantPart: (value) => outline({ value: value as Value }),
    change: (path) => `${dotted(path)} changed`,
  }),
  /** As `value`, with the way it was typed. */
  typed: question({
    name: 'typed',
    answer: typedAt,
    significantPart: (typed) => typed.whole ?? outline(typed),
    change: (path) => `${dotted(path)} changed`,
  }),
  keys: question({
    name: 'keys',
    answer: (context, path) => keysOf(typedAt(context, path)),
    change: (path) => `the keys of ${dotted(path)} changed`,
  }),
  /** The digest of a file in the project. `Job.readFile` asks this one. */
  file: question({
    name: 'file',
    volatile: true,
    answer: ({ files }, name) => files.digestOf(name),
    change: (name) => `the file ${name} changed`,
  }),
  /** One fact that a job of the first wave exported. */
  exported: question({
    name: 'exported',
    volatile: true,
    answer({ exportsOf }, id, key) {
      if (!exportsOf) throw new Error('only a late producer may ask what another job exported');
      return exportsOf(id)?.[key];
    },
    change: (id, key) => `the ${key} of ${id} changed`,
  }),
  config: question({
    name: 'config',
    answer: ({ jobSettings }) => jobSettings,
    change: () => 'the config changed',
  }),
  code: question({
    name: 'code',
    answer: ({ plugins }, part) => plugins.version(part),
    change: () => 'the code of a plugin changed',
  }),
  /** The version of an optional peer. The store's own key covers those of all other libraries. */
  library: question({
    name: 'library',
    volatile: true,
    answer: ({ snapshot }, name) => installedVersion(name, snapshot.settings.dir),
    change: (name) => `the package "${name}" changed`,
  }),
  clock: question({
    name: 'clock',
    volatile: true,
    answer: ({ snapshot }) => snapshot.buildId,
    change: () => 'it reads the clock, or its source changed while it was read',
  }),
};
