import { siteValues } from '../../config/resolve.js';
import { filePath } from '../../site/output-path.js';
import { Page } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import { findTemplate } from '../../sources/templates.js';
import { wordsFor } from './words/index.js';

/** A 404 page for the outermost roots with pages in each language, unless the site has a look of its own and no `404` layout. */
export function routeNotFoundPage(site: Site, root: Root): void {
  const { templates } = site.snapshot;
  const layout = findTemplate(templates, '404');
  if (!layout || (layout.builtIn && !findTemplate(templates, 'page')?.builtIn)) return;
  const hasLayouts = (other: Root) => site.in(other).pages.some(({ matter }) => matter.layout !== false);
  const langOf = ({ config }: Root) => siteValues(site.settings, config).lang ?? 'en';
  const isInner = site.roots.some(
    (other) =>
      other.url !== root.url && root.url.startsWith(other.url) && langOf(other) === langOf(root) && hasLayouts(other),
  );
  if (isInner || !hasLayouts(root)) return;
  const title = wordsFor(site, root).notFound;
  const properties = { name: '404', title, matter: { layout: '404', noindex: true }, version: title };
  const spec = { kind: 'generated', origin: 'the generated 404 page' } as const;
  site.addIfRoom(new Page(root, filePath('404.html'), properties, site.settings.timezone, spec));
}
