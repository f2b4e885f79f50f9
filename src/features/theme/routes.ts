import { posix } from 'node:path';
import { question } from '../../render/context.js';
import { filePath, withContentHash } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { Route, textRoute } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { findTemplate, type Template, type Templates } from '../../sources/templates.js';

const assetsOf = new WeakMap<Root, Map<string, Route>>();

/** The route of a file on the template path, by its name there. */
export const themeAsset = question({
  name: 'asset',
  answer({ site }, name, rootName) {
    const root = site.rootNamed(rootName);
    return root && assetsOf.get(root)?.get(name);
  },
  change: (name) => `"${name}" changed`,
});

/** A 404 page for the outermost roots with pages, unless the site has a look of its own and no `404` layout. */
export function routeNotFoundPage(site: Site, root: Root): void {
  const { templates } = site.snapshot;
  const layout = findTemplate(templates, '404');
  if (!layout || (layout.builtIn && !findTemplate(templates, 'page')?.builtIn)) return;
  const hasLayouts = (other: Root) => site.in(other).pages.some(({ matter }) => matter.layout !== false);
  const isInner = site.roots.some(
    (other) => other.url !== root.url && root.url.startsWith(other.url) && hasLayouts(other),
  );
  if (isInner || !hasLayouts(root)) return;
  const properties = { name: '404', title: 'Page not found', matter: { layout: '404', noindex: true }, version: '' };
  const spec = { kind: 'generated', origin: 'the generated 404 page' } as const;
  site.addIfRoom(new Page(root, filePath('404.html'), properties, site.settings.timezone, spec));
}

/** Publishes each file on the template path that the root's layouts or their partials pass to `asset_url`. */
export function routeThemeAssets(site: Site, root: Root): void {
  const { templates, transformDigest } = site.snapshot;
  const assets = new Map<string, Route>();
  assetsOf.set(root, assets);
  const layouts = new Set<string | false | undefined>();
  for (const route of site.in(root).byOutput.values()) if (route instanceof Page) layouts.add(route.matter.layout);
  const used = [...layouts].flatMap((name) =>
    name === false ? [] : (findTemplate(templates, name ?? 'page') ?? findTemplate(templates, 'page') ?? []),
  );
  for (const { text } of reachedFrom(used, templates)) {
    for (const [, , name] of text.matchAll(/(["'])([^"'\n]+)\1\s*\|\s*asset_url/g)) {
      const asset = templates.get(name!);
      if (!asset || assets.has(name!)) continue;
      const path = withContentHash(`assets/${posix.basename(name!)}`, asset.text + transformDigest);
      const route = textRoute(root, path, asset.text, { kind: 'asset', immutable: true, origin: asset.label });
      site.addIfRoom(route);
      // Roots that share an output share the file.
      assets.set(name!, site.rivalOf(route)!);
    }
  }
}

/** Locations are fixed before any template runs, so this goes by the names that templates spell out. */
function reachedFrom(layouts: Template[], templates: Templates): Set<Template> {
  const reached = new Set(layouts);
  for (const { name: from, text } of reached) {
    for (const [, name] of text.matchAll(
      /(?:\b(?:render|include|layout)\s+|^layout:\s*|=\s*(?=["']))["']?([^\s"'%]+)/gm,
    )) {
      const found = findTemplate(templates, name!.startsWith('.') ? posix.join(posix.dirname(from), name!) : name!);
      if (found) reached.add(found);
    }
  }
  return reached;
}
