import type { Route } from '../../site/route.js';

/** What `_redirects` or `_headers` is made from. */
export interface RulesRequest {
  host: 'netlify' | 'cloudflare';
  /** Every route on the host. */
  routes: Route[];
  /** The author's own file, or nothing. */
  authors: string;
  warn: (message: string, hint: string) => void;
}

/** In a rule `*` and `:name` are patterns, so a name that holds either is spelled with escapes. */
export const literalPath = (path: string): string => path.replaceAll('*', '%2A').replaceAll(':', '%3A');

export const ruleLines = (text: string): string[] => text.split('\n').filter((line) => /^\s*[^\s#]/.test(line));

/** Pubmap's rules and then the author's, or `undefined` if Pubmap has none. */
export function merged(ours: string[], authors: string): string | undefined {
  return ours.length === 0 ? undefined : `${ours.join('\n')}\n${authors.trim() ? `\n${authors.trimEnd()}\n` : ''}`;
}
