import { posix } from 'node:path';
import { findTemplate, type Template, type Templates } from '../sources/templates.js';
import { withFingerprint } from './fingerprints.js';
import { Page } from './page.js';
import { filePlace } from './place.js';
import type { Root } from './root.js';
import { Route } from './route.js';
import type { Site } from './site.js';
import type { Snapshot } from './snapshot.js';

/** A 404 page for the outermost roots with pages, unless the site has a look of its own and no `404` layout. */
export function routeNotFoundPage(site: Site, root: Root, templates: Templates): void {
  const layout = findTemplate(templates, '404');
  if (!layout || (layout.builtIn && !findTemplate(templates, 'page')?.builtIn)) return;
  const hasLayouts = ({ pages }: Root) => pages.some(({ matter }) => matter.layout !== false);
  const isInner = site.roots.some(
    (other) => other.url !== root.url && root.url.startsWith(other.url) && hasLayouts(other),
  );
  const route = new Route(root, filePlace('404.html'), 'generated', 'page');
  if (isInner || !hasLayouts(root) || !site.hasRoomFor(route)) return;
  const matter = { layout: '404', noindex: true };
  route.page = new Page(route, { name: '404', title: 'Page not found', matter, version: '' }, site.settings.timezone);
  route.origin = 'the generated 404 page';
  site.add(route);
}

/** Publishes each file on the template path that the root's layouts or their partials pass to `asset_url`. */
export function routeThemeAssets(site: Site, root: Root, { templates, transformDigest }: Snapshot): void {
  const layouts = new Set<string | false | undefined>();
  for (const { page } of root.byOutput.values()) if (page) layouts.add(page.matter.layout);
  const used = [...layouts].flatMap((name) =>
    name === false ? [] : (findTemplate(templates, name ?? 'page') ?? findTemplate(templates, 'page') ?? []),
  );
  for (const { text } of reachedFrom(used, templates)) {
    for (const [, , name] of text.matchAll(/(["'])([^"'\n]+)\1\s*\|\s*asset_url/g)) {
      const asset = templates.get(name!);
      if (!asset || root.themeAssets.has(name!)) continue;
      const path = withFingerprint(`assets/${posix.basename(name!)}`, asset.text + transformDigest);
      const route = new Route(root, filePlace(path), 'asset', 'text');
      Object.assign(route, { text: asset.text, immutable: true, origin: asset.label });
      site.addIfRoom(route);
      // Roots that share an output share the file.
      root.themeAssets.set(name!, site.rivalOf(route)!);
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
