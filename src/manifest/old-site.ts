import { join } from 'node:path';
import fs from 'fs-extra';
import { type Diagnostic, fail } from '../diagnostics/diagnostic.js';
import { joinUrl, Uri } from '../location/index.js';
import { scanHtml, textOfHtml } from '../markup/html-scan.js';
import { decodeText } from '../text/decode.js';
import type { ManifestDiff } from './diff.js';
import { commonFolder, fileUrlOf, type LocatedManifest } from './locate.js';
import type { Manifest, ManifestFile } from './types.js';

/** A URL of a site that another generator made. */
export interface OldUrl {
  url: string;
  kind: ManifestFile['kind'];
  /** Those of its headings, where its file is at hand. */
  ids?: string[];
}

export interface LostIds {
  url: string;
  ids: string[];
}

const FEW_PAGES = 10;

const isFeed = (head: string) => /<(rss|feed|rdf:RDF)[\s>]/.test(head);

/** The URL of the top of a site: what its roots have in common on the first one's host. */
function topOf({ roots }: Manifest): string {
  const urls = roots.map(({ url }) => url);
  const originOf = (url: string) => URL.parse(url)?.origin;
  return commonFolder(urls.filter((url) => originOf(url) === originOf(urls[0]!))) || '/';
}

/** Manifests and deploy records are JSON. An empty file is a damaged one, and proves nothing. */
export const isUrlList = (bytes: Buffer): boolean => /^\s*[<h/#]/i.test(decodeText(bytes.subarray(0, 4096)));

/** The URLs of a sitemap, or of a list with one on each line. */
export function readUrlList(bytes: Buffer, file: string): OldUrl[] {
  const text = decodeText(bytes).trim();
  if (/<sitemapindex[\s>]/.test(text)) {
    fail('old-site', 'this sitemap only lists other sitemaps', { file, hint: 'Compare with each of those.' });
  }
  const lines = text.startsWith('<')
    ? Array.from(text.matchAll(/<loc>\s*(?:<!\[CDATA\[([^]*?)\]\]>|([^<]*))/g), (loc) => loc[1] ?? textOfHtml(loc[2]!))
    : text.split('\n');
  const urls = lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('#'));
  const wrong = urls.find((url) => !/^(\/|https?:\/\/)/i.test(url) || !URL.canParse(url, 'http://host'));
  if (wrong !== undefined || urls.length === 0) {
    fail('old-site', wrong ? `"${wrong.slice(0, 80)}" is not a URL` : 'this file lists no URL', {
      file,
      hint: 'Name a sitemap, or a file with a full URL or a path from "/" on each line.',
    });
  }
  return urls.map((url) => ({ url: url.replace(/[?#].*/, ''), kind: 'page' }));
}

/** What a server would publish from a folder, if that stood at the top of the site. */
export function readOutputFolder(folder: string, next: Manifest): OldUrl[] {
  const top = topOf(next);
  const found = fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => name.split(process.platform === 'win32' ? '\\' : '/'))
    .filter(
      (names) => !names.includes('.git') && fs.statSync(join(folder, ...names), { throwIfNoEntry: false })?.isFile(),
    )
    .map((names): OldUrl => {
      const url = joinUrl(top, ...names.map((name) => Uri.encode(name)));
      if (!/\.(html?|xml|rss|atom)$/i.test(url)) return { url, kind: 'asset' };
      const text = decodeText(fs.readFileSync(join(folder, ...names)));
      if (!/\.html?$/i.test(url)) return { url, kind: isFeed(text.slice(0, 2000)) ? 'page' : 'asset' };
      const address = url.replace(/\/index\.html$/, '/');
      if (/<meta[^>]+http-equiv=["']?refresh/i.test(text)) return { url: address, kind: 'redirect' };
      // No link leads to a 404 page.
      return { url: address, kind: 'page', ids: url.endsWith('/404.html') ? [] : headingIdsOf(text) };
    });
  if (!found.some(({ kind }) => kind === 'page')) {
    fail('old-site', `there is no page in "${folder}"`, { hint: 'Name the folder that the old generator built into.' });
  }
  // Where a theme has no `main`, its own headings show by being on every page.
  const lists = found.flatMap(({ ids }) => (ids?.length ? [ids] : []));
  const themes = lists.length < FEW_PAGES ? [] : lists[0]!.filter((id) => lists.every((ids) => ids.includes(id)));
  for (const page of found) page.ids &&= page.ids.filter((id) => !themes.includes(id));
  return found.sort((a, b) => (a.url < b.url ? -1 : 1));
}

/** A theme has headings of its own, around the page's. */
function headingIdsOf(html: string): string[] {
  const [start, end] = [html.search(/<main[\s>]/i), html.lastIndexOf('</main>')];
  const main = start !== -1 && end > start ? html.slice(start, end) : html;
  return [...new Set(scanHtml(main).headings.flatMap(({ id }) => id || []))];
}

/** The old site may have had another scheme, or been built for a preview, so only a host of this one's counts. */
function keyOf(url: string, hosts: ReadonlySet<string>, usual: string): string {
  const { host, pathname } = new URL(url, 'http://host');
  return (hosts.has(host) ? host : usual) + Uri.decode(pathname).normalize();
}

/** As `diffManifests`. The old bytes were another generator's, so nothing counts as changed. */
export function diffOldSite(old: readonly OldUrl[], located: LocatedManifest): ManifestDiff & { lostIds: LostIds[] } {
  const next = located.manifest;
  const top = topOf(next);
  const hosts = new Set(next.roots.map(({ url }) => new URL(url, 'http://host').host));
  const key = (url: string) => keyOf(url, hosts, [...hosts][0]!);
  const served = new Map<string, ManifestFile>();
  for (const file of next.files) served.set(key(fileUrlOf(next, file)), file).set(key(file.url), file);
  // Docusaurus writes the redirect for /a.html as a.html/index.html.
  const servedAsFile = (at: string, kind: OldUrl['kind']) =>
    kind === 'redirect' && at.endsWith('.html/') ? served.get(at.slice(0, -1)) : undefined;
  const gone = new Set(next.gone?.map(key));
  const [kept, removed, lostIds] = [new Set<ManifestFile>(), new Map<string, ManifestFile>(), [] as LostIds[]];
  for (const { url, kind, ids = [] } of old) {
    const at = key(url);
    const file =
      served.get(at) ?? served.get(`${at}/index.html`) ?? served.get(`${at}index.html`) ?? servedAsFile(at, kind);
    if (!file) {
      const { host, pathname } = new URL(url, 'http://host');
      const own = hosts.has(host) && URL.canParse(url) ? url : (URL.parse(top)?.origin ?? '') + pathname;
      removed.set(at, { url: own, kind, root: '', path: '', type: '', size: 0, sha256: '', headers: {} });
      continue;
    }
    kept.add(file);
    if (ids.length === 0 || file.kind !== 'page') continue;
    const present = new Set(scanHtml(decodeText(fs.readFileSync(located.outputOf(file)))).ids);
    const missing = ids.filter((id) => !present.has(id));
    if (missing.length > 0) lostIds.push({ url: file.url, ids: missing });
  }
  return {
    added: next.files.filter((file) => !kept.has(file) && file.kind === 'page'),
    changed: [],
    removed: [...removed.values()],
    lost: [...removed].flatMap(([at, file]) => (file.kind === 'asset' || gone.has(at) ? [] : file)),
    lostIds,
  };
}

export const describeLostIds = (lost: readonly LostIds[]): Diagnostic[] =>
  lost.map(({ url, ids }) => ({
    severity: 'warning',
    code: 'lost-id',
    message: `${url} no longer has ${ids.map((id) => `#${id}`).join(', ')}`,
    hint: `Links to it would lead to the top of the page. To keep one, end its heading with {#${ids[0]}}.`,
  }));
