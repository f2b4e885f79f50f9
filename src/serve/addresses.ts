import { isIP, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { Uri } from '../location/index.js';

/** Stands for the host of a root whose URL is host-relative, such as `/docs/`. */
export const ANY_HOST = '/';

/** A URL's host, written as the canonical URL of its `/`. */
export const hostOf = (url: string | Uri): string =>
  Uri.parse(String(url)).with({ path: '/', query: undefined, fragment: undefined }).toAscii().canonical().toString();

/** An address or name as a URL writes it: IPv6 in brackets, and names in lower case. */
export const urlHostname = (address: string): string => (isIPv6(address) ? `[${address}]` : address.toLowerCase());

export const isWildcard = (address: string): boolean => /^[0.:]+$/.test(address);

export const isLoopback = (name: string): boolean =>
  /^(127(\.\d{1,3}){3}|::1|\[::1\]|([\w-]+\.)*localhost\.?)$/i.test(name);

/**
 * The name in a Host header, if it belongs to the local machine. Any other may be DNS rebinding: a web site that points
 * its own name here in order to read the preview.
 */
export function allowedHostname(header: string | undefined, bound: string): string | undefined {
  const name = /^([\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i.exec(header ?? '')?.[1]?.toLowerCase();
  if (name === undefined || isLoopback(name) || name === urlHostname(bound)) return name;
  if (isLoopback(bound)) return undefined;
  const machine = hostname().toLowerCase();
  const short = machine.split('.')[0]!;
  return isIP(name.replace(/^\[|\]$/g, '')) || [machine, short, `${short}.local`].includes(name) ? name : undefined;
}

/** Decodes a request's path. Returns `undefined` for a bad escape, an escaped slash, or a `.` or `..` part. */
export function decodePath(path: string): string | undefined {
  if (!path.startsWith('/')) return undefined;
  try {
    const names = path.split('/').map(decodeURIComponent);
    return names.some((name) => /^\.\.?$|[/\0]/.test(name)) ? undefined : names.join('/').normalize();
  } catch {
    return undefined;
  }
}
