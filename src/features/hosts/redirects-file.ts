import { Uri } from '../../location/index.js';
import { compareText } from '../../text/order.js';
import { literalPath, merged, ruleLines, type RulesRequest } from './rules.js';

const CLOUDFLARE_RULES = 2000;
const CLOUDFLARE_LINE = 1000;

/** Both hosts answer `/a`, `/a/` and `/a.html` with one another, so a rule between two of them would loop. */
const prettied = (path: string) =>
  path
    .replace(/[?#].*/, '')
    .replace(/(\/index)?\.html$|\/$/, '')
    .toLowerCase();

/** Pubmap's rules come first, since they are exact and the first match wins. An author's rule for the same path stands. */
export function redirectsFile({ host, routes, authors, warn }: RulesRequest): string | undefined {
  const taken = ruleLines(authors).map((line) => line.trim().split(/\s/)[0]!);
  const takenPaths = new Set(taken.map(prettied));
  const lines = routes.flatMap(({ redirect, root, hostlessUrl }) => {
    if (redirect === undefined) return [];
    const from = literalPath(hostlessUrl);
    const uri = Uri.parse(redirect);
    const to = (redirect.startsWith(root.host) ? uri.hostless() : uri).with({ path: literalPath(uri.path) }).toString();
    if (takenPaths.has(prettied(from)) || prettied(from) === prettied(to)) return [];
    // On Netlify the redirect's own HTML file would win over a rule with no "!".
    return `${from} ${to} ${host === 'netlify' ? '301!' : '301'}`;
  });
  lines.sort(compareText);
  if (host === 'netlify') return merged(lines, authors);

  const room = Math.max(0, CLOUDFLARE_RULES - taken.filter((path) => !/\*|\/:/.test(path)).length);
  const fitting = lines.filter((line) => line.length <= CLOUDFLARE_LINE).slice(0, room);
  if (fitting.length < lines.length) {
    warn(
      `Cloudflare Pages takes ${CLOUDFLARE_RULES} redirects of up to ${CLOUDFLARE_LINE} characters, so ${lines.length - fitting.length} are not in _redirects`,
      'They still work, through their HTML files. For a status of 301, use Bulk Redirects.',
    );
  }
  return merged(fitting, authors);
}
