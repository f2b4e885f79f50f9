import { domainToASCII, domainToUnicode } from 'node:url';
import { joinAuthority, type Authority, type UriParts } from './parts.js';
import { decode, decodeForIri, encodeIllegal, normalizeEscapes } from './percent.js';
import { removeDotSegments } from './resolve.js';

const DEFAULT_PORTS = new Map([
  ['ftp', 21],
  ['http', 80],
  ['https', 443],
  ['ws', 80],
  ['wss', 443],
]);
const NON_ASCII = /[\u0080-\uffff]/;
// The length limit is DNS's. It also keeps Punycode, which takes quadratic time, away from long input.
const DOMAIN_NAME = /^[\w.\u0080-\uffff-]{1,253}$/;

type Rewrite = (text: string) => string;

function rewriteParts(parts: UriParts, rewrite: Rewrite, rewriteHost: Rewrite): UriParts {
  const { scheme, authority, path, query, fragment } = parts;
  return {
    scheme,
    authority: authority && {
      userinfo: authority.userinfo && rewrite(authority.userinfo).replaceAll('@', '%40'),
      host: rewriteHost(authority.host),
      port: authority.port,
    },
    path: rewrite(path),
    query: query && rewrite(query),
    fragment: fragment && rewrite(fragment),
  };
}

function asciiHost(host: string): string {
  if (host.startsWith('[')) return `[${encodeIllegal(host.slice(1, -1))}]`;
  const name = decode(host);
  return (NON_ASCII.test(name) && DOMAIN_NAME.test(name) && domainToASCII(name)) || encodeIllegal(host);
}

function unicodeHost(host: string): string {
  return (/(?:^|\.)xn--/i.test(host) && DOMAIN_NAME.test(host) && domainToUnicode(host)) || decodeForIri(host);
}

function canonicalHost(host: string): string {
  // The second pass puts back the upper-case hex of the escapes that remain.
  return normalizeEscapes(normalizeEscapes(host).toLowerCase());
}

function withoutDefaultPort(authority: Authority, scheme: string | undefined): Authority {
  const port = authority.port ? Number(authority.port) : undefined;
  return { ...authority, port: port === DEFAULT_PORTS.get(scheme ?? '') ? undefined : port?.toString() };
}

/** RFC 3987, 3.1. */
export function asciiForm(parts: UriParts): UriParts {
  return rewriteParts(parts, encodeIllegal, asciiHost);
}

/** RFC 3987, 3.2. */
export function iriForm(parts: UriParts): UriParts {
  return rewriteParts(parts, decodeForIri, unicodeHost);
}

/** RFC 3986, 6.2.2 and 6.2.3. A relative path keeps its dot segments, which only a base can settle. */
export function canonicalForm(parts: UriParts): UriParts {
  const { authority, path, query, fragment } = rewriteParts(parts, normalizeEscapes, canonicalHost);
  const scheme = parts.scheme?.toLowerCase();
  return {
    scheme,
    authority: authority && withoutDefaultPort(authority, scheme),
    path: path.startsWith('/') ? removeDotSegments(path) : path || (authority ? '/' : ''),
    query,
    fragment,
  };
}

/** Whether the scheme and the authority are the same, however they are spelled. */
export function haveSameOrigin(a: UriParts, b: UriParts): boolean {
  const scheme = a.scheme?.toLowerCase();
  if (scheme !== b.scheme?.toLowerCase()) return false;
  if (!a.authority || !b.authority) return a.authority === b.authority;
  if (joinAuthority(a.authority) === joinAuthority(b.authority)) return true;
  const spell = (authority: Authority) =>
    joinAuthority(withoutDefaultPort({ ...authority, host: canonicalHost(asciiHost(authority.host)) }, scheme));
  return spell(a.authority) === spell(b.authority);
}
