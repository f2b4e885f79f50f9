import { isIP, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { Uri } from '../location/index.js';

/** The host of a root whose URL names none. */
export const ANY_HOST = '/';

/** The URL of `/` on a URL's host, in one spelling. */
export const hostOf = (url: string | Uri): string =>
  Uri.parse(String(url)).with({ path: '/', query: undefined, fragment: undefined }).toAscii().canonical().toString();

/** An address or name as it stands in a URL. */
export const spelled = (address: string): string => (isIPv6(address) ? `[${address}]` : address.toLowerCase());

export const isWildcard = (address: string): boolean => /^[0.:]+$/.test(address);

export const isLoopback = (name: string): boolean =>
  /^(127(\.\d{1,3}){3}|::1|\[::1\]|([\w-]+\.)*localhost\.?)$/i.test(name);

/**
 * The name in a Host header, if it is one of this machine's. Any other may be a web site's own name that was pointed
 * at this machine in order to read the preview.
 */
export function ownName(header: string | undefined, bound: string): string | undefined {
  const name = /^([\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i.exec(header ?? '')?.[1]?.toLowerCase();
  if (name === undefined || isLoopback(name) || name === spelled(bound)) return name;
  if (isLoopback(bound)) return undefined;
  const machine = hostname().toLowerCase();
  const short = machine.split('.')[0]!;
  return isIP(name.replace(/^\[|\]$/g, '')) || [machine, short, `${short}.local`].includes(name) ? name : undefined;
}

/** A request's path as the names that it spells, or `undefined` if it is malformed or climbs. */
export function plainPath(path: string): string | undefined {
  if (!path.startsWith('/')) return undefined;
  try {
    const names = path.split('/').map(decodeURIComponent);
    return names.some((name) => /^\.\.?$|[/\0]/.test(name)) ? undefined : names.join('/').normalize();
  } catch {
    return undefined;
  }
}
