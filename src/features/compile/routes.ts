import { posix, resolve } from 'node:path';
import fs from 'fs-extra';
import { portablePath, realPath } from '../../config/paths.js';
import { PubmapError } from '../../diagnostics/diagnostic.js';
import { ResultCache, sourceMapKey } from '../../incremental/result-cache.js';
import { fileLinks, fileMapperOf } from '../../markup/file-links.js';
import type { ExportsOf } from '../../render/context.js';
import type { Producer } from '../../render/extension.js';
import { mending } from '../../render/link-uses.js';
import { isRooted, resolveRelative, resolveRooted, splitLink } from '../../site/links.js';
import { filePath } from '../../site/output-path.js';
import type { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import type { SourceRules } from '../../site/source-rules.js';
import type { Source } from '../../sources/source.js';
import { decodeText } from '../../text/decode.js';
import { sha256 } from '../../text/digest.js';
import type { Entries } from './result.js';

/** A browser can use these as they are, so a page may link to one that an entry imports. */
const SERVABLE = /\.(css|m?js|json|svg|png|jpe?g|gif|webp|avif)$/i;
const SASS_PARTIAL = /(^|\/)_[^/]*\.s[ac]ss$/i;

/** The sources that entries import, and the routes of those that are published if something links to them. */
const importedIn = new WeakMap<Site, Source[]>();
const onDemandIn = new WeakMap<Site, Map<string, Route>>();

const entriesOf = (site: Site) => site.snapshot.prepared.compile as Entries | undefined;

export function takenBy(site: Site, root: Root): SourceRules | undefined {
  const entries = entriesOf(site);
  if (!entries) return undefined;
  const inputs = new Set(Object.values(entries).flatMap((entry) => Object.keys(entry.inputs)));
  const names = new Set(Array.from(inputs, (path) => posix.basename(path)));
  const dir = realPath(site.settings.dir);
  if (!importedIn.has(site)) importedIn.set(site, []);
  return {
    takes(source) {
      if (Object.hasOwn(entries, source.id)) return true;
      const isImported =
        names.has(posix.basename(source.spelling)) && inputs.has(portablePath(dir, realPath(source.file)));
      if (isImported && SERVABLE.test(source.path)) importedIn.get(site)!.push(source);
      return isImported || (root.config.compile !== undefined && SASS_PARTIAL.test(source.path));
    },
  };
}

export function routeCompiled(site: Site): void {
  const entries = entriesOf(site);
  if (!entries) return;
  for (const written of site.snapshot.sources.filter(({ id }) => Object.hasOwn(entries, id))) {
    const { outputs, assets } = entries[written.id]!;
    const root = site.roots[written.root]!;
    const { bySource } = site.in(root);
    for (const [path, file] of Object.entries(assets)) {
      site.addIfRoom(
        new Route(root, filePath(path), { kind: 'asset', producer: 'project-file', params: file, immutable: true }),
      );
    }
    for (const { ending, text } of outputs.toReversed()) {
      // To the job and to a fingerprint, the source is what it compiles to.
      const source = {
        ...written,
        sha256: sha256(text),
        facts: { form: 'asset', links: fileLinks(ending, text) },
      } as const;
      const path = written.path.replace(/\.\w+$/, (own) => (own === '.mjs' && ending === '.js' ? own : ending));
      const route = new Route(root, filePath(path), { kind: 'asset', producer: 'compiled', source });
      site.add(route);
      bySource.set(written.path, route);
    }
  }
  const onDemand = new Map<string, Route>();
  onDemandIn.set(site, onDemand);
  for (const source of importedIn.get(site)!) {
    const root = site.roots[source.root]!;
    const producer = source.facts.links?.length ? 'linked-asset' : 'copy';
    const route = new Route(root, filePath(source.path), { kind: 'asset', producer, source, onDemand: true });
    if (site.rivalOf(route)) continue;
    site.in(root).bySource.set(source.path, route);
    site.in(root).byOutput.set(route.path, route);
    onDemand.set(route.id, route);
  }
}

/** The imported files that something published links to, and those that these link to in turn. */
export function routeDemanded(site: Site, exportsOf: ExportsOf): Route[] {
  const onDemand = onDemandIn.get(site);
  if (!onDemand?.size) return [];
  const ids = [...site.routes.keys()].flatMap((id) => (exportsOf(id)?.demands as string[] | undefined) ?? []);
  const demanded = new Set(ids.flatMap((id) => onDemand.get(id) ?? []));
  for (const route of demanded) {
    for (const path of (route.source!.facts.links ?? []).flatMap((link) => splitLink(link)?.path || [])) {
      const target = isRooted(path) ? resolveRooted(site, route.root, path) : resolveRelative(site, route, path);
      if (target?.onDemand) demanded.add(target);
    }
  }
  return [...demanded];
}

export const COMPILED_PRODUCERS: Record<string, Producer> = {
  compiled: {
    produce(job) {
      const { route, linker, places, settings } = job;
      const { outputs, inputs, key, isBroken } = job.prepared<Entries>('compile')[route.source!.id]!;
      const { text, ending, sourceMap } = outputs.find(
        (output) => (output.ending === '.css') === route.path.endsWith('.css'),
      )!;
      // The fault has been reported, and the last output stays.
      if (isBroken) throw new PubmapError();
      const content = fileMapperOf(ending)!(text, mending(linker, route));
      // A message should name the partial that a broken link is written in.
      for (const name of linker.broken.size > 0 ? Object.keys(inputs) : []) {
        const bytes = /^(?!\.\.\/).*\.(s[ac]|c)ss$/.test(name) && job.readFile(name);
        if (bytes) places.included.set(name, decodeText(bytes));
      }
      const mapKey = sourceMapKey(sha256(content));
      new ResultCache(settings.cache).set(mapKey, Buffer.from(sourceMap));
      job.cacheKeys.add(key).add(mapKey);
      return { content };
    },
  },
  /** Its name has a digest of its bytes, so the job needs no record of them. */
  'project-file': {
    produce: ({ route, settings }) => ({
      content: fs.readFileSync(resolve(realPath(settings.dir), route.params as string)),
    }),
  },
};
