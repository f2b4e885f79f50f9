import { LocationError } from '../error.js';

/** The parts of an authority, as written. An IPv6 host keeps its brackets. */
export interface Authority {
  readonly userinfo: string | undefined;
  readonly host: string;
  readonly port: string | undefined;
}

/** The five parts of RFC 3986, as written. An absent part differs from an empty one. */
export interface UriParts {
  readonly scheme: string | undefined;
  readonly authority: Authority | undefined;
  readonly path: string;
  readonly query: string | undefined;
  readonly fragment: string | undefined;
}

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const HOST_AND_PORT = /^(\[[^[\]]+\]|[^[\]:]*)(?::(\d*))?$/;
const MAX_PORT = 65535;
const SPACE = 0x20;

/** Drops what a browser drops: blanks and controls at either end, tabs and line breaks anywhere. */
export function stripBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= SPACE) start++;
  while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
  return text.slice(start, end).replace(/[\t\n\r]/g, '');
}

export function splitUri(text: string): UriParts {
  const hash = text.indexOf('#');
  const fragment = hash < 0 ? undefined : text.slice(hash + 1);
  let rest = hash < 0 ? text : text.slice(0, hash);

  const mark = rest.indexOf('?');
  const query = mark < 0 ? undefined : rest.slice(mark + 1);
  if (mark >= 0) rest = rest.slice(0, mark);

  const scheme = SCHEME.test(rest) ? rest.slice(0, rest.indexOf(':')) : undefined;
  if (scheme !== undefined) rest = rest.slice(scheme.length + 1);
  if (!rest.startsWith('//')) return { scheme, authority: undefined, path: rest, query, fragment };

  const slash = rest.indexOf('/', 2);
  const pathStart = slash < 0 ? rest.length : slash;
  return { scheme, authority: splitAuthority(rest.slice(2, pathStart)), path: rest.slice(pathStart), query, fragment };
}

// The messages quote nothing: a mistyped authority may well hold a password.
function splitAuthority(text: string): Authority {
  const at = text.lastIndexOf('@');
  const [, host, port] = HOST_AND_PORT.exec(text.slice(at + 1)) ?? [];
  if (host === undefined) throw new LocationError('invalid-uri', 'the host or port of the URI is malformed');
  if (Number(port) > MAX_PORT) throw new LocationError('invalid-uri', `the port of the URI is above ${MAX_PORT}`);
  return { userinfo: at < 0 ? undefined : text.slice(0, at), host, port };
}

export function joinAuthority({ userinfo, host, port }: Authority): string {
  return (userinfo === undefined ? '' : `${userinfo}@`) + host + (port === undefined ? '' : `:${port}`);
}

export function joinParts({ scheme, authority, path, query, fragment }: UriParts): string {
  let text = scheme === undefined ? '' : `${scheme}:`;
  if (authority) text += `//${joinAuthority(authority)}`;
  text += path;
  if (query !== undefined) text += `?${query}`;
  return fragment === undefined ? text : `${text}#${fragment}`;
}

/** Prefixes a path that, once written out, would be read as a host or a scheme. */
export function disambiguate(parts: UriParts): UriParts {
  const { scheme, authority, path } = parts;
  if (authority) return path === '' || path.startsWith('/') ? parts : { ...parts, path: `/${path}` };
  if (path.startsWith('//')) return { ...parts, path: `/.${path}` };
  return scheme === undefined && /^[^/:]*:/.test(path) ? { ...parts, path: `./${path}` } : parts;
}
