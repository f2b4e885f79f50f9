import { Uri } from '../location/index.js';
import type { LocalUrls } from './local-urls.js';
import { SCRIPT_PATH, SOCKET_PATH } from './protocol.js';

/** These directives would send the preview's requests to https, stop its script, or report to the live site. */
const DROPPED = new Set(['upgrade-insecure-requests', 'sandbox', 'report-uri', 'report-to']);
const HOST_SOURCE = /^(?:https?:\/\/)?((?:\*\.)?[\w.-]+(?::\d+)?)(\/.*)?$/i;

/**
 * A Content-Security-Policy that allows locally what it allows live, and live reload besides. All else that it
 * forbids stays forbidden, so an author sees a violation before the readers do.
 */
export const localPolicy = (policies: string, urls: LocalUrls, nonce: string): string =>
  policies
    .split(',')
    .map((policy) => localizePolicy(policy, urls, nonce))
    .join(', ');

function localizePolicy(policy: string, urls: LocalUrls, nonce: string): string {
  const directives = new Map<string, string[]>();
  for (const directive of policy.split(';')) {
    const [written = '', ...sources] = directive.trim().split(/\s+/);
    const name = written.toLowerCase();
    if (name === '' || DROPPED.has(name) || directives.has(name)) continue;
    directives.set(name, [...new Set([...sources, ...sources.flatMap((source) => localSources(source, urls))])]);
  }

  function allow(name: string, source: (present: string[]) => string): void {
    const present = (directives.get(name) ?? directives.get('default-src'))?.filter((each) => !/^'none'$/i.test(each));
    if (present) directives.set(name, [...present, source(present)]);
  }
  // A nonce would switch off 'unsafe-inline', but under 'strict-dynamic' nothing else counts.
  const script = (present: string[]) =>
    present.some((each) => /^'strict-dynamic'$/i.test(each))
      ? `'nonce-${nonce}'`
      : exactSource('http', SCRIPT_PATH, urls);
  allow('script-src', script);
  if (directives.has('script-src-elem')) allow('script-src-elem', script);
  allow('connect-src', () => exactSource('ws', SOCKET_PATH, urls));
  return [...directives].map(([name, sources]) => [name, ...sources].join(' ')).join('; ');
}

/**
 * A policy source for one of the preview's own paths. A policy cannot name an IPv6 address, so that gets a wildcard.
 */
const exactSource = (scheme: string, path: string, { visit: { authority } }: LocalUrls) =>
  `${scheme}://${authority.startsWith('[') ? '*:*' : authority}${path}`;

function localSources(source: string, urls: LocalUrls): string[] {
  const [, pattern, path = ''] = /^https:$/i.test(source) ? ['', '*'] : (HOST_SOURCE.exec(source) ?? []);
  if (pattern === undefined) return [];
  const wanted = pattern.toLowerCase();
  return urls.origins.flatMap(([host, origin]) => {
    const { host: name = '', port } = Uri.parse(host);
    const live = port ? `${name}:${port}` : name;
    return (wanted.startsWith('*') ? live.endsWith(wanted.slice(1)) : live === wanted) ? origin + path : [];
  });
}
