import { isUtf8 } from 'node:buffer';
import fs from 'fs-extra';
import { Uri } from '../location/index.js';
import type { ManifestFile } from '../manifest/types.js';
import { mapCssLinks } from '../markup/css-links.js';
import { statFile } from '../output/inspect.js';
import { digest } from '../text/digest.js';
import { escapeHtml } from '../text/escape.js';
import { ANY_HOST, hostOf } from './addresses.js';
import type { Catalog } from './catalog.js';
import { scriptTag } from './client.js';
import { localHeaders } from './headers.js';
import { localHtml } from './local-html.js';
import type { LocalUrls } from './local-urls.js';
import type { PageVersion } from './protocol.js';

/** Text larger than this is sent as it is on disk. */
const MOST_REWRITTEN_BYTES = 32 * 2 ** 20;
const NOTICE_HEADERS = { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' };

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: Buffer | { path: string; sha256: string };
  /** For HTML. */
  version?: PageVersion;
  /** What should be on disk is not, and a build would bring it back. */
  needsBuild?: boolean;
}

export interface Question {
  /** With no escapes. */
  path: string;
  query?: string | undefined;
  urls: LocalUrls;
  /** Names this run of the server. */
  run: string;
  edition: number;
  /** By a script, not by the browser itself. */
  isFetched?: boolean;
}

/** What a static host would answer, with the preview's changes. */
export function answer(question: Question, catalog: Catalog | undefined): Answer {
  const { path, query, urls } = question;
  if (!catalog) {
    const answered = notice(question, 503, 'Not built yet', 'This page will load once the errors are mended.');
    return { ...answered, needsBuild: true };
  }
  const match = catalog.match(urls.visit.host, path);
  if (match.status === 301) return redirect(301, urls.localize(match.url), query);
  if (match.file) return fromDisk(question, match.status, match.file, catalog.diskPath(match.file));

  const own = urls.rootUrls.filter((url) => [urls.visit.host, ANY_HOST].includes(hostOf(url)));
  const isInRoot = own.some((url) => path.startsWith(Uri.decode(Uri.parse(url).path)));
  if (path === '/' && !isInRoot && own[0]) return redirect(302, urls.localize(own[0]), query);
  const text = isInRoot ? `The site has nothing at ${path}` : `No root holds ${path}`;
  return notice(question, match.status, match.status === 410 ? 'Gone' : 'Not found', text);
}

function redirect(status: number, url: string, query: string | undefined): Answer {
  const target = Uri.parse(url);
  const location = (target.query === undefined ? target.with({ query }) : target).toAscii().toString();
  return { status, headers: { location, 'cache-control': 'no-store' }, body: Buffer.alloc(0) };
}

function fromDisk(question: Question, status: number, file: ManifestFile, path: string | undefined): Answer {
  const { urls, run } = question;
  const stats = path === undefined ? undefined : statFile(path);
  if (path === undefined || !stats) {
    return { ...notice(question, 404, 'Not found', `${file.path} is missing from the output.`), needsBuild: true };
  }
  const headers = localHeaders(file, urls, run);
  const syntax = /^text\/(html|css)\b/i.exec(file.type)?.[1]?.toLowerCase();
  if (!syntax || 'content-encoding' in headers || stats.size > MOST_REWRITTEN_BYTES) {
    return { status, headers, body: { path, sha256: file.sha256 } };
  }
  const { text, encode } = decodeReversibly(fs.readFileSync(path));
  if (syntax === 'css') return { status, headers, body: encode(localCss(text, question)) };
  return page(question, status, headers, text, encode);
}

/** A browser would reuse the imports of a stylesheet that is swapped, unless their URLs change with it. */
function localCss(css: string, { urls, query }: Question): string {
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
  { urls, run, edition, isFetched }: Question,
  status: number,
  headers: Answer['headers'],
  text: string,
  encode: (text: string) => Buffer,
): Answer {
  const { html, scriptAt, sheets, shape } = localHtml(text, urls, run);
  const version = { run, edition, sheets, shape: digest(JSON.stringify([status, headers, shape])) };
  // A whole page may be on its way to a tab through a service worker, so it gets the script whoever asks.
  const isFragment = isFetched && !/<(!doctype|html)\b/i.test(html);
  const script = isFragment ? '' : scriptTag(urls.ownOrigin, version);
  return { status, headers, version, body: encode(html.slice(0, scriptAt) + script + html.slice(scriptAt)) };
}

/** A page of the preview's own, which reloads like any other once the site has something to show. */
function notice(question: Question, status: number, title: string, text: string): Answer {
  const roots = question.urls.rootUrls.map(escapeHtml).map((url) => `<li><a href="${url}">${url}</a></li>`);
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
  return page(question, status, NOTICE_HEADERS, html, (made) => Buffer.from(made));
}

/** A copied file may be in any encoding, and must go out in the same one. */
function decodeReversibly(bytes: Buffer): { text: string; encode: (text: string) => Buffer } {
  const mark = bytes.length % 2 === 0 ? bytes.toString('hex', 0, 2) : '';
  const encoding = mark === 'fffe' || mark === 'feff' ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const ordered = (buffer: Buffer) => (mark === 'feff' ? buffer.swap16() : buffer);
  return { text: ordered(bytes).toString(encoding), encode: (text) => ordered(Buffer.from(text, encoding)) };
}
