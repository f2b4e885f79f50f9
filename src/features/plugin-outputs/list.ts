import type { Plugin } from '../../config/types.js';
import { fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { messageOf } from '../../diagnostics/thrown.js';
import { lazy } from '../../runtime/libraries.js';
import { checkedNames, filePath } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import { Site } from '../../site/site.js';
import { digest } from '../../text/digest.js';
import type { Value } from '../../text/values.js';
import { fieldForPlugin, keysForPlugin, pageFacade } from './pages.js';
import type { OutputsSite } from './public-types.js';

/** The `params` of a route: the plugin's place in the config, and what it listed. */
export type OutputParams = { plugin: number; params?: Value };

const SHAPE = 'It returns a list such as [{ path: "cards/a.txt", params: { title: "A" } }].';

/** Routes what each plugin lists. A fault loses that one file, or if `list` throws, that plugin's files in one root. */
export function routeOutputs(site: Site): void {
  for (const [index, plugin] of site.plugins.entries()) {
    if (!plugin.outputs) continue;
    for (const root of site.roots.filter(({ config }) => config.render)) {
      site.reporting(undefined, ['plugins'], () => {
        const routed: Value[] = [];
        for (const entry of listOf(plugin, siteForListing(site, root))) {
          site.reporting(undefined, ['plugins'], () => {
            const route = routeOf(root, plugin.name, index, entry);
            site.add(route);
            // So that a link may name it from any source, as if it lay among them.
            if (!site.in(root).bySource.has(route.path)) site.in(root).bySource.set(route.path, route);
            routed.push(route.id, route.params!);
          });
        }
        site.outsideInputs.push(digest(JSON.stringify(routed)));
      });
    }
  }
}

function listOf({ name, outputs }: Plugin, site: OutputsSite): unknown[] {
  let listed: unknown;
  try {
    listed = outputs!.list(site);
    if (typeof listed === 'object' && listed !== null && Symbol.iterator in listed) {
      return [...(listed as Iterable<unknown>)];
    }
  } catch (thrown) {
    // Data that cannot be read has been reported.
    if (thrown instanceof PubmapError) throw thrown;
    fail('plugin', `the plugin "${name}" failed: ${messageOf(thrown)}`, { hint: 'Its "outputs.list" threw.' });
  }
  if (listed instanceof Promise) {
    listed.catch(() => {});
    fail('plugin', `the plugin "${name}" returned a promise from "outputs.list"`, {
      hint: 'Only "make" may be async.',
    });
  }
  fail('plugin', `the plugin "${name}" returned no list from "outputs.list"`, { hint: SHAPE });
}

function siteForListing(site: Site, root: Root): OutputsSite {
  const { data, failedData } = site.snapshot;
  const refuse = (what: string): never => {
    throw new Error(`${what} can be read only in "make"`);
  };
  const facadeOf = (page: Page) =>
    pageFacade(
      (key) =>
        fieldForPlugin(page, key) ?? (key === 'content' || key === 'excerpt' ? refuse(`a page's ${key}`) : undefined),
      () => keysForPlugin(page),
    );
  const copyOfData = lazy(() => {
    const copy = structuredClone(data);
    const get = (): never => {
      throw new PubmapError();
    };
    for (const name of failedData) Object.defineProperty(copy, name, { get });
    return copy;
  });
  const given = {
    root: { name: root.name, url: root.url },
    pages: site.in(root).sortedPages().map(facadeOf),
    site: structuredClone(site.settings.site),
    get data() {
      return copyOfData();
    },
    readText: () => refuse('a file'),
    readBytes: () => refuse('a file'),
  };
  return given;
}

function routeOf(root: Root, name: string, plugin: number, entry: unknown): Route {
  const { path, params } = (entry ?? {}) as { path?: unknown; params?: unknown };
  if (typeof path !== 'string') fail('plugin', `the plugin "${name}" listed a file with no "path"`, { hint: SHAPE });
  const refuse = (problem: string, hint: string) =>
    fail('plugin', `the plugin "${name}" listed ${JSON.stringify(path)}, which ${problem}`, { hint });
  if (/^([/\\]|[a-z]:)/i.test(path)) refuse('must be relative to the output', 'Write it like "cards/a.txt".');
  const names = checkedNames(path, refuse);
  if (names.length === 0 || /[/\\]$/.test(path)) refuse('names no file', 'For a folder, add "index.html".');
  let json: OutputParams;
  try {
    json = JSON.parse(JSON.stringify({ plugin, params }));
  } catch (thrown) {
    return refuse(
      `has "params" that are not JSON: ${messageOf(thrown).split('\n')[0]}`,
      'Pass text, numbers, lists and plain objects.',
    );
  }
  const origin = `the plugin "${name}"`;
  return new Route(root, filePath(names.join('/')), {
    kind: 'generated',
    producer: 'plugin-output',
    params: json as Value,
    origin,
    originKeys: ['plugins'],
  });
}
