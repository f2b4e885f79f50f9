import { Uri } from '../location/index.js';
import type { ManifestFile } from '../manifest/types.js';
import type { LocalUrls } from './local-urls.js';
import { localPolicy } from './policy.js';

/** The preview sets these headers itself, or they would let a browser cache a stale response. */
const DROPPED_HEADERS = new Set(['content-length', 'transfer-encoding', 'trailer', 'etag', 'expires', 'last-modified']);

/** The manifest's headers for a file, as they must be to work locally. */
export function localHeaders({ type, headers }: ManifestFile, urls: LocalUrls, nonce: string): Record<string, string> {
  const kept = Object.entries(headers).filter(([name]) => !DROPPED_HEADERS.has(name));
  return {
    ...Object.fromEntries(kept.map(([name, value]) => [name, localHeader(name, value, urls, nonce)])),
    'content-type': type,
    'cache-control': 'no-cache',
  };
}

/** Rewrites the public URLs in one header's value, or in that of a `<meta http-equiv>`. */
export function localHeader(name: string, value: string, urls: LocalUrls, nonce: string): string {
  switch (name) {
    case 'content-security-policy':
    case 'content-security-policy-report-only':
      return localPolicy(value, urls, nonce);
    case 'access-control-allow-origin':
      return urls.origins.find(([host]) => Uri.parse(host).equals(value))?.[1] ?? value;
    case 'link':
      return value.replace(/(?<=<)[^<>]*/g, urls.localize);
    case 'refresh':
      return value.replace(/(?:https?:)?\/\/.*/is, (url, at: number) =>
        /^[\d\s.;,]*(url\s*=\s*)?['"]?$/i.test(value.slice(0, at)) ? urls.localize(url) : url,
      );
    default:
      return value;
  }
}
