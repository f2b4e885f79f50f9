import { isUtf8 } from 'node:buffer';
import fs from 'fs-extra';
import { type ResultCache, sourceMapKey } from '../incremental/result-cache.js';
import { Uri } from '../location/index.js';
import type { ManifestFile } from '../manifest/types.js';
import { mapCssLinks } from '../markup/css-links.js';
import { statFile } from '../output/inspect.js';
import { digest } from '../text/digest.js';
import { escapeHtml, unicodeEscape } from '../text/escape.js';
import { ANY_HOST, hostOf } from './addresses.js';
import { type ManifestIndex, urlKey } from './manifest-index.js';
import { localHeaders } from './headers.js';
import { localHtml } from './local-html.js';
import type { LocalUrls } from './local-urls.js';
import { type PageVersion, SCRIPT_PATH, SOURCE_MAPS_PATH } from './protocol.js';

/** Text larger than this is sent as it is on disk. */
const MAX_REWRITTEN_BYTES = 32 * 2 ** 20;
const NOTICE_HEADERS = { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' };

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: Buffer | { path: string; sha256: string };
  /** The page's version for live reload. Only HTML has one. */
  version?: PageVersion;
  /** The file or the manifest is missing from the disk, and a build would restore it. */
  needsBuild?: boolean;
}

export interface PreviewRequest {
  /** The decoded path. */
  path: string;
  query?: string | undefined;
  urls: LocalUrls;
  /** Random for each start of the server. It is also the nonce of the reload script. */
  serverId: string;
  revision: number;
  /** Whether a script made the request, rather than a navigation or an element. */
  isFetched?: boolean;
  /** The URLs that are not made yet, each with one that can stand in for it. */
  deferred?: ReadonlyMap<string, string | undefined> | undefined;
  results?: ResultCache | undefined;
}

/** What a static host would answer, with the preview's changes. */
export function replyTo(request: PreviewRequest, manifestIndex: ManifestIndex | undefined): Reply {
  const { path, query, urls } = request;
  if (!manifestIndex) {
    const reply = notice(request, 503, 'Not built yet', 'This page will load once the errors are mended.');
    return { ...reply, needsBuild: true };
  }
  const map =
    path.startsWith(SOURCE_MAPS_PATH) && request.results?.get(sourceMapKey(path.slice(SOURCE_MAPS_PATH.length)));
  if (map) return { status: 200, headers: { 'content-type': 'application/json' }, body: map };
  const match = manifestIndex.match(urls.visit.host, path);
  if (match.status === 404) {
    const keys = [urls.visit.host, ANY_HOST].map((host) => urlKey(host, path));
    const standIn = [...(request.deferred ?? [])].find(([url]) => keys.includes(Uri.decode(url)))?.[1];
    if (standIn) return redirect(302, urls.localize(standIn), undefined);
  }
  if (match.status === 301) return redirect(301, urls.localize(match.url), query);
  if (match.file) return fromDisk(request, match.status, match.file, manifestIndex.diskPath(match.file));

  const own = urls.rootUrls.filter((url) => [urls.visit.host, ANY_HOST].includes(hostOf(url)));
  const isInRoot = own.some((url) => path.startsWith(Uri.decode(Uri.parse(url).path)));
  if (path === '/' && !isInRoot && own[0]) return redirect(302, urls.localize(own[0]), query);
  const text = isInRoot ? `The site has nothing at ${path}` : `No root holds ${path}`;
  return notice(request, match.status, match.status === 410 ? 'Gone' : 'Not found', text);
}

function redirect(status: number, url: string, query: string | undefined): Reply {
  const target = Uri.parse(url);
  const location = (target.query === undefined ? target.with({ query }) : target).toAscii().toString();
  return { status, headers: { location, 'cache-control': 'no-store' }, body: Buffer.alloc(0) };
}

function fromDisk(request: PreviewRequest, status: number, file: ManifestFile, path: string | undefined): Reply {
  const { urls, serverId } = request;
  const stats = path === undefined ? undefined : statFile(path);
  if (path === undefined || !stats) {
    return { ...notice(request, 404, 'Not found', `${file.path} is missing from the output.`), needsBuild: true };
  }
  const headers = localHeaders(file, urls, serverId);
  const syntax = /^text\/(html|css)\b/i.exec(file.type)?.[1]?.toLowerCase();
  const hasMap = /^text\/(css|javascript)\b/.test(file.type) && request.results?.get(sourceMapKey(file.sha256));
  const mapComment = hasMap ? `\n/*# sourceMappingURL=${SOURCE_MAPS_PATH}${file.sha256} */\n` : '';
  if (hasMap && !syntax) {
    return {
      status,
      headers,
      body: Buffer.from(fs.readFileSync(path, 'utf8') + mapComment.replace('/*', '//').replace(' */', '')),
    };
  }
  if (!syntax || 'content-encoding' in headers || stats.size > MAX_REWRITTEN_BYTES) {
    return { status, headers, body: { path, sha256: file.sha256 } };
  }
  const { text, encode } = decodeReversibly(fs.readFileSync(path));
  if (syntax === 'css') return { status, headers, body: encode(localCss(text, request) + mapComment) };
  return page(request, status, headers, text, encode);
}

/** Points a stylesheet's links at the preview. Its imports inherit the swap marker, or the browser would reuse them. */
function localCss(css: string, { urls, query }: PreviewRequest): string {
  const mark = /(?:^|&)(pubmap-swap=\d+)$/.exec(query ?? '')?.[1];
  return mapCssLinks(css, (link) => {
    const local = urls.localize(link);
    const isOurs = local !== link || !link.includes('//');
    return mark && isOurs && /^[^#]*\.css(\?[^#]*)?$/i.test(local)
      ? `${local}${local.includes('?') ? '&' : '?'}${mark}`
      : local;
  });
}

function page(
  { urls, serverId, revision, isFetched }: PreviewRequest,
  status: number,
  headers: Reply['headers'],
  text: string,
  encode: (text: string) => Buffer,
): Reply {
  const { html, scriptAt, stylesheets, markupDigest } = localHtml(text, urls, serverId);
  const version = {
    serverId,
    revision,
    stylesheets,
    markupDigest: digest(JSON.stringify([status, headers, markupDigest])),
  };
  // A whole page may be on its way to a tab through a service worker, so it gets the script whoever asks.
  const isFragment = isFetched && !/<(!doctype|html)\b/i.test(html);
  const script = isFragment ? '' : scriptTag(urls.ownOrigin, version);
  return { status, headers, version, body: encode(html.slice(0, scriptAt) + script + html.slice(scriptAt)) };
}

const asAscii = (json: string) => json.replace(/[\u0080-\uffff]/g, unicodeEscape);

/** The tag that loads the reload script. Its URL is absolute, as a page may have a `<base>`. */
const scriptTag = (origin: string, version: PageVersion): string =>
  `<script defer src="${origin}${SCRIPT_PATH}" nonce="${version.serverId}" ` +
  `data-version="${escapeHtml(asAscii(JSON.stringify(version)))}"></script>`;

/** A page of the preview's own, which reloads like any other once the site has something to show. */
function notice(request: PreviewRequest, status: number, title: string, text: string): Reply {
  const roots = request.urls.rootUrls.map(escapeHtml).map((url) => `<li><a href="${url}">${url}</a></li>`);
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<body style="font: 1rem/1.6 system-ui, sans-serif; margin: 2rem">
<h1>${title}</h1>
<p>${escapeHtml(text)}</p>
${roots.length > 0 ? `<p>Pubmap is serving:</p>\n<ul>${roots.join('')}</ul>` : ''}
`;
  return page(request, status, NOTICE_HEADERS, html, (made) => Buffer.from(made));
}

/** A copied file may be in any encoding, and must go out in the same one. */
function decodeReversibly(bytes: Buffer): { text: string; encode: (text: string) => Buffer } {
  const mark = bytes.length % 2 === 0 ? bytes.toString('hex', 0, 2) : '';
  const encoding = mark === 'fffe' || mark === 'feff' ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const ordered = (buffer: Buffer) => (mark === 'feff' ? buffer.swap16() : buffer);
  return { text: ordered(bytes).toString(encoding), encode: (text) => ordered(Buffer.from(text, encoding)) };
}
