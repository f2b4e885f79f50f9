import { warning } from '../../diagnostics/diagnostic.js';
import { asPage } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import { Route, textRoute } from '../../site/route.js';
import type { Site } from '../../site/site.js';
import { isListedLocally, isUnlisted } from '../../sources/hiding.js';
import { flag } from '../../sources/page-fields.js';
import { sha256 } from '../../text/digest.js';
import { escapeXml } from '../../text/escape.js';
import { compareText } from '../../text/order.js';
import { isFields } from '../../text/values.js';
import type { Feature } from '../feature.js';

// The protocol's limits.
const MOST_URLS = 50_000;
const MOST_BYTES = 52_428_800;
const LONGEST_URL = 2047;

const XHTML = ' xmlns:xhtml="http://www.w3.org/1999/xhtml"';

/** A sitemap for each distinct root URL, and a robots.txt for each host whose `/` is a root. */
export const sitemaps: Feature = {
  frontMatter: { sitemap: { read: (value) => (isFields(value) ? value.disable !== true : flag(value)) } },
  route: { indexes: routeSitemaps },
  reroute(site, { page, old }) {
    const [before = '', after = ''] = [old, page].map((version) =>
      version && fitsSitemap(version) ? entryOf(version) : '',
    );
    if (before === after || page.root.host === '/') return true;
    const sitemap = undivided.get(site.roots.find(({ url }) => url === page.root.url)!);
    return sitemap !== undefined && replaceEntry(sitemap, page.url, before, after);
  },
};

/** A generated sitemap that is one file, with the URLs that it lists, in order. */
interface Undivided {
  route: Route;
  urls: string[];
}

const undivided = new WeakMap<Root, Undivided>();

/** Either entry may be empty. Returns whether the sitemap is still to be one file. */
function replaceEntry({ route, urls }: Undivided, url: string, before: string, after: string): boolean {
  const at = urls.findLastIndex((other) => compareText(other, url) < 0) + 1;
  if (before) urls.splice(at, 1);
  const next = at < urls.length ? openingOf(urls[at]!) : '</urlset>';
  if (after) urls.splice(at, 0, url);
  const text = (route.params = (route.params as string).replace(before + next, () => after + next));
  return urls.length > 0 && urls.length <= MOST_URLS && text.length + XHTML.length <= MOST_BYTES;
}

function isListed(route: Route): boolean {
  const matter = asPage(route)?.matter;
  if (matter && (matter.sitemap === false || matter.noindex || isUnlisted(matter))) return false;
  if (matter && isListedLocally(matter)) return false;
  return route.kind === 'page' && route.isHtml && !route.isNotFoundPage;
}

const fitsSitemap = (route: Route) => isListed(route) && route.url.length <= LONGEST_URL;

/** The URL of the sitemap's folder for a root. A variant that lies below its original shares that one's. */
function homeOf(site: Site, { url, config }: Root): string {
  const original = config.variantOf === undefined ? undefined : site.rootNamed(config.variantOf)!.url;
  return original && url.startsWith(original) ? original : url;
}

const openingOf = (url: string) => `<url><loc>${escapeXml(url)}</loc>`;

function entryOf({ url, lastmod, alternates }: Route): string {
  const listed = alternates ? [...alternates].filter(([, route]) => isListed(route)) : [];
  const links = listed.some(([, other]) => other.url !== url)
    ? listed.map(
        ([lang, other]) => `<xhtml:link rel="alternate" hreflang="${escapeXml(lang)}" href="${escapeXml(other.url)}"/>`,
      )
    : [];
  return `${openingOf(url)}${lastmod ? `<lastmod>${lastmod}</lastmod>` : ''}${links.join('')}</url>\n`;
}

function listedUnder(site: Site, root: Root): Route[] {
  const covered = new Set(site.roots.filter((other) => homeOf(site, other) === root.url));
  return [...site.routes.values()]
    .filter((route) => fitsSitemap(route) && covered.has(route.root))
    .sort((a, b) => compareText(a.url, b.url));
}

function routeSitemaps(site: Site): void {
  const roots = site.roots.filter(
    (root, index) => root.host !== '/' && site.roots.findIndex(({ url }) => url === root.url) === index,
  );
  const routed = roots.flatMap((root) => routeSitemap(site, root) ?? []);
  for (const root of roots.filter(({ url, host }) => url === host)) {
    const lines = routed.filter((sitemap) => sitemap.root.host === root.host).map(({ url }) => `Sitemap: ${url}\n`);
    const robots = site.addText(
      root,
      'robots.txt',
      `User-agent: *\nAllow: /\n${lines.length > 0 ? '\n' : ''}${lines.join('')}`,
    );
    if (site.rivalOf(robots)?.root.host === root.host) continue;
    const details = { file: site.configLabel, hint: 'Give each host an output of its own.' };
    site.diagnostics.push(
      warning('shared-output', `${root.host} gets no robots.txt, as another host's is in its output`, details),
    );
  }
}

function routeSitemap(site: Site, root: Root): Route | undefined {
  const own = textRoute(root, 'sitemap.xml', '');
  const rival = site.rivalOf(own);
  if (rival?.url === own.url) return own;
  // A root at another URL may share the output.
  const main = rival ? `sitemap-${sha256(root.url).slice(0, 8)}.xml` : own.path;
  const listed = listedUnder(site, root);
  // The schema forbids an empty sitemap.
  if (listed.length === 0) return undefined;
  const parts = split(listed.map(entryOf));
  if (parts.length === 1) {
    const route = site.addText(root, main, document('urlset', parts[0]!));
    undivided.set(root, { route, urls: listed.map(({ url }) => url) });
    return route;
  }

  let number = 0;
  const freeName = (): string => {
    const name = `sitemap-${++number}.xml`;
    return site.rivalOf(textRoute(root, name, '')) ? freeName() : name;
  };
  const urls = parts.map((part) => site.addText(root, freeName(), document('urlset', part)).url);
  const index = urls.map((url) => `<sitemap><loc>${escapeXml(url)}</loc></sitemap>\n`);
  return site.addText(root, main, document('sitemapindex', index));
}

/** Entries are ASCII, so their length is their size. */
function split(entries: string[]): string[][] {
  const room = MOST_BYTES - document('urlset', []).length - XHTML.length;
  const parts: string[][] = [[]];
  let bytes = 0;
  for (const entry of entries) {
    if (parts.at(-1)!.length === MOST_URLS || bytes + entry.length > room) {
      parts.push([]);
      bytes = 0;
    }
    parts.at(-1)!.push(entry);
    bytes += entry.length;
  }
  return parts;
}

const document = (element: string, entries: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<${element} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${entries.some((entry) => entry.includes('<xhtml:')) ? XHTML : ''}>\n${entries.join('')}</${element}>\n`;
