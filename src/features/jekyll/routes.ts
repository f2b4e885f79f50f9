import { joinUrl } from '../../location/index.js';
import { filePath, folderOf, hasScheme } from '../../site/output-path.js';
import { Page, type PageMatter } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { growTree } from '../../site/tree.js';
import { parentFolder } from '../../site/unrouted-page.js';
import type { Source } from '../../sources/source.js';
import { digest } from '../../text/digest.js';
import { escapeHtml } from '../../text/escape.js';
import { timestampIn } from '../../text/zones.js';
import { textOf, textsOf } from './config.js';
import { type Doc, timeIn } from './documents.js';
import { addGenerated } from './generated.js';
import { docOfPage, Project, projects, type StaticFile } from './project.js';
import { placeOf } from './urls.js';

/** Where two want one place, Jekyll keeps what it writes last. They are routed in the opposite order. */
export function routeProject(site: Site, root: Root, sources: Source[]): void {
  const project = new Project(site, root, sources);
  projects.set(root, project);
  addGenerated(project);
  const items = [...project.collections].flatMap(([label, docs]) =>
    project.config.collections.get(label)!.output ? docs : [],
  );
  const route = (doc: Doc) => site.reporting(doc.source, ['permalink'], () => routeDoc(project, doc));
  items.toReversed().forEach(route);
  for (const file of project.files) routeFile(project, file);
  project.pages.toReversed().forEach(route);

  const index = site.in(root);
  const listed = [...project.pages, ...items].flatMap(({ page, continues }) =>
    page?.isHtml && page.source && !page.isNotFoundPage && !continues ? page : [],
  );
  const isFolderPage = (page: Page) => !docOfPage.get(page)!.collection && page.path.endsWith('index.html');
  for (const page of listed.filter(isFolderPage)) index.bySource.set(folderOf(page.path), page);
  growTree(
    index,
    listed.map((page) => [page, isFolderPage(page) ? parentFolder(folderOf(page.path)) : folderOf(page.path)]),
  );
}

function claim({ site }: Project, route: Route): boolean {
  if (!site.add(route)) return false;
  const { bySource } = site.in(route.root);
  if (route.source && !route.origin && !bySource.has(route.source.path)) bySource.set(route.source.path, route);
  return true;
}

function routeFile(project: Project, { source, output }: StaticFile): void {
  const { form, links } = source.facts;
  const spec =
    form === 'copied-html'
      ? ({ kind: 'page', producer: 'checked-html' } as const)
      : ({ kind: 'asset', producer: links?.length ? 'linked-asset' : 'copy' } as const);
  claim(project, new Route(project.root, filePath(output), { ...spec, source }));
}

/** What the rest of Pubmap is told of a page. Its own templates see all of its fields. */
function matterOf({ config, zone }: Project, doc: Doc): PageMatter {
  const { fields } = doc;
  const stamp = (time: number | undefined) => time !== undefined && timestampIn(time, zone);
  const isHtml = /^\.html?$/.test(doc.ending);
  const texts = {
    title: textOf(fields.title),
    description: textOf(fields.description),
    lang: textOf(fields.lang),
    date: stamp(doc.time),
    updated: stamp(timeIn(fields.last_modified_at, zone)),
  };
  return {
    ...Object.fromEntries(Object.entries(texts).filter(([, value]) => value)),
    ...Object.fromEntries(['sitemap', 'search'].filter((key) => fields[key] === false).map((key) => [key, false])),
    ...(fields.noindex === true && { noindex: true }),
    ...(!(config.lacksTheme && isHtml) && { layout: false }),
    ...(config.plugin('redirect-from') && !doc.continues && { redirect_from: textsOf(fields.redirect_from) }),
    tags: textsOf(fields.tags),
    liquid: true,
  };
}

function routeDoc(project: Project, doc: Doc): void {
  const { root, config, zone } = project;
  const { source, fields, url } = doc;
  const [target] = config.plugin('redirect-from') ? textsOf(fields.redirect_to) : [];
  if (target) return void claim(project, redirectRoute(root, doc, target.trim()));
  const matter = matterOf(project, doc);
  const name = (source?.path ?? url).replace(/\.\w+$/, '');
  const properties = {
    name,
    title: matter.title ?? (url === '/' ? 'Home' : name),
    matter,
    version: digest(doc.id + JSON.stringify(matter)),
  };
  const origin = source && !doc.continues ? undefined : `the page ${url}${source ? ' of' : ''}`;
  const page = new Page(root, placeOf(url, doc.ending), properties, zone, {
    source,
    origin,
    kind: doc.feed ? 'generated' : 'page',
  });
  page.lastmod = page.updated ?? page.date ?? source?.committed;
  if (!claim(project, page)) return;
  doc.page = page;
  docOfPage.set(page, doc);
}

function redirectRoute(root: Root, { url, ending, source }: Doc, target: string): Route {
  const to = hasScheme(target) ? target : joinUrl(root.url, target.replace(/^\/+/, ''));
  const href = escapeHtml(to);
  const params = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Moved</title>
<link rel="canonical" href="${href}">
<meta http-equiv="refresh" content="0; url=${href}">
<p>This page has moved to <a href="${href}">${href}</a>.</p>
</html>
`;
  const route = new Route(root, placeOf(url, ending), { kind: 'redirect', producer: 'text', source, params });
  route.redirect = to;
  return route;
}
