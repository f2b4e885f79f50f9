import { posix } from 'node:path';
import { specialHeaders } from '../../site/headers.js';
import { folderOf } from '../../site/output-path.js';
import { compareText } from '../../text/order.js';
import { literalPath, merged, ruleLines, type RulesRequest } from './rules.js';

const CLOUDFLARE_RULES = 100;
const CLOUDFLARE_LINE = 2000;

interface Served {
  path: string;
  headers: Map<string, string>;
}

/** These say how to read a file's bytes. Under a wildcard they would also reach the 404 page, and garble it. */
const OF_THE_BYTES = new Set(['content-encoding', 'content-type', 'content-disposition']);

/** Cloudflare Pages redirects `/a.html` to `/a` and `/a/index.html` to `/a/`, and matches rules against the latter. */
const servedByCloudflare = (path: string) => path.replace(/(?<=\/)index\.html$|\.html$/, '');

/** Both hosts join the values of rules that overlap, so each header reaches each file by one rule only. */
export function headersFile({ host, routes, authors, warn }: RulesRequest): string | undefined {
  const own = authorsRules(authors);
  const files = routes.map((route): Served => {
    const path = literalPath(host === 'cloudflare' ? servedByCloudflare(route.hostlessUrl) : route.hostlessUrl);
    const headers = new Map(Object.entries(specialHeaders(route) ?? {}));
    for (const { matches, names } of headers.size > 0 ? own : []) {
      if (matches(path)) for (const name of names) headers.delete(name);
    }
    return { path, headers };
  });
  // A wildcard also covers a 404, which must not be cached for a year: so it is a last resort for cache-control.
  let rules = rulesFor(files, (name) => name !== 'cache-control' && !OF_THE_BYTES.has(name), false);
  if (host === 'netlify') return merged(rules, authors);

  for (const { path } of own.filter((rule) => rule.path.endsWith('.html'))) {
    warn(
      `the rule for ${path} in _headers reaches no page, as Cloudflare Pages serves pages without ".html"`,
      `Write ${servedByCloudflare(path)}, or use the root's "headers".`,
    );
  }
  const room = Math.max(0, CLOUDFLARE_RULES - own.length);
  for (const byEnding of [false, true]) {
    const shorter = rules.length > room ? rulesFor(files, () => true, byEnding) : rules;
    if (shorter.length < rules.length) rules = shorter;
  }
  const fitting = rules
    .filter((rule) => rule.split('\n').every((line) => line.length <= CLOUDFLARE_LINE))
    .slice(0, room);
  if (fitting.length < rules.length) {
    warn(
      `Cloudflare Pages takes ${CLOUDFLARE_RULES} header rules with lines of up to ${CLOUDFLARE_LINE} characters, so ${rules.length - fitting.length} are not in _headers`,
      'Keep files that share their headers in a folder of their own, which one rule covers.',
    );
  }
  return merged(fitting, authors);
}

/** The widest rules come first, so that they are the last to be cut. */
function rulesFor(files: Served[], mayUseWildcard: (name: string) => boolean, byEnding: boolean): string[] {
  const rules = new Map<string, Set<string>>();
  for (const name of new Set(files.flatMap(({ headers }) => [...headers.keys()]).sort(compareText))) {
    const patternsOf = (path: string) => (mayUseWildcard(name) ? wildcardsOver(path, byEnding) : []);
    // The one value of all the files under each pattern, or null if they differ.
    const values = new Map<string, string | null | undefined>();
    for (const { path, headers } of files) {
      const value = headers.get(name);
      for (const pattern of patternsOf(path)) {
        values.set(pattern, !values.has(pattern) || values.get(pattern) === value ? value : null);
      }
    }
    const counts = new Map<string, number>();
    const chosen = files.flatMap(({ path, headers }) => {
      const value = headers.get(name);
      if (value === undefined) return [];
      const pattern = patternsOf(path).find((candidate) => values.get(candidate) === value) ?? path;
      counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
      return { path, pattern, value };
    });
    for (const { path, pattern, value } of chosen) {
      const key = counts.get(pattern) === 1 ? path : pattern;
      rules.set(key, (rules.get(key) ?? new Set<string>()).add(`  ${name}: ${value}`));
    }
  }
  const isExact = (pattern: string) => Number(!pattern.includes('*'));
  return [...rules]
    .sort(([a], [b]) => isExact(a) - isExact(b) || compareText(a, b))
    .map(([pattern, lines]) => [pattern, ...lines].join('\n'));
}

/**
 * The patterns that match a path, widest first. They are all by folder, or all but `/*` by ending, so that any two are
 * nested or apart, and never overlap in part.
 */
function wildcardsOver(path: string, byEnding: boolean): string[] {
  const ending = byEnding && !path.endsWith('/') ? posix.extname(path) : '';
  const patterns: string[] = [];
  for (let folder = folderOf(path); folder !== '' && (ending || !byEnding); folder = folderOf(folder.slice(0, -1))) {
    patterns.unshift(`${folder}*${ending}`);
  }
  return byEnding ? ['/*', ...patterns] : patterns;
}

function authorsRules(text: string): { path: string; matches: (path: string) => boolean; names: string[] }[] {
  const rules: ReturnType<typeof authorsRules> = [];
  for (const line of ruleLines(text).map((written) => written.trim())) {
    if (!/^(\/|https?:\/\/)/.test(line)) {
      rules.at(-1)?.names.push(line.replace(/^!\s*/, '').split(':')[0]!.trim().toLowerCase());
      continue;
    }
    const literal = line.replace(/^https?:\/\/[^/]*/, '').replace(/[\\^$.+?()[\]{}|]/g, '\\$&');
    const pattern = new RegExp(`^${literal.replace(/\*+/g, '.*').replace(/:[a-z]\w*/gi, '[^/]+')}$`);
    rules.push({ path: line, matches: (path) => pattern.test(path), names: [] });
  }
  return rules;
}
